/* Plays choices of a graph in the knapsack that also judges runs. So what `bound` reports holds
 * under the same rules as a run, whatever shortcuts built the graph. */
#pragma once

#include "server/analysis/bound/game/graph.h"

/* Checks that a strategy's choices, listed by rising node, are legal and gain what the graph says.
 * `checked` is by choice, and spares those that an earlier call has played. */
bool play_strategy(const struct graph *graph, const size_t *choices, size_t length, bool *checked,
                   struct error *error);

/* Adds an optimal packing of the node's prefix to an empty one. */
bool play_optimum(const struct graph *graph, size_t node, struct packing *packing,
                  struct error *error);
