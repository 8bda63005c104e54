/* The best that any online algorithm can do on a family, exactly. Each function takes the
 * knapsack graph of a family with at least one member, and gives NULL past a limit.
 *
 * game/ builds that graph. advice/, random_bits/ and randomized/ answer the questions on it, and
 * certificate/ writes their proofs. */
#pragma once

#include "server/analysis/bound/answer.h"

enum {
    BOUND_MAX_BITS = 62,
};

/* The fewest strategies such that each member gets a share, at most 1, from one of them. */
struct answer *bound_fewest_strategies(const struct graph *graph, mpq_srcptr share,
                                       const struct limits *limits, struct error *error);

/* The best share with advice that names one of at most `most` strategies. */
struct answer *bound_best_advised(const struct graph *graph, size_t most,
                                  const struct limits *limits, struct error *error);

/* The best expected share of 2^bits equally likely strategies, which need not differ. */
struct answer *bound_best_even_mix(const struct graph *graph, unsigned bits,
                                   const struct limits *limits, struct error *error);

/* The best expected share of any randomized algorithm, with the adversary's proof. */
struct answer *bound_best_randomized(const struct graph *graph, const struct limits *limits,
                                     struct error *error);
