/* Two ways to drop states of the front by asking what the later flips can really add to them. The
 * fractional bound assumes that they can fill any room exactly. */
#pragma once

#include "server/solver/zero_one/front.h"

/* The sizes that later flips can add up to: for every few places in the list of flips, intervals
 * that cover every sum of the flips from that place on. A zeroed struct has none. */
struct sums {
    struct level *levels; /* by falling place */
    size_t count;
    size_t bytes; /* that the meter has granted */
};

/* Covers the flips that the front has yet to take in, as finely as this much work allows. */
void sums_build(struct sums *sums, const struct front *front, uint64_t work);
void sums_clear(struct sums *sums);

/* Takes from each state the room that no sum can fill, if there are intervals for the front's
 * place. Many states then turn out to be dominated, above all where sizes lie in narrow clusters.
 */
void trim_by_sums(struct front *front, struct sums *sums);
/* For a front whose later flips all put items in. Drops the states that stay below the target even
 * with all flips that fit into their room, or with the room filled at the highest density of those.
 * This helps where the small items are few, or less dense than the large ones. */
void trim_by_fitting_flips(struct front *front);
