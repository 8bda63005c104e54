/* Takes flips that the dynamic program (front.h) has not yet taken in, and completes them with the
 * best of its states that they fit (Horowitz and Sahni). This finds good packings long before the
 * front would, exact fills above all. With all sets of the remaining flips, it meets in the middle
 * and ends the solve. */
#pragma once

#include "server/solver/zero_one/front.h"

void pair_single_flips(const struct front *front);
/* Tries sets of flips, small and early ones first, for about this much work. It takes no memory.
 * True if it tried them all, so that no better packing is left. */
bool pair_sets_of_flips(const struct front *front, uint64_t work);
/* About the most work that trying all sets takes. */
double pairing_work(const struct front *front);
