/* The bound from fractional packings, in the form of prices: one for a unit of size, and one for an
 * item. The plain relaxation has no price for an item; those of cardinality.h have.
 *
 * The greedy packing holds the items that are worth more than their price. Any other packing flips
 * some items, which is to put them in or take them out. A flip loses the difference between the
 * item's value and its price, and no packing gains more than the bound less its losses. A row is
 * open while its loss is small enough for a better packing to flip it. */
#pragma once

#include "server/solver/job.h"
#include "server/solver/zero_one/greedy.h"

#include <math.h>

/* The capacity and the bound have at most this many bits, so that sums of three fit an int64_t. */
enum {
    RELAXATION_BITS = 61,
};

struct relaxation {
    const struct word_instance *instance;
    struct rows rows; /* that may be flipped, if they are worth packing */
    bool *packed;     /* for every row of the problem */
    struct greedy greedy;
    int64_t gain;
    int64_t spare; /* how many more items the limit on their number allows; may be negative */
    double per_size, per_item;
    double margin; /* exceeds all errors of rounding in a bound at these prices */
    double bound;  /* with the margin */
};

/* Makes the plain relaxation. False if the numbers are too large; it must be cleared even so. */
bool relaxation_init(struct relaxation *relaxation, const struct word_instance *instance);
void relaxation_clear(struct relaxation *relaxation);
/* Computes the margin and the bound from the other fields. */
void relaxation_set_bound(struct relaxation *relaxation);

static inline double relaxation_loss(const struct relaxation *relaxation, size_t row)
{
    double size = (double)(int64_t)relaxation->instance->sizes[row];
    double value = (double)(int64_t)relaxation->instance->values[row];
    return fabs(value - relaxation->per_item - size * relaxation->per_size);
}

/* Whether a packing that gains the target might flip this row. */
static inline bool relaxation_leaves_open(const struct relaxation *relaxation, size_t row,
                                          double target)
{
    return (int)worth_packing(relaxation->instance, row) &
           (relaxation_loss(relaxation, row) <= relaxation->bound - target);
}

size_t relaxation_count_open(const struct relaxation *relaxation, double target);
