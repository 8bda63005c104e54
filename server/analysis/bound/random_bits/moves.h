/* A move gives each knapsack a choice at a node. This lists the moves that pass the node's cuts,
 * the greediest first. Knapsacks in one position are alike, so only their numbers are told apart.
 */
#pragma once

#include "server/analysis/bound/random_bits/cuts.h"
#include "server/analysis/bound/random_bits/tally.h"

/* Some knapsacks of one position that take the same choice. */
struct batch {
    size_t choice;
    uint64_t knapsacks;
    size_t entry;       /* of their position in the tally */
    size_t last_choice; /* the least greedy one from that position */
    uint64_t waiting;   /* in that position, before this batch */
};

/* It starts zeroed but for the first three members. */
struct moves {
    const struct graph *graph;
    const struct cuts *cuts;
    size_t node;

    const struct tally *before;
    struct batch *batches; /* the move */
    size_t length, allocated;
    double *required; /* by cut */
    /* By batch and cut: the yields of the earlier batches, and the best of the later positions. */
    double *others;
    size_t others_allocated;
};

void moves_clear(struct moves *moves);
/* Drops the list, and takes other cuts for the next. */
void moves_reset(struct moves *moves, const struct cuts *cuts);

/* Begins the list anew. The tally must last as long as it is read. */
void moves_start(struct moves *moves, const struct tally *before);

/* Leaves out moves after which the knapsacks cannot reach `share` of the optimum, if they have
 * gained `gain` before. Both are sums over the knapsacks. The gain may fall as the list goes on. */
void moves_require(struct moves *moves, double share, mpz_srcptr gain);

enum progress {
    MOVE_READY,
    MOVE_PENDING, /* ask again: each call is short, so that the caller can watch the time */
    MOVES_OVER,
};

enum progress moves_next(struct moves *moves);

/* The positions that the move leaves, and what it gains. */
void moves_outcome(const struct moves *moves, struct tally *after, mpz_ptr gain);
