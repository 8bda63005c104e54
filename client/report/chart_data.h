/* What a chart is drawn from. */
#pragma once

#include "client/report/selection.h"
#include "common/charts/look.h"

#include <jansson.h>

/* The rows of one variant, summed up. */
struct chart_data {
    const char *variant;
    const char *epsilon; /* of a chart for one epsilon; at first the smallest, or "" */
    json_t *summary;     /* as summary_new gives it, with points */
    json_t *groups;      /* as summary_of_groups gives them */
    json_t *epsilons;    /* all that were played and that an axis can show, falling */
};

void chart_data_init(struct chart_data *data, const struct part *variant, enum grouping grouping);
void chart_data_clear(struct chart_data *data);
/* "" if no row has an epsilon. */
const char *chart_data_smallest_epsilon(const struct chart_data *data);

/* What an algorithm did on the instances that its guarantee covers, or on the others. */
struct sample {
    const json_t *entry, *figures;
    const char *epsilon;
    bool covered, noisy;
    size_t scheme;    /* its number; with other parameters than epsilon it is another */
    struct look look; /* of that scheme */
    size_t rank;      /* of the epsilon, among the scheme's */
};

/* In the order of the scheme, the coverage, falling epsilon and rising noise. */
struct samples {
    struct sample *at;
    size_t count;
};

/* Samples with noise are left out unless `noisy`. With `at_one_epsilon`, so are those whose epsilon
 * is not data->epsilon. The caller frees `at`. */
struct samples samples_of(const struct chart_data *data, bool noisy, bool at_one_epsilon);
bool samples_share_instances(const struct sample *one, const struct sample *other);
/* The figures of a sample without noise in one of the data's groups, or NULL. */
const json_t *sample_in_group(const struct sample *sample, const json_t *group);

/* The nearest double to a number in a cell; 0 for an empty cell. */
double decimal_of(const char *exact);
/* 1 / epsilon, or 0 if no axis can show it: a plug-in's epsilon may be 0, and any may be beyond a
 * double. */
double inverse_of(const char *epsilon);
