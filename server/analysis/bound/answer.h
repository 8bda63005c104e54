/* The answer to any of the questions: deterministic strategies, and what they gain together.
 *
 * Inside, a ratio is held as its inverse, the share of the optimum that is gained. That is linear
 * in the gain and never infinite. */
#pragma once

#include "server/analysis/bound/advice/search_log.h"
#include "server/analysis/bound/game/graph.h"

#include <jansson.h>

/* The choices that do something, by rising node. Every other item is declined. */
struct strategy {
    size_t *choices;
    size_t length, allocated;
    mpz_t weight; /* in a mix: its probability times the total weight */
};

/* The arrays are by node, and have meaning where a member ends. */
struct answer {
    const struct graph *graph;
    struct strategy *strategies;
    size_t strategy_count, strategies_allocated;
    size_t *advice;         /* the strategy that the oracle names; NULL for a mix */
    mpq_t *adversary;       /* a distribution that no algorithm does better against, or NULL */
    mpz_t total_weight;     /* 1 where there is advice */
    mpz_t *gains;           /* in the graph's units; for a mix, summed by weight */
    mpq_t share;            /* the least over the members */
    struct search_log *log; /* with advice: of the search that found nothing better */

    /* What refutation_of has made of the log, or why it could not. */
    json_t *refutation;
    struct error refutation_error;
};

/* With no strategies yet. The graph must outlive it. */
struct answer *answer_new(const struct graph *graph);
void answer_free(struct answer *answer);

/* Gives the choice at a state, or NO_CHOICE to decline this item and all that follow. */
typedef size_t policy(void *context, size_t node, struct range choices);

/* Adds the strategy that follows a policy through the tree. The policy is asked once for each
 * state that it reaches. */
struct strategy *answer_add_strategy(struct answer *answer, policy *choose, void *context);

/* Works out `gains` and `share` from the strategies and their advice or weights. */
void answer_evaluate(struct answer *answer);

/* Plays the strategies in the knapsack that judges runs, and fails if that disagrees. */
bool answer_check(const struct answer *answer, struct error *error);

/* The strategies as they play the marked members. Those of a mix that differ only elsewhere become
 * one, and those that advice names only elsewhere are dropped. It has no gains and no adversary. */
struct answer *answer_on_members(const struct answer *answer, const bool *marked);

/* Splits a flow into a mix of strategies, and uses it up. The flow is the weight that takes each
 * choice; what enters a state and takes none of its choices declines the rest. */
struct answer *answer_from_flow(const struct graph *graph, mpz_t *flow, mpz_srcptr total_weight);
