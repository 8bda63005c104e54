/* The dynamic program for the 0-1 problem (Nemhauser and Ullmann; on an expanding core, Pisinger).
 * It takes in the flips (flips.h) one by one. A state is the greedy packing with some of the flips
 * so far, and may be overfull. The front has the states that no other dominates and that later
 * flips might turn into a better packing, by rising size and gain. */
#pragma once

#include "server/solver/zero_one/flips.h"

struct state {
    int64_t room, gain;
    int32_t spare; /* how many more items the relaxation allows */
    uint32_t link;
};

struct front {
    struct flips *flips;
    size_t place; /* of the next flip */
    struct state *states, *spare, *block;
    size_t count, allocated, most;
    /* How the states came about: a tree of flips, in which each state points to its last. */
    struct link *links;
    size_t link_count, links_allocated;
    uint64_t next_offer; /* in work */
};

void front_init(struct front *front, struct flips *flips, size_t most_states);
void front_clear(struct front *front);

/* Takes in the next flip, which must be listed. False, with nothing done, if that needs too many
 * states or too much memory. */
bool front_advance(struct front *front);
/* The state of most gain with at least this much room, or NULL. */
const struct state *front_best_with_room(const struct front *front, int64_t room);
/* Makes this state the best packing. The caller then applies further flips, which gain `more`. */
void front_offer(const struct front *front, const struct state *state, int64_t more);
/* Offers the best state that fits, if it is better. front_advance may have put that off. */
void front_offer_fitting(const struct front *front);
