#include "client/report/chart_data.h"

#include "client/report/summary.h"
#include "common/base/memory.h"
#include "common/charts/chart.h"
#include "common/wire/wire.h"

#include <string.h>

double decimal_of(const char *exact)
{
    RATIONALS(number);
    return number_parse_plain(number, exact) ? number_to_double(number) : 0;
}

double inverse_of(const char *epsilon)
{
    double decimal = decimal_of(epsilon);
    return decimal > 1e-300 && decimal < 1e300 ? 1 / decimal : 0;
}

static bool is_noiseless(const json_t *entry)
{
    return strcmp(wire_text_at(entry, "noise"), "0") == 0;
}

void chart_data_init(struct chart_data *data, const struct part *variant, enum grouping grouping)
{
    *data = (struct chart_data){.variant = variant->name,
                                .summary = summary_new(&variant->view, true),
                                .groups = summary_of_groups(&variant->view, grouping),
                                .epsilons = json_array()};
    size_t i;
    const json_t *entry;
    json_array_foreach (json_object_get(data->summary, "schemes"), i, entry)
        if (is_noiseless(entry) && inverse_of(wire_text_at(entry, "epsilon")) > 0)
            epsilons_add(data->epsilons, wire_text_at(entry, "epsilon"));
    data->epsilon = chart_data_smallest_epsilon(data);
}

void chart_data_clear(struct chart_data *data)
{
    json_decref(data->summary);
    json_decref(data->groups);
    json_decref(data->epsilons);
}

const char *chart_data_smallest_epsilon(const struct chart_data *data)
{
    size_t count = json_array_size(data->epsilons);
    return count > 0 ? json_string_value(json_array_get(data->epsilons, count - 1)) : "";
}

/* ---- Samples ---- */

static bool agree(const json_t *entry, const json_t *other, const char *key)
{
    return json_equal(json_object_get(entry, key), json_object_get(other, key));
}

static bool is_same_scheme(const json_t *entry, const json_t *other)
{
    return agree(entry, other, "scheme") && agree(entry, other, "scheme_version") &&
           agree(entry, other, "scheme_build") && agree(entry, other, "params");
}

static void add_samples_of_scheme(struct samples *samples, const json_t *entries, size_t first,
                                  struct sample like)
{
    const json_t *last = json_array_get(entries, first), *entry;
    for (size_t i = first; (entry = json_array_get(entries, i)) && is_same_scheme(entry, last);
         last = entry, i++) {
        like.rank += !agree(entry, last, "epsilon");
        like.entry = entry;
        like.noisy = !is_noiseless(entry);
        like.epsilon = wire_text_at(entry, "epsilon");
        like.figures = json_object_get(entry, coverage_name(like.covered));
        if (json_is_object(like.figures))
            samples->at[samples->count++] = like;
    }
}

struct samples samples_of(const struct chart_data *data, bool noisy, bool at_one_epsilon)
{
    const json_t *entries = json_object_get(data->summary, "schemes");
    struct samples samples = {.at = memory_new(2 * json_array_size(entries), sizeof *samples.at)};
    SCOPED_MEMORY const char **names = memory_new(json_array_size(entries), sizeof *names);
    size_t schemes = 0, kept = 0;
    for (size_t i = 0; i < json_array_size(entries); i++) {
        if (i > 0 && is_same_scheme(json_array_get(entries, i - 1), json_array_get(entries, i)))
            continue;
        names[schemes] = wire_text_at(json_array_get(entries, i), "scheme");
        add_samples_of_scheme(&samples, entries, i,
                              (struct sample){.scheme = schemes, .covered = true});
        add_samples_of_scheme(&samples, entries, i, (struct sample){.scheme = schemes++});
    }
    SCOPED_MEMORY struct look *looks = looks_of_schemes_new(names, schemes);
    for (struct sample *sample = samples.at; sample < samples.at + samples.count; sample++) {
        sample->look = looks[sample->scheme];
        if ((noisy || !sample->noisy) &&
            (!at_one_epsilon || !*sample->epsilon || strcmp(sample->epsilon, data->epsilon) == 0))
            samples.at[kept++] = *sample;
    }
    samples.count = kept;
    return samples;
}

/* Maps the id of each of the sample's instances to the number of files that hold it. */
static json_t *count_instances(const struct sample *sample)
{
    json_t *counts = json_object();
    size_t i;
    const json_t *point;
    json_array_foreach (json_object_get(sample->figures, "points"), i, point) {
        const char *id = wire_text_at(point, "id");
        json_object_set_new(counts, id, wire_count(wire_count_at(counts, id) + 1));
    }
    return counts;
}

bool samples_share_instances(const struct sample *one, const struct sample *other)
{
    json_auto_t *first = count_instances(one), *second = count_instances(other);
    return json_equal(first, second);
}

const json_t *sample_in_group(const struct sample *sample, const json_t *group)
{
    size_t i;
    const json_t *entry;
    json_array_foreach (json_object_get(group, "schemes"), i, entry)
        if (is_same_scheme(entry, sample->entry) && agree(entry, sample->entry, "epsilon") &&
            is_noiseless(entry) && wire_has(entry, coverage_name(sample->covered)))
            return json_object_get(entry, coverage_name(sample->covered));
    return NULL;
}
