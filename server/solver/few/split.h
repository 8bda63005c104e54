/* Where to cut each packing in two for halves.c, so that there are as few halves as can be.
 *
 * Each item has a cutoff, which is a size. List a packing's copies by falling size. Its first half
 * ends before the first copy that is put into a room below that item's cutoff. Cutoffs fall as
 * sizes rise, so the rest is a second half: a packing whose size is below the cutoff of its largest
 * item. Horowitz and Sahni's split into two sets of items is the case where each cutoff is 0 or the
 * whole capacity. A split by size is the case where each is half the capacity. */
#pragma once

#include "server/solver/shortlist.h"

enum {
    /* Cutoffs count in cells, of which the capacity has this many. */
    SPLIT_CELL_BITS = 7,
    SPLIT_CELLS = 1 << SPLIT_CELL_BITS,
    WORK_OF_FIRST_HALF = 3,
    WORK_OF_SECOND_HALF = 12,
};

struct split {
    uint8_t *cutoffs; /* for each item by size; SPLIT_CELLS + 1 is above every room */
    size_t count;
    double second_halves; /* how many, about */
    double work;          /* INFINITY if there are too many halves for a double */
};

/* How many packings are likely to fill the knapsack exactly. NAN if there are too many packings for
 * a double. */
double split_exact_fills(const struct shortlist *list);

void split_init(struct split *split, const struct shortlist *list, double most_second_halves);
void split_clear(struct split *split);
