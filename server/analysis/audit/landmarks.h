/* The shares of the capacity at which a scheme is likely to change its ways: plain fractions, and
 * what its parameters and its guarantee suggest. */
#pragma once

#include "common/game/algorithm.h"

struct landmarks {
    mpq_t *shares; /* distinct, in (0, 1], and the most telling first */
    size_t count, allocated;
    uint64_t finest; /* the k of the smallest 1/k that is worth a look */
};

void landmarks_init(struct landmarks *landmarks, const struct algorithm *algorithm);
void landmarks_clear(struct landmarks *landmarks);

mpq_srcptr nearest_landmark(const struct landmarks *landmarks, mpq_srcptr share);

/* share *= 1 + steps / 10^places. */
void step_aside(mpq_ptr share, int steps, unsigned long places);
