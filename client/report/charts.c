#include "client/report/charts.h"

#include "client/report/summary.h"
#include "common/base/memory.h"
#include "common/wire/wire.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    MARKS_ON_A_DISTRIBUTION = 3,
    MOST_MARKS_ON_A_LINE = 12,
    MOST_GROUPS = 40,
};

/* ---- Samples ---- */

static const struct sample *end_of(const struct samples *samples)
{
    return samples->at + samples->count;
}

/* Samples that one line joins. */
struct line {
    const struct sample *first, *end;
    size_t piece; /* how many lines of its scheme and coverage came before */
};

static bool is_same_series(const struct sample *one, const struct sample *other)
{
    return one->scheme == other->scheme && one->covered == other->covered;
}

/* Moves to the next line. A line joins only samples on the same instances, since means over
 * different ones cannot be compared. Start with a zeroed line; false after the last. */
static bool next_line(struct line *line, const struct samples *samples, bool across_epsilons)
{
    const struct sample *first = line->end ? line->end : samples->at, *end = first + 1;
    if (first == end_of(samples))
        return false;
    while (end < end_of(samples) && is_same_series(first, end) &&
           (across_epsilons || first->rank == end->rank) && samples_share_instances(first, end))
        end++;
    bool again = line->first && is_same_series(line->first, first);
    *line = (struct line){first, end, again ? line->piece + 1 : 0};
    return true;
}

static struct mark mean_of(const json_t *figures)
{
    return (struct mark){.x = summary_real(figures, "mean_advice_bits"),
                         .y = summary_real(figures, "geometric_mean_ratio_decimal")};
}

static size_t point_count(const struct sample *sample)
{
    return json_array_size(json_object_get(sample->figures, "points"));
}

static const json_t *point_at(const struct sample *sample, size_t position)
{
    return json_array_get(json_object_get(sample->figures, "points"), position);
}

/* ---- Series ---- */

static bool has_all_instances(const struct chart_data *data, const struct sample *sample)
{
    return point_count(sample) == wire_count_at(data->summary, "instances");
}

/* The label has what sets the series apart from the title: `detail`, which may be empty, the
 * coverage, and the number of instances. */
static struct series *add_series(struct chart *chart, const struct chart_data *data,
                                 const struct sample *sample, const char *detail)
{
    struct look look = sample->look;
    look.hollow = !sample->covered;
    look.line_width /= sample->covered ? 1 : 2;
    const char *params = wire_text_at(sample->entry, "params");
    return chart_add(
        chart, look, "%s%s%s%s%s%s%s", wire_text_at(sample->entry, "label"), *params ? " " : "",
        params, *detail ? ", " : "", detail, sample->covered ? "" : ", not covered",
        has_all_instances(data, sample) ? "" : chart_keep(chart, " (%zu)", point_count(sample)));
}

/* A scheme's lines differ in their dashes and in the size of their marks. */
static struct series *add_line(struct chart *chart, const struct chart_data *data,
                               const struct line *line, const char *detail)
{
    struct series *series = add_series(chart, data, line->first, detail);
    series->look.dash = dash_at(line->piece);
    series->look.radius *= fmax(0.5, 1 - 0.25 * (double)line->piece);
    return series;
}

/* The line's epsilons for its label. Empty if it has none, or just those that the title gives. */
static const char *own_epsilons(struct chart *chart, const struct chart_data *data,
                                const struct line *line)
{
    json_auto_t *epsilons = json_array();
    for (const struct sample *sample = line->first; sample < line->end; sample++)
        if (*sample->epsilon && (sample == line->first || sample[-1].rank != sample->rank))
            json_array_append_new(epsilons, json_string(sample->epsilon));
    bool told = json_array_size(epsilons) == 0 || json_equal(epsilons, data->epsilons);
    return told ? "" : chart_keep_epsilons(chart, epsilons);
}

static struct series *add_dots_under(struct chart *chart, const struct series *line)
{
    struct series *dots = chart_add(chart, look_faint(line->look), "%s", line->label);
    dots->faint = true;
    return dots;
}

/* A dot for each of the sample's instances, placed by two members of its point. Without an `x`, the
 * sample's noise stands there. */
static void add_dots(struct series *dots, const struct sample *sample, const char *x, const char *y)
{
    double noise = decimal_of(wire_text_at(sample->entry, "noise"));
    for (size_t i = 0; i < point_count(sample); i++) {
        const json_t *point = point_at(sample, i);
        series_add(dots, (struct mark){x ? summary_real(point, x) : noise, summary_real(point, y),
                                       .note = wire_text_at(point, "instance")});
    }
}

