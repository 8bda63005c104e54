/* The bound from divisibility. The flips (relaxation.h) that a better packing can make span a
 * lattice of pairs (size, loss), and the packing loses no less than the best point of it that fits.
 * This is Gomory's group relaxation. It detects common divisors of the sizes and of the values,
 * values that differ from sizes by multiples of a constant, and items that are multiples of a few
 * others. */
#pragma once

#include "server/solver/zero_one/best.h"

/* Lowers the bound of `best`. The relaxation must have no price for an item. */
void divisibility_bound(const struct relaxation *relaxation, struct best *best);
