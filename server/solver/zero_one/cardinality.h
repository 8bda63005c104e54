/* The bounds from the number of items (Martello and Toth). The best fractional packing holds k
 * items and part of another. A real one holds at most k, or at least k + 1. Each of these two sides
 * has a relaxation (relaxation.h) of its own, in which an item has a price too. They help with
 * strongly correlated items, and with similar sizes. */
#pragma once

#include "server/solver/zero_one/best.h"

enum {
    CARDINALITY_BYTES_PER_ROW = sizeof(uint64_t) + 2 * sizeof(uint32_t) + 3 * sizeof(bool),
};

/* A zeroed one may be cleared. */
struct cardinality {
    struct relaxation fewer, more;
    struct rows rows; /* that the plain relaxation left open */
};

/* Finds the prices of both sides, starting from the relaxation without a price for an item, and
 * lowers the bound of `best`. */
void cardinality_init(struct cardinality *cardinality, const struct relaxation *plain,
                      struct best *best);
void cardinality_clear(struct cardinality *cardinality);

/* Seeks a packing for items that all lose next to nothing at a side's prices, as strongly
 * correlated ones do. The best has the side's number of items and leaves the least room, and may
 * differ from the greedy packing in every item. So this sorts the rows that are open for the target
 * by size, packs the largest window of neighbours that fits, and exchanges one of them for a later
 * row. */
void cardinality_pack_window(const struct relaxation *side, double target, struct best *best);
