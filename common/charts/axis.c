#include "common/charts/axis.h"

#include "common/base/memory.h"
#include "common/base/slice.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Values are kept within these, so that the round numbers around them are doubles too. */
static const double smallest = 1e-300, largest = 1e300;
/* How far 0 or infinity stands from the other values, as a share of their range. */
static const double off_scale = 0.14;
static const double margin = 0.04;
/* In points. */
static const double letter_width = 4.1, line_height = 11, label_gap = 7;

void axis_clear(struct axis *axis)
{
    free(axis->ticks);
}

double text_width(const char *text)
{
    double width = 0;
    for (; *text; text++)
        width += continues_character(*text) ? 0 : letter_width;
    return width;
}

void text_make_drawable(char *text)
{
    static const char replacement[3] = "\ufffd";
    for (; *text; text++)
        if (is_control(*text))
            *text = ' ';
        else if ((strncmp(text, "\ufdd0", 3) >= 0 && strncmp(text, "\ufdef", 3) <= 0) ||
                 strncmp(text, "\ufffe", 3) == 0 || strncmp(text, "\uffff", 3) == 0)
            memcpy(text, replacement, sizeof replacement);
}

void axis_include(struct axis *axis, double value)
{
    axis->has_zero |= value <= 0;
    axis->has_infinity |= isinf(value) != 0;
    if (value <= 0 || isinf(value))
        return;
    value = fmin(fmax(value, smallest), largest);
    axis->least = axis->least > 0 ? fmin(axis->least, value) : value;
    axis->most = fmax(axis->most, value);
}

static const char *last_bytes(const char *text, size_t most)
{
    while (strlen(text) > most || continues_character(*text))
        text++;
    return text;
}

/* A long path loses its first folders, and a long name its middle. */
void axis_add_name(struct axis *axis, const char *name)
{
    enum {
        MOST_BYTES = 28
    };
    struct tick tick = {.value = (double)axis->count};
    const char *tail = name;
    int head = 0;
    if (strlen(name) > MOST_BYTES && !(tail = strchr(last_bytes(name, MOST_BYTES), '/'))) {
        name = basename(name);
        tail = last_bytes(name, MOST_BYTES / 2);
        for (head = MOST_BYTES / 2 - 1; head > 0 && continues_character(name[head]);)
            head--;
    }
    snprintf(tick.label, sizeof tick.label, "%.*s%s%s", head, name, tail > name ? "..." : "", tail);
    text_make_drawable(tick.label);
    *APPEND(axis->ticks, axis->count, axis->allocated) = tick;
}

/* ---- Round numbers: step 0 is 1, and then come 2, 5, 10, 20, … ---- */

enum {
    STEPS_IN_A_DECADE = 3,
};

static int step_in_decade(int step)
{
    return (step % STEPS_IN_A_DECADE + STEPS_IN_A_DECADE) % STEPS_IN_A_DECADE;
}

static double round_number(int step)
{
    static const double digits[STEPS_IN_A_DECADE] = {1, 2, 5};
    int decade = (step - step_in_decade(step)) / STEPS_IN_A_DECADE;
    return digits[step_in_decade(step)] * pow(10, decade);
}

/* The last step whose number is at most this one, but for rounding. */
static int step_below(double number)
{
    int step = STEPS_IN_A_DECADE * (int)floor(log10(number));
    while (round_number(step + 1) <= number * (1 + 1e-9))
        step++;
    return step;
}

/* The value at a step. On an axis of ratios these are …, 1.1, 1.2, 1.5, 2, 3, 5, 10, … */
static double value_at(const struct axis *axis, int step)
{
    return round_number(step) + (axis->scale == SCALE_RATIO && step < 2);
}

/* ---- Places ---- */

static double finest_excess(const struct axis *axis)
{
    return axis->finest > 0 ? fmin(fmax(axis->finest, 1e-9), 0.01) : 0.01;
}

static double on_scale(const struct axis *axis, double value)
{
    switch (axis->scale) {
    case SCALE_LOG:
        return value > 0 ? log10(fmin(fmax(value, smallest), 10 * largest)) : -INFINITY;
    case SCALE_RATIO:
        return log10(fmax(value - 1, 0) + finest_excess(axis) / 2);
    case SCALE_NAMES:
        return -value;
    default:
        return value;
    }
}

double axis_place(const struct axis *axis, double value)
{
    double share = (on_scale(axis, value) - axis->start) / (axis->end - axis->start);
    share = fmin(fmax(share, 0), 1);
    if (axis->scale == SCALE_NAMES)
        return share;
    share = value > 0 ? axis->zero_width + (1 - axis->zero_width) * share : axis->zero_width / 2;
    return margin + (1 - 2 * margin) * share;
}

/* ---- Ticks ---- */

struct extent {
    double length;
    bool horizontal;
};

/* Adds a tick at the value, unless its label would touch an earlier one. */
static void offer_tick(struct axis *axis, double value, struct extent extent)
{
    struct tick tick = {value, "∞"};
    if (isfinite(value))
        snprintf(tick.label, sizeof tick.label, value < 2 ? "%.11g" : "%g", value);
    for (const struct tick *other = axis->ticks; other < axis->ticks + axis->count; other++) {
        double apart = fabs(axis_place(axis, value) - axis_place(axis, other->value));
        double across = (text_width(tick.label) + text_width(other->label)) / 2 + label_gap;
        if (apart * extent.length < (extent.horizontal ? across : line_height))
            return;
    }
    *APPEND(axis->ticks, axis->count, axis->allocated) = tick;
}

static int by_value(const void *a, const void *b)
{
    const struct tick *one = a, *other = b;
    return (one->value > other->value) - (one->value < other->value);
}

static void settle_logarithmic(struct axis *axis, struct extent extent)
{
    bool is_ratio = axis->scale == SCALE_RATIO;
    int first = step_below(is_ratio ? finest_excess(axis) : axis->least > 0 ? axis->least : 1);
    int last = first + 1;
    while (value_at(axis, last) * (1 + 1e-12) < axis->most)
        last++;
    axis->start = on_scale(axis, is_ratio ? 1 : value_at(axis, first));
    axis->end = on_scale(axis, value_at(axis, last));
    double step_aside = off_scale * (axis->end - axis->start);
    axis->start -= axis->has_zero ? step_aside : 0;
    axis->end += axis->has_infinity ? step_aside : 0;

    if (is_ratio || axis->has_zero)
        offer_tick(axis, is_ratio ? 1 : 0, extent);
    if (axis->has_infinity)
        offer_tick(axis, INFINITY, extent);
    static const int roundest_first[STEPS_IN_A_DECADE] = {0, 2, 1};
    for (size_t i = 0; i < COUNT_OF(roundest_first); i++)
        for (int step = first; step <= last; step++)
            if (step_in_decade(step) == roundest_first[i])
                offer_tick(axis, value_at(axis, step), extent);
    qsort(axis->ticks, axis->count, sizeof *axis->ticks, by_value);
}

void axis_settle(struct axis *axis, double length, bool horizontal)
{
    struct extent extent = {length, horizontal};
    if (axis->scale == SCALE_NAMES) {
        axis->start = 0.5 - (double)axis->count;
        axis->end = 0.5;
    } else if (axis->scale == SCALE_SHARE) {
        axis->end = 1;
        for (int quarters = 0; quarters <= 4; quarters++)
            offer_tick(axis, quarters / 4.0, extent);
    } else {
        settle_logarithmic(axis, extent);
    }
}