/* The axis is fine enough to tell the smallest 1 + epsilon from 1. */
static struct axis ratio_axis(const struct chart_data *data)
{
    struct axis axis = AXIS_OF_RATIO;
    axis.finest = decimal_of(chart_data_smallest_epsilon(data));
    return axis;
}

/* ---- Charts of the ratio ---- */

static void fill_trade_off(struct chart *chart, const struct chart_data *data,
                           const struct samples *samples)
{
    chart->x = AXIS_OF_BITS;
    chart->y = ratio_axis(data);
    for (struct line line = {0}; next_line(&line, samples, true);) {
        struct series *means = add_line(chart, data, &line, own_epsilons(chart, data, &line));
        struct series *dots = add_dots_under(chart, means);
        for (const struct sample *sample = line.first; sample < line.end; sample++) {
            struct mark mean = mean_of(sample->figures);
            mean.note =
                *sample->epsilon ? chart_keep(chart, "mean at ε = %s", sample->epsilon) : "mean";
            series_add(means, mean);
            add_dots(dots, sample, "bits", "ratio");
        }
    }
}

/* The sample's distribution, as a line of steps. Its marks serve only to tell the lines apart, and
 * stand at other heights for each scheme, since lines often coincide. */
static void add_steps(struct series *series, const struct sample *sample)
{
    size_t count = point_count(sample), marks = 0;
    double offset = fmod(0.3 + 0.38 * (double)sample->scheme, 1);
    for (size_t below = 0, up_to = 0; below < count; below = up_to) {
        double ratio = summary_real(point_at(sample, below), "ratio"), height;
        while (up_to < count && summary_real(point_at(sample, up_to), "ratio") == ratio)
            up_to++;
        double from = (double)below / (double)count, to = (double)up_to / (double)count;
        series_add(series, (struct mark){ratio, from, .bare = true});
        for (; (height = ((double)marks + offset) / MARKS_ON_A_DISTRIBUTION) <= to; marks++)
            series_add(series, (struct mark){.x = ratio, .y = height});
        series_add(series, (struct mark){ratio, to, .bare = true});
    }
}

static void fill_distribution(struct chart *chart, const struct chart_data *data,
                              const struct samples *samples)
{
    chart->x = ratio_axis(data);
    chart->y = (struct axis){.title = "share of instances", .scale = SCALE_SHARE};
    for (const struct sample *sample = samples->at; sample < end_of(samples); sample++) {
        struct series *series = add_series(chart, data, sample, "");
        series->look.dash = dash_at(sample->scheme);
        add_steps(series, sample);
    }
}

/* Names the groups on the axis, without the folders that all of them lie in. */
static void add_group_names(struct axis *axis, const json_t *groups)
{
    const char *first = wire_text_at(json_array_get(groups, 0), "group");
    size_t shared = (size_t)(basename(first) - first), row;
    const json_t *group;
    json_array_foreach (groups, row, group)
        while (shared > 0 && (first[shared - 1] != '/' || !first[shared] ||
                              strncmp(first, wire_text_at(group, "group"), shared) != 0))
            shared--;
    json_array_foreach (groups, row, group)
        axis_add_name(axis, wire_text_at(group, "group") + shared);
}

bool groups_fit(size_t count)
{
    return count >= 2 && count <= MOST_GROUPS;
}

static void fill_groups(struct chart *chart, const struct chart_data *data,
                        const struct samples *samples)
{
    chart->x = ratio_axis(data);
    chart->x.title = "ratio: geometric mean";
    chart->y = (struct axis){.title = "", .scale = SCALE_NAMES};
    if (!groups_fit(json_array_size(data->groups)))
        return;
    add_group_names(&chart->y, data->groups);
    for (const struct sample *sample = samples->at; sample < end_of(samples); sample++) {
        struct series *series = add_series(chart, data, sample, "");
        series->look.line_width = 0;
        /* Schemes often tie, so each stands a little lower than the one before. The marks of a row
         * take less of its height than the gap to the next. */
        double schemes = (double)end_of(samples)[-1].scheme + 1;
        double shift = 0.45 * (((double)sample->scheme + 0.5) / schemes - 0.5);
        size_t row;
        const json_t *group;
        json_array_foreach (data->groups, row, group) {
            const json_t *figures = sample_in_group(sample, group);
            if (figures)
                series_add(series, (struct mark){mean_of(figures).y, (double)row + shift,
                                                 .note = wire_text_at(group, "group")});
        }
    }
}

/* It shows medians, since with noise an instance often gains nothing, and a mean would be infinite.
 */
