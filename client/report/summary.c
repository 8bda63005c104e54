#include "client/report/summary.h"

#include "common/base/least.h"
#include "common/base/memory.h"
#include "common/wire/wire.h"

#include <math.h>
#include <string.h>

struct point {
    const struct row *row; /* the first run on its instance */
    double bits, ratio;
};

/* The running totals of one algorithm, on all its instances or on some. */
struct tally {
    size_t runs, unproven;
    size_t kept, missed;     /* the runs within the guarantee, and those beyond it */
    size_t overread, broken; /* those beyond the bound on the bits, and beyond any claim */
    uint64_t most_bits;
    const struct row *weakest; /* a run with the highest guarantee */
    const char *worst_instance;
    bool unbounded; /* the worst ratio is infinite */
    mpq_t worst_ratio;
    struct point *points;
    size_t instances, allocated;
};

static struct tally tally_start(void)
{
    struct tally tally = {0};
    mpq_init(tally.worst_ratio);
    return tally;
}

static void tally_clear(struct tally *tally)
{
    mpq_clear(tally->worst_ratio);
    free(tally->points);
}

static uint64_t count_at(const struct row *row, enum field_id field)
{
    return strtoull(row->cells[field], NULL, 10);
}

static void add_exact(mpq_ptr sum, const char *cell)
{
    RATIONALS(term);
    number_parse_plain(term, cell);
    mpq_add(sum, sum, term);
}

/* An empty cell counts as 0. */
static int by_size(const struct row *one, const struct row *other, enum field_id field)
{
    if (strcmp(one->cells[field], other->cells[field]) == 0)
        return 0;
    RATIONALS(first, second);
    add_exact(first, one->cells[field]);
    add_exact(second, other->cells[field]);
    int order = mpq_cmp(first, second);
    return order ? order : row_compare(one, other, field, field);
}

static json_t *text_or_null(const char *cell)
{
    return *cell ? wire_text(cell) : json_null();
}

static json_t *real_or_null(double real)
{
    return isfinite(real) ? json_real(real) : json_null();
}

double summary_real(const json_t *object, const char *key)
{
    return wire_has(object, key) ? json_number_value(json_object_get(object, key)) : INFINITY;
}

/* Takes the rows that agree with the first in these fields off the front of the range. */
static struct row_range take_group(struct row_range *rows, enum field_id first, enum field_id last)
{
    struct row **start = rows->first;
    while (rows->first < rows->end && row_compare(*start, *rows->first, first, last) == 0)
        rows->first++;
    return (struct row_range){start, rows->first};
}

static void count_run(struct tally *tally, const struct row *row)
{
    tally->runs++;
    tally->kept += row_says(row, FIELD_WITHIN_GUARANTEE, true);
    tally->missed += row_says(row, FIELD_WITHIN_GUARANTEE, false);
    tally->overread += row_says(row, FIELD_WITHIN_BITS, false);
    tally->broken += row_broken_claim(row) != NULL;
    tally->unproven += row_says(row, FIELD_OPTIMAL, false);
    tally->most_bits = greatest(tally->most_bits, count_at(row, FIELD_ADVICE_BITS));
    if (!tally->weakest || by_size(row, tally->weakest, FIELD_GUARANTEE) > 0)
        tally->weakest = row;
}

/* `ratio` is NULL where it is infinite. */
static void count_point(struct tally *tally, const struct row *row, double bits, mpq_srcptr ratio)
{
    double decimal = ratio ? number_to_double(ratio) : INFINITY;
    if (!tally->unbounded &&
        (!ratio || tally->instances == 0 || mpq_cmp(ratio, tally->worst_ratio) > 0)) {
        tally->worst_instance = row->cells[FIELD_INSTANCE];
        tally->unbounded = !ratio;
        if (ratio)
            mpq_set(tally->worst_ratio, ratio);
    }
    *APPEND(tally->points, tally->instances, tally->allocated) = (struct point){row, bits, decimal};
}

/* Counts the runs on one instance in both tallies. */
static void count_instance(struct tally *all, struct tally *part, struct row_range runs)
{
    double bits = 0;
    RATIONALS(gains, optima, ratio);
    for (struct row **row = runs.first; row < runs.end; row++) {
        count_run(all, *row);
        count_run(part, *row);
        bits += (double)count_at(*row, FIELD_ADVICE_BITS);
        add_exact(gains, (*row)->cells[FIELD_GAIN]);
        add_exact(optima, (*row)->cells[FIELD_OPTIMUM]);
    }
    bits /= (double)(runs.end - runs.first);
    mpq_srcptr finite = number_ratio(ratio, optima, gains) ? ratio : NULL;
    count_point(all, *runs.first, bits, finite);
    count_point(part, *runs.first, bits, finite);
}

/* A run is not judged where the guarantee holds in expectation or on simple instances only, or
 * where the solver's bounds cannot tell. */
