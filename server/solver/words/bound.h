/* A lower bound on the loss (loss.h) that completing a partial packing will add.
 *
 * Round each size to a multiple of the base's size W, some down and some up, and call the
 * difference the item's shift. Empty room is an item of size 1 that is rounded down. The items that
 * fill a room exactly have shifts that add up to its slack, which is the room modulo W. So either
 * those rounded down shift by at least the slack, or those rounded up by at least W - slack. These
 * two cases are the sides, and the smaller of their bounds holds.
 *
 * If slope * shift <= loss + rate * size for each item of a side, then shifting by `need` within
 * `room` loses at least slope * need - rate * room. Each pair of a slope and a rate is a line. Rate
 * 0 gives Gomory's mixed-integer cut. Higher rates use that only so many items fit, which settles
 * strongly correlated instances. */
#pragma once

#include "server/solver/words/incumbent.h"

enum side {
    ROUNDED_DOWN,
    ROUNDED_UP,
    SIDES,
};

enum {
    BOUND_LINES = 4,
};

struct bound {
    uint64_t base_size;
    uint64_t last_rounded_down; /* items with a residue up to this one are rounded down */
    double rates[SIDES][BOUND_LINES];
};

/* The steepest slopes that hold for some set of items, less a margin for all rounding errors. */
struct slopes {
    double at[SIDES][BOUND_LINES];
};

/* Chooses rates that suit these items. Any rates are sound. */
void bound_init(struct bound *bound, const struct incumbent *incumbent,
                const struct word_item *items, size_t count);

/* Starts with the slopes that hold for empty room. slopes_admit lowers them to hold for an item
 * too. */
void slopes_init(struct slopes *slopes, const struct bound *bound, const struct base *base);
void slopes_admit(struct slopes *slopes, const struct bound *bound, const struct word_item *item);

static inline double bound_of_side(const double *slopes, const double *rates, double need,
                                   double room)
{
    double most = slopes[0] * need;
    for (int line = 1; line < BOUND_LINES; line++) {
        double loss = slopes[line] * need - rates[line] * room;
        most = loss > most ? loss : most;
    }
    return most;
}

/* The bound. It is lowered by enough that it may be compared with a loss that was rounded to a
 * double. */
static inline double bound_further_loss(const struct bound *bound, const struct slopes *slopes,
                                        const struct partial *partial)
{
    double room = (double)partial->room;
    double down = bound_of_side(slopes->at[ROUNDED_DOWN], bound->rates[ROUNDED_DOWN],
                                (double)partial->slack, room);
    double up = bound_of_side(slopes->at[ROUNDED_UP], bound->rates[ROUNDED_UP],
                              (double)(bound->base_size - partial->slack), room);
    return down < up ? down : up;
}

/* Whether items with these slopes might complete the partial packing with a loss below `limit`. */
static inline bool bound_allows(const struct bound *bound, const struct slopes *slopes,
                                const struct partial *partial, wide limit)
{
    return partial->loss < limit &&
           bound_further_loss(bound, slopes, partial) < wide_to_double(limit - partial->loss);
}

/* Takes off more than the rounding errors of any computation here. */
static inline double safely_below(double number)
{
    return number * (1 - 0x1p-48);
}