static void fill_noise(struct chart *chart, const struct chart_data *data,
                       const struct samples *samples)
{
    chart->x = (struct axis){.title = "noise: the probability of a wrong bit"};
    chart->y = ratio_axis(data);
    chart->y.title = "ratio: median";
    bool noisy = false;
    for (size_t i = 0; i < samples->count; i++)
        noisy |= samples->at[i].noisy;
    for (struct line line = {0}; noisy && next_line(&line, samples, false);) {
        struct series *medians = add_line(chart, data, &line, own_epsilons(chart, data, &line));
        struct series *dots = add_dots_under(chart, medians);
        for (const struct sample *sample = line.first; sample < line.end; sample++) {
            double noise = decimal_of(wire_text_at(sample->entry, "noise"));
            double median = summary_real(sample->figures, "median_ratio_decimal");
            series_add(medians, (struct mark){noise, median, .note = "median"});
            add_dots(dots, sample, NULL, "ratio");
        }
    }
}

/* ---- Charts of the bits ---- */

/* Makes a scheme's series that of its claims on the bits. A line needs no marks. */
static void show_as_bound(struct series *bound)
{
    bound->look = look_of_bound(bound->look);
    for (size_t i = 0; i < bound->count; i++)
        bound->marks[i].bare = bound->count > 1;
}

static int by_x(const void *a, const void *b)
{
    const struct mark *one = a, *other = b;
    return (one->x > other->x) - (one->x < other->x);
}

/* Adds the mean of the dots at each x, and sorts the dots. Of very many means, only some get a
 * mark. */
static void add_means_by_x(struct series *means, struct series *dots)
{
    qsort(dots->marks, dots->count, sizeof *dots->marks, by_x);
    for (size_t first = 0, end = 0; first < dots->count; first = end) {
        double x = dots->marks[first].x, sum = 0;
        while (end < dots->count && dots->marks[end].x == x)
            sum += dots->marks[end++].y;
        series_add(means, (struct mark){x, sum / (double)(end - first), .note = "mean"});
    }
    for (size_t i = 0; i < means->count; i++)
        means->marks[i].bare = i % (1 + (means->count - 1) / MOST_MARKS_ON_A_LINE) != 0;
}

/* The most bits claimed at each n. It is left out where each instance took just its bound, as the
 * line would hide the scheme's own. */
static void add_bound_by_items(struct chart *chart, const struct chart_data *data,
                               const struct sample *sample)
{
    struct series *bound = add_series(chart, data, sample, "bound");
    bool differs = false;
    for (size_t i = 0; i < point_count(sample); i++) {
        const json_t *point = point_at(sample, i);
        if (!wire_has(point, "bits_claimed"))
            continue;
        struct mark claim = {summary_real(point, "items"), summary_real(point, "bits_claimed"),
                             .note = "claimed"};
        differs |= claim.y != summary_real(point, "bits");
        series_add(bound, claim);
    }
    if (!differs) {
        bound->count = 0;
        return;
    }
    qsort(bound->marks, bound->count, sizeof *bound->marks, by_x);
    struct mark *last = bound->marks;
    for (const struct mark *next = last + 1; next < bound->marks + bound->count; next++)
        if (next->x == last->x)
            last->y = fmax(last->y, next->y);
        else
            *++last = *next;
    bound->count = (size_t)(last + 1 - bound->marks);
    show_as_bound(bound);
}

static void fill_items(struct chart *chart, const struct chart_data *data,
                       const struct samples *samples)
{
    chart->x = (struct axis){.title = "items: n"};
    chart->y = AXIS_OF_BITS;
    chart->y.title = "advice bits: mean";
    for (const struct sample *sample = samples->at; sample < end_of(samples); sample++) {
        struct series *means = add_series(chart, data, sample, "");
        struct series *dots = add_dots_under(chart, means);
        add_dots(dots, sample, "items", "bits");
        add_means_by_x(means, dots);
        add_bound_by_items(chart, data, sample);
    }
}

/* Below 0 unless each instance has a claim, since the others might have needed more. */
static double most_bits_claimed(const struct sample *sample)
{
    double most = -1;
    for (size_t i = 0; i < point_count(sample); i++) {
        if (!wire_has(point_at(sample, i), "bits_claimed"))
            return -1;
        most = fmax(most, summary_real(point_at(sample, i), "bits_claimed"));
    }
    return most;
}