static json_t *verdict(const struct tally *tally)
{
    SCOPED(buffer_clear) struct buffer text = {0};
    if (tally->missed > 0)
        buffer_printf(&text, "broken in %zu", tally->missed);
    else if (tally->kept == tally->runs)
        buffer_printf(&text, "kept");
    else if (tally->kept > 0)
        buffer_printf(&text, "kept in the %zu judged", tally->kept);
    else
        buffer_printf(&text, "not judged");
    if (tally->overread > 0)
        buffer_printf(&text, "; the bound on the bits is broken in %zu", tally->overread);
    return json_string(text.data);
}

static int by_ratio(const void *a, const void *b)
{
    const struct point *one = a, *other = b;
    return one->ratio == other->ratio
               ? row_compare(one->row, other->row, FIELD_INSTANCE, FIELD_INSTANCE_ID)
               : (one->ratio > other->ratio) - (one->ratio < other->ratio);
}

/* Adds the means and the median, for which it sorts the points. */
static void add_means(json_t *entry, struct tally *tally)
{
    double bits = 0, ratios = 0, logarithms = 0, instances = (double)tally->instances;
    struct point *points = tally->points;
    for (size_t i = 0; i < tally->instances; i++) {
        bits += points[i].bits;
        ratios += points[i].ratio;
        logarithms += log(points[i].ratio);
    }
    qsort(points, tally->instances, sizeof *points, by_ratio);
    double median =
        points[(tally->instances - 1) / 2].ratio / 2 + points[tally->instances / 2].ratio / 2;
    json_object_set_new(entry, "mean_advice_bits", json_real(bits / instances));
    json_object_set_new(entry, "mean_ratio_decimal", real_or_null(ratios / instances));
    json_object_set_new(entry, "geometric_mean_ratio_decimal",
                        real_or_null(exp(logarithms / instances)));
    json_object_set_new(entry, "median_ratio_decimal", real_or_null(median));
}

static void add_figures(json_t *entry, struct tally *tally)
{
    json_object_set_new(entry, "runs", wire_count(tally->runs));
    json_object_set_new(entry, "instances", wire_count(tally->instances));
    json_object_set_new(entry, "most_advice_bits", wire_count(tally->most_bits));
    add_means(entry, tally);
    json_object_set_new(entry, "worst_ratio",
                        tally->unbounded ? json_string("inf") : wire_number(tally->worst_ratio));
    json_object_set_new(entry, "worst_ratio_decimal",
                        tally->unbounded ? json_null() : wire_decimal(tally->worst_ratio));
    json_object_set_new(entry, "worst_instance", wire_text(tally->worst_instance));
    json_object_set_new(entry, "guarantee", text_or_null(tally->weakest->cells[FIELD_GUARANTEE]));
    json_object_set_new(entry, "verdict", verdict(tally));
    json_object_set_new(entry, "broken", wire_count(tally->broken));
    json_object_set_new(entry, "unproven", wire_count(tally->unproven));
}

static json_t *points_to_json(const struct tally *tally)
{
    json_t *points = json_array();
    for (const struct point *at = tally->points; at < tally->points + tally->instances; at++) {
        const struct row *row = at->row;
        json_t *claimed =
            *row->cells[FIELD_BITS_CLAIMED] ? wire_count(count_at(row, FIELD_BITS_CLAIMED)) : NULL;
        json_array_append_new(points,
                              json_pack("{s:s, s:o, s:o, s:f, s:o*, s:o}", "id",
                                        row->cells[FIELD_INSTANCE_ID], "instance",
                                        wire_text(row->cells[FIELD_INSTANCE]), "items",
                                        wire_count(count_at(row, FIELD_ITEMS)), "bits", at->bits,
                                        "bits_claimed", claimed, "ratio", real_or_null(at->ratio)));
    }
    return points;
}

static json_t *figures_or_null(struct tally *tally, bool points)
{
    if (tally->instances == 0)
        return json_null();
    json_t *figures = json_object();
    add_figures(figures, tally);
    if (points)
        json_object_set_new(figures, "points", points_to_json(tally));
    return figures;
}

/* The fields that name the row's algorithm: those of its key between the instance and the seed. */
static json_t *describe(const struct row *row)
{
    json_t *entry = json_object();
    for (enum field_id field = FIELD_SCHEME; field < FIELD_SEED; field++) {
        enum field_content kind = report_fields[field].kind;
        json_object_set_new(entry, field_name(field),
                            kind == HOLDS_COUNT   ? wire_count(count_at(row, field))
                            : kind == HOLDS_EXACT ? text_or_null(row->cells[field])
                                                  : wire_text(row->cells[field]));
    }
    return entry;
}

/* Whether the entry's scheme has entries that differ in this member. */
static bool varies(const json_t *entries, const json_t *entry, const char *key)
{
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *other = json_array_get(entries, i);
        if (json_equal(json_object_get(other, "scheme"), json_object_get(entry, "scheme")) &&
            !json_equal(json_object_get(other, key), json_object_get(entry, key)))
            return true;
    }
    return false;
}

