/* Quick tests that rule out moves. A cut at a node is one member that passes through it, or a
 * distribution over such members. The knapsacks together must reach their share of its optimum. A
 * knapsack's yield is the most that it could add if it knew the cut, so a move whose yields sum to
 * less than the share must fail.
 *
 * The numbers are doubles, and shares of an optimum, so that they lie in [-1, 1] however the values
 * grow. They only filter: a move that falls short by less than `rounding` is tried exactly. */
#pragma once

#include "server/analysis/bound/game/graph.h"

/* Those of one node. */
struct cuts {
    size_t count, first_choice;
    double rounding; /* for each knapsack */
    double *weights; /* by cut: what a gain of the node's own optimum adds to the share */
    /* By choice and cut: the most that a knapsack adds from this choice on, and the greatest such
     * yield of this and the earlier choices of the same state. */
    double *yields, *best_yields;
};

/* An array by node. `adversary` is NULL, or any weights of the ends, by node. */
struct cuts *cuts_new(const struct graph *graph, const double *adversary);
void cuts_free(struct cuts *cuts, const struct graph *graph);

static inline const double *cuts_yields(const struct cuts *cuts, size_t choice)
{
    return cuts->yields + (choice - cuts->first_choice) * cuts->count;
}

static inline const double *cuts_best_yields(const struct cuts *cuts, size_t choice)
{
    return cuts->best_yields + (choice - cuts->first_choice) * cuts->count;
}