static void fill_epsilon(struct chart *chart, const struct chart_data *data,
                         const struct samples *samples)
{
    chart->x = (struct axis){.title = "1/ε"};
    chart->y = AXIS_OF_BITS;
    for (struct line line = {0}; next_line(&line, samples, true);) {
        struct series *most = add_line(chart, data, &line, "most");
        struct series *mean = add_line(chart, data, &line, "mean");
        struct series *bound = add_line(chart, data, &line, "bound");
        mean->look.dash = dash_at(4);
        mean->look.radius *= 0.6;
        for (const struct sample *sample = line.first; sample < line.end; sample++) {
            double x = inverse_of(sample->epsilon);
            if (x == 0)
                continue;
            series_add(most, (struct mark){.x = x,
                                           .y = summary_real(sample->figures, "most_advice_bits")});
            series_add(mean, (struct mark){.x = x, .y = mean_of(sample->figures).x});
            double claimed = most_bits_claimed(sample);
            if (claimed >= 0)
                series_add(bound, (struct mark){x, claimed, .note = "claimed"});
        }
        show_as_bound(bound);
    }
}

/* ---- All of them ---- */

const struct chart_kind chart_kinds[] = {
    {"trade-off", "Advice bits against ratio",
     "A dot is one instance. A large mark has their mean bits and the geometric mean of their "
     "ratios, and a line joins a scheme's values of ε.",
     "runs without noise", ROWS_WITHOUT_NOISE, .fill = fill_trade_off},
    {"distribution", "The distribution of the ratio",
     "The share of the instances whose ratio is at most this. Higher and further left is better.",
     "runs without noise", ROWS_WITHOUT_NOISE, .at_one_epsilon = true, .fill = fill_distribution},
    {"groups", "Ratio by group", "The geometric mean of the ratios in each family or folder.",
     "runs without noise on 2 to 40 groups; see --by", ROWS_WITHOUT_NOISE | ROWS_IN_GROUPS,
     .at_one_epsilon = true, .fill = fill_groups},
    {"noise", "Ratio against noise",
     "Each bit of the tape is inverted with this probability. A dot is one instance, and a large "
     "mark their median. The ratio is ∞ where no seed gained anything on an instance.",
     "a sweep with --noise", ROWS_WITH_NOISE, .with_noise = true, .fill = fill_noise},
    {"items", "Advice bits against n",
     "A dot is one instance of n items, and a large mark their mean. A bound is the most that the "
     "scheme claims at that n.",
     "runs without noise", ROWS_WITHOUT_NOISE, .at_one_epsilon = true, .fill = fill_items},
    {"epsilon", "Advice bits against 1/ε",
     "The most that any instance took, the mean, and the highest bound that the scheme claims on "
     "any.",
     "runs without noise of a scheme with an epsilon", ROWS_WITH_EPSILON, .fill = fill_epsilon},
    {0},
};

const struct chart_kind *chart_kind_named(const char *name, struct error *error)
{
    SCOPED(buffer_clear) struct buffer names = {0};
    const struct chart_kind *kind = chart_kinds;
    for (; name && kind->name && strcmp(kind->name, name) != 0; kind++)
        buffer_printf(&names, "%s%s", names.length ? ", " : "", kind->name);
    if (!kind->name)
        error_format(error, ERROR_INPUT, "there is no chart '%s'; there are %s",
                     SHOWN(slice_of(name)), names.data);
    return kind->name ? kind : NULL;
}

/* The title says what the chart is of, since a figure is read without the command that drew it. */
static void add_title(struct chart *chart, const struct chart_kind *kind,
                      const struct chart_data *data, const struct samples *samples,
                      const char *choice)
{
    bool unproven = false, counted = false;
    for (const struct sample *sample = samples->at; sample < end_of(samples); sample++) {
        unproven |= wire_count_at(sample->figures, "unproven") > 0;
        counted |= !has_all_instances(data, sample);
    }
    uint64_t instances = wire_count_at(data->summary, "instances");
    chart_add_to_title(chart, "%s knapsack", data->variant);
    if (choice)
        chart_add_to_title(chart, "%s", choice);
    chart_add_to_title(chart, "%" PRIu64 " instance%s%s", instances, instances == 1 ? "" : "s",
                       counted ? " (or as in brackets)" : "");
    if (kind->at_one_epsilon && *data->epsilon)
        chart_add_to_title(chart, "ε = %s", SHOWN(slice_of(data->epsilon)));
    else if (json_array_size(data->epsilons) > 0)
        chart_add_to_title(chart, "%s", chart_keep_epsilons(chart, data->epsilons));
    if (unproven)
        chart_add_to_title(chart, "some optima unproven");
}

bool chart_init(struct chart *chart, const struct chart_kind *kind, const struct chart_data *data,
                const char *choice)
{
    *chart = (struct chart){0};
    struct samples samples = samples_of(data, kind->with_noise, kind->at_one_epsilon);
    kind->fill(chart, data, &samples);
    add_title(chart, kind, data, &samples, choice);
    free(samples.at);
    return chart_finish(chart);
}