/* A label is the scheme's name, with its build and its variant where it has several. */
static void add_labels(json_t *entries)
{
    bool builds = false, variants = false;
    for (size_t i = 0; i < json_array_size(entries); i++) {
        json_t *entry = json_array_get(entries, i);
        const char *scheme = wire_text_at(entry, "scheme");
        if (i == 0 || strcmp(scheme, wire_text_at(json_array_get(entries, i - 1), "scheme")) != 0) {
            builds = varies(entries, entry, "scheme_build");
            variants = varies(entries, entry, "variant");
        }
        SCOPED(buffer_clear) struct buffer label = {0};
        buffer_printf(&label, builds ? "%s@%.8s" : "%s", scheme,
                      wire_text_at(entry, "scheme_build"));
        if (variants)
            buffer_printf(&label, " (%s)", wire_text_at(entry, "variant"));
        json_object_set_new(entry, "label", json_string(label.data));
    }
}

/* Whether the algorithm's guarantee covers the row's instance. No run with noise has a guarantee,
 * so there the run without noise decides, and all noises are measured on the same instances. */
static bool is_covered(const struct rows *rows, const struct row *row)
{
    if (*row->cells[FIELD_GUARANTEE] || strcmp(row->cells[FIELD_NOISE], "0") == 0)
        return *row->cells[FIELD_GUARANTEE];
    struct row noiseless = *row;
    noiseless.cells[FIELD_NOISE] = "0";
    struct row_range runs = rows_like(rows, &noiseless, FIELD_SEED - 1);
    return runs.first < runs.end && *(*runs.first)->cells[FIELD_GUARANTEE];
}

static json_t *summarize_algorithm(const struct rows *rows, struct row_range runs, bool points)
{
    json_t *entry = describe(*runs.first);
    SCOPED(tally_clear) struct tally all = tally_start();
    SCOPED(tally_clear) struct tally covered = tally_start();
    SCOPED(tally_clear) struct tally others = tally_start();
    while (runs.first < runs.end) {
        struct row_range instance = take_group(&runs, FIELD_INSTANCE, FIELD_INSTANCE_ID);
        count_instance(&all, is_covered(rows, *instance.first) ? &covered : &others, instance);
    }
    add_figures(entry, &all);
    json_object_set_new(entry, coverage_name(true), figures_or_null(&covered, points));
    json_object_set_new(entry, coverage_name(false), figures_or_null(&others, points));
    return entry;
}

/* A scheme's fees come in rising order, and its epsilons in falling order, so that its bits rise.
 */
static int by_algorithm(const void *a, const void *b)
{
    const struct row *one = *(struct row *const *)a, *other = *(struct row *const *)b;
    int order = row_compare(one, other, FIELD_SCHEME, FIELD_PARAMS - 1);
    order = order ? order : by_size(one, other, FIELD_FEE);
    order = order ? order : row_compare(one, other, FIELD_PARAMS, FIELD_PARAMS);
    order = order ? order : by_size(other, one, FIELD_EPSILON);
    order = order ? order : by_size(one, other, FIELD_NOISE);
    order = order ? order : row_compare(one, other, FIELD_SCHEME, FIELD_SEED - 1);
    return order ? order : row_compare(one, other, FIELD_INSTANCE, FIELD_SEED);
}

json_t *summary_new(const struct rows *rows, bool points)
{
    size_t instances = 0, broken = 0;
    SCOPED_MEMORY struct row **order = memory_new(rows->count, sizeof(struct row *));
    for (size_t i = 0; i < rows->count; i++) {
        order[i] = rows->at[i];
        instances +=
            i == 0 || row_compare(order[i - 1], order[i], FIELD_INSTANCE, FIELD_INSTANCE_ID) != 0;
        broken += row_broken_claim(order[i]) != NULL;
    }
    qsort(order, rows->count, sizeof(struct row *), by_algorithm);
    json_t *schemes = json_array();
    for (struct row_range rest = {order, order + rows->count}; rest.first < rest.end;)
        json_array_append_new(
            schemes,
            summarize_algorithm(rows, take_group(&rest, FIELD_SCHEME, FIELD_SEED - 1), points));
    add_labels(schemes);
    return json_pack("{s:o, s:o, s:o, s:o}", "rows", wire_count(rows->count), "instances",
                     wire_count(instances), "broken", wire_count(broken), "schemes", schemes);
}

void summary_drop_points(json_t *summary)
{
    size_t i;
    const json_t *entry;
    json_array_foreach (json_object_get(summary, "schemes"), i, entry) {
        json_object_del(json_object_get(entry, coverage_name(true)), "points");
        json_object_del(json_object_get(entry, coverage_name(false)), "points");
    }
}

json_t *summary_of_groups(const struct rows *rows, enum grouping grouping)
{
    json_t *groups = json_array();
    SCOPED(parts_clear) struct parts parts = parts_by_group(rows, grouping);
    for (size_t i = 0; i < parts.count; i++) {
        json_t *group = json_pack("{s:o}", "group", wire_text(parts.at[i].name));
        json_object_update_new(group, summary_new(&parts.at[i].view, false));
        json_array_append_new(groups, group);
    }
    return groups;
}
