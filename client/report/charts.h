/* The charts of a sweep. The page and the figure files take them from here. */
#pragma once

#include "client/report/chart_data.h"
#include "common/charts/chart.h"
#include "common/game/variant.h"

/* What a table of runs may have, as bits of a set. */
enum row_content {
    ROWS_WITH_NOISE = 1 << 0,
    ROWS_WITHOUT_NOISE = 1 << 1,
    ROWS_WITH_EPSILON = 1 << 2, /* and without noise */
    ROWS_IN_GROUPS = 1 << 3,    /* as many as a chart can show */
};

/* What can be known of a sweep's rows before they are played. */
struct planned_rows {
    bool variants[VARIANTS];
    unsigned contents;
};

/* Whether a chart can show this many groups of instances. */
bool groups_fit(size_t count);

struct chart_kind {
    const char *name;
    const char *heading, *caption;
    const char *needs; /* what the rows must have for it not to be empty, in words */
    unsigned contents; /* the same, as a set of enum row_content */
    bool at_one_epsilon, with_noise;
    void (*fill)(struct chart *chart, const struct chart_data *data, const struct samples *samples);
};

/* The first is the default. A zeroed entry ends the array. */
extern const struct chart_kind chart_kinds[];

/* A NULL name stands for the default. Gives NULL on error. */
const struct chart_kind *chart_kind_named(const char *name, struct error *error);

/* `choice` tells the title how the rows were chosen, or is NULL. The chart borrows from the
 * data. Gives false if it is empty; clear it in any case. */
bool chart_init(struct chart *chart, const struct chart_kind *kind, const struct chart_data *data,
                const char *choice);
