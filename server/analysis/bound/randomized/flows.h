/* The randomized game as a linear program. Expected gains are linear in the probabilities of the
 * choices, and those form a flow through the states.
 *
 *     maximize t, subject to, for each state:  the flow out <= the flow in
 *     and for each node v with parent p:       g(v) <= ρ(v) g(p) + Σ flow * gain / optimum(v)
 *
 * Here g is the expected share of a prefix's optimum, and ρ(v) = optimum(p) / optimum(v). Where a
 * member ends, g(v) = t + s(v), and elsewhere s(v), with s >= 0. Where the optimum is 0, g <= 1.
 * So a column has few terms, and every coefficient lies in [-1, 1] however the values grow. */
#pragma once

#include "server/analysis/bound/answer.h"
#include "server/analysis/bound/lp/simplex.h"

/* Gives NULL past a limit. */
struct lp *flows_lp_new(const struct graph *graph, const struct limits *limits,
                        struct error *error);

/* A feasible basis that saves most pivots: the strategy that packs all that fits. */
struct basis *flows_greedy_basis_new(const struct graph *graph, const struct lp *lp);

/* The strategies and the adversary of an optimal basis. */
struct answer *flows_answer_new(const struct graph *graph, const struct basis *basis);
