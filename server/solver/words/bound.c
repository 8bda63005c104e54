/* Chooses the rates of bound.h, and computes the slopes that go with them. Any rate is sound, so
 * choosing one needs no care about rounding errors. */
#include "server/solver/words/bound.h"

#include <math.h>

enum {
    MOST_PIVOTS = 12,
};

/* An item's shift and loss for each unit of its size. */
struct point {
    double shift, loss;
};

static enum side side_of(const struct bound *bound, const struct word_item *item)
{
    return item->residue <= bound->last_rounded_down ? ROUNDED_DOWN : ROUNDED_UP;
}

static double shift_of(const struct bound *bound, const struct word_item *item)
{
    return (double)(side_of(bound, item) == ROUNDED_DOWN ? item->residue
                                                         : bound->base_size - item->residue);
}

/* The item of the side that lies farthest below the line, or NULL if it holds for all. */
static const struct word_item *worst_offender(const struct bound *bound, enum side side,
                                              double slope, double rate,
                                              const struct word_item *items, size_t count)
{
    const struct word_item *worst = NULL;
    double worst_excess = 0;
    slope *= 1 - 0x1p-40; /* so that the pivots do not cycle among points on the line */
    for (const struct word_item *item = items; item < items + count; item++) {
        double excess =
            slope * shift_of(bound, item) - rate * (double)item->size - wide_to_double(item->loss);
        if (excess > worst_excess && side_of(bound, item) == side) {
            worst = item;
            worst_excess = excess;
        }
    }
    return worst;
}

/* The best line for the empty packing is the edge of the points' lower hull that spans `need`, the
 * shift needed for each unit of room. The simplex method finds it, from the base and `right`. */
static double best_rate(const struct bound *bound, enum side side, double need, struct point right,
                        const struct word_item *items, size_t count)
{
    struct point left = {0, 0};
    for (int pivots = 0;; pivots++) {
        double slope = (right.loss - left.loss) / (right.shift - left.shift);
        double rate = fmax(0, slope * left.shift - left.loss);
        const struct word_item *item =
            pivots < MOST_PIVOTS ? worst_offender(bound, side, slope, rate, items, count) : NULL;
        if (!item)
            return rate;
        struct point point = {shift_of(bound, item) / (double)item->size,
                              wide_to_double(item->loss) / (double)item->size};
        if (point.shift < need)
            left = point;
        else
            right = point;
    }
}

void bound_init(struct bound *bound, const struct incumbent *incumbent,
                const struct word_item *items, size_t count)
{
    const struct partial *empty = &incumbent->empty;
    *bound = (struct bound){.base_size = incumbent->base.size, .last_rounded_down = empty->slack};
    double room = (double)empty->room;
    double typical_rate = wide_to_double(incumbent->ceiling) / room;
    double need[SIDES] = {(double)empty->slack / room,
                          (double)(bound->base_size - empty->slack) / room};
    /* Empty room can always supply the shift for the side that is rounded down. The other side
     * starts from a made-up point, whose loss is too high to matter. */
    struct point start[SIDES] = {{1, (double)incumbent->base.value},
                                 {2 * need[ROUNDED_UP], 0x1p20 * typical_rate}};
    for (enum side side = 0; side < SIDES; side++) {
        bound->rates[side][1] = best_rate(bound, side, need[side], start[side], items, count);
        /* Partial packings need other shifts in other room, so two more lines are guesses. */
        bound->rates[side][2] = typical_rate / 2;
        bound->rates[side][3] = typical_rate * 2;
    }
}

void slopes_init(struct slopes *slopes, const struct bound *bound, const struct base *base)
{
    for (int line = 0; line < BOUND_LINES; line++) {
        slopes->at[ROUNDED_DOWN][line] =
            safely_below((double)base->value + bound->rates[ROUNDED_DOWN][line]);
        slopes->at[ROUNDED_UP][line] = INFINITY;
    }
}

void slopes_admit(struct slopes *slopes, const struct bound *bound, const struct word_item *item)
{
    if (item->residue == 0)
        return;
    enum side side = side_of(bound, item);
    double loss = wide_to_double(item->loss), per_shift = safely_below(1 / shift_of(bound, item));
    for (int line = 0; line < BOUND_LINES; line++) {
        double slope = (loss + bound->rates[side][line] * (double)item->size) * per_shift;
        if (slope < slopes->at[side][line])
            slopes->at[side][line] = slope;
    }
}
