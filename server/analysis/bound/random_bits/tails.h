/* A tail is a node through which just one member runs, equal members aside. From there on the
 * player knows the instance, so each knapsack is best packed on its own, with no search. */
#pragma once

#include "server/analysis/bound/game/graph.h"

struct tails;

struct tails *tails_new(const struct graph *graph);
void tails_free(struct tails *tails);

/* Where the one member ends, or ROOT for a node that is no tail. */
size_t tails_end(const struct tails *tails, size_t node);

/* For a tail and a position of its parent: the best choice, and all that it and later ones gain. */
size_t tails_choice(const struct tails *tails, size_t node, size_t position);
mpz_srcptr tails_gain(const struct tails *tails, size_t node, size_t position);
