/* The families that need (k + 1) log n advice bits; docs/staircase.md has their proofs. Each has a
 * member for every choice of k + 1 among the first n - 1 positions. A member goes on to its last
 * chosen position, and then ends with the item that fills the knapsack beside the chosen ones. */
#pragma once

#include "server/analysis/generate/lower_bounds.h"

/* C(n - 1, k + 1), or UINT32_MAX if that is less. */
size_t choice_count(const struct family *family);
size_t choice_length(const struct family *family, size_t member);

/* N = 2^(k+2) - 1. All sizes of `doubling` are near multiples of 1/N. */
size_t doubling_units(const struct family *family);
void doubling_item(const struct family *family, size_t member, size_t position, mpq_ptr size,
                   mpq_ptr value);

void choose_item(const struct family *family, size_t member, size_t position, mpq_ptr size,
                 mpq_ptr value);
