/* A chart, down to the place of each mark and the look of each line. Chart.js, gnuplot and pgfplots
 * all draw this, and decide nothing themselves. */
#pragma once

#include "common/base/buffer.h"
#include "common/charts/axis.h"
#include "common/charts/look.h"

#include <jansson.h>

struct mark {
    double x, y;
    const char *note; /* what it stands for, or NULL; it must outlive the chart */
    bool bare;        /* only a corner of the line */
    double aside;     /* how far it is moved to clear another, as a share of the x axis */
    size_t hidden;    /* how many others lie on the same spot, and were left out */
};

struct series {
    const char *label;
    struct look look;
    bool faint; /* it lies under the others, and has no entry of its own in the legend */
    struct mark *marks;
    size_t count, allocated;
};

/* A figure is as wide as one column of a paper. Lengths are in points. */
enum {
    FIGURE_WIDTH = 240,
    FIGURE_FONT_SIZE = 8,
    FIGURE_TEXT_ROW = 10, /* of the title and of the legend */
    FIGURE_LEGEND_SAMPLE = 18,
    FIGURE_AXIS_HEIGHT = 28, /* of the labels and the title under the plot */
};

enum {
    /* The most memory that chart_finish needs while it works. */
    CHART_WORK_BYTES = 3 << 20,
};

struct layout {
    double height;
    double left, top, plot_width, plot_height;
    int legend_columns;
    double legend_column_width;
};

/* Set the axes and zero the rest; add the title and the series; then finish it. */
struct chart {
    struct axis x, y;
    struct buffer title;    /* its lines are parted by \n */
    struct series **series; /* in the order of drawing, once finished */
    size_t count, allocated;
    struct layout layout;
    json_t *texts; /* the strings that the chart owns */
};

/* The axes of the chart of advice bits against ratio. */
#define AXIS_OF_BITS ((struct axis){.title = "advice bits", .scale = SCALE_LOG})
#define AXIS_OF_RATIO ((struct axis){.title = "ratio: optimum / gain", .scale = SCALE_RATIO})

void chart_clear(struct chart *chart);

/* A text that lasts as long as the chart. */
const char *chart_keep(struct chart *chart, const char *format, ...) PRINTF_LIKE(2, 3);
/* Appends to the title after a comma, on a new line if need be. */
void chart_add_to_title(struct chart *chart, const char *format, ...) PRINTF_LIKE(2, 3);
/* Inserts an exact number into an array of such strings in falling order, unless it is there. */
void epsilons_add(json_t *epsilons, const char *epsilon);
/* Such as "ε = 1/2, 1/10", from an array of texts. A long list is given by its ends. */
const char *chart_keep_epsilons(struct chart *chart, const json_t *epsilons);
struct series *chart_add(struct chart *chart, struct look look, const char *label, ...)
    PRINTF_LIKE(3, 4);
void series_add(struct series *series, struct mark mark);

/* Drops series without marks and marks that others hide, settles the axes, and lays it out.
 * Gives false if nothing is left to draw. */
bool chart_finish(struct chart *chart);
/* A mark's place along the x axis of a finished chart. */
double chart_left_of(const struct chart *chart, const struct mark *mark);
