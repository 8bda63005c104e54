/* An axis gives each value a place from 0 to 1, and labels some of them. Whatever draws a chart
 * sees only places, and so needs no scale of its own. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum scale {
    SCALE_LOG,   /* with a place at its start for 0 */
    SCALE_RATIO, /* logarithmic in the excess over 1, with a place at its end for infinity */
    SCALE_SHARE, /* linear, from 0 to 1 */
    SCALE_NAMES, /* 0, 1, 2, … from the top down, as axis_add_name gave them */
};

struct tick {
    double value;
    char label[40];
};

/* Set the first three members and zero the rest. Then include the values, settle the axis, and ask
 * for places. */
struct axis {
    const char *title;
    enum scale scale;
    double finest; /* the least ratio - 1 that must show, if below 0.01; else 0 */

    double least, most; /* of the positive and finite values */
    bool has_zero, has_infinity;
    double zero_width; /* the share of the axis over which marks at 0 are spread */
    double start, end; /* on the scale */
    struct tick *ticks;
    size_t count, allocated;
};

void axis_clear(struct axis *axis);

void axis_include(struct axis *axis, double value);
void axis_add_name(struct axis *axis, const char *name);
/* Chooses the range, and as many ticks as have room along a length in points. */
void axis_settle(struct axis *axis, double length, bool horizontal);

double axis_place(const struct axis *axis, double value);

/* About how many points a label takes in a figure. */
double text_width(const char *text);
/* Overwrites what XML cannot hold: control characters, and Unicode's noncharacters of 3 bytes. */
void text_make_drawable(char *text);
