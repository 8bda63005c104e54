/* The best randomized algorithm. GLPK guesses the optimum of its linear program, and the exact
 * simplex method goes on from there. The answer is then checked against the best response to its
 * adversary. */
#include "server/analysis/bound/randomized/randomized.h"

#include "common/base/memory.h"
#include "server/analysis/bound/bound.h"
#include "server/analysis/bound/lp/guess.h"
#include "server/analysis/bound/lp/simplex.h"
#include "server/analysis/bound/numbers.h"
#include "server/analysis/bound/randomized/flows.h"

#include <math.h>

/* Below it, a probability is taken for a rounding error. */
static const double least_probability = 1e-12;

/* By node: what a unit of gain on the member that ends there adds to the expected share, times
 * `scale`. Members whose optimum is 0 add to `unearned` whatever is packed. */
static mpz_t *prices_new(const struct answer *answer, mpz_ptr scale, mpq_ptr unearned)
{
    const struct graph *graph = answer->graph;
    size_t nodes = graph->tree->node_count;
    mpq_t *prices = rationals_new(nodes);
    for (size_t node = 0; node < nodes; node++) {
        mpq_set_z(prices[node], graph->stages[node].optimum);
        if (mpq_sgn(prices[node]) == 0)
            mpq_add(unearned, unearned, answer->adversary[node]);
        else
            mpq_div(prices[node], answer->adversary[node], prices[node]);
    }
    mpz_t *scaled = integers_from_rationals(prices, nodes, scale);
    rationals_free(prices, nodes);
    return scaled;
}

/* Adds to each position of the node's parent the most that its choices yield. */
static void add_best_choices(const struct graph *graph, size_t node, mpz_srcptr price,
                             mpz_t *yields)
{
    INTEGERS(best, yield);
    struct range positions = graph_positions_before(graph, node);
    for (size_t position = positions.first; position < positions.end; position++) {
        struct range choices = graph_choices_from(graph, node, position);
        mpz_set_ui(best, 0);
        for (size_t i = choices.first; i < choices.end; i++) {
            mpz_set(yield, yields[graph->choices[i].to]);
            mpz_addmul(yield, graph->choices[i].gain, price);
            if (mpz_cmp(yield, best) > 0)
                mpz_swap(best, yield);
        }
        mpz_add(yields[position], yields[position], best);
    }
}

static void find_best_response(const struct answer *answer, mpq_ptr share)
{
    const struct graph *graph = answer->graph;
    INTEGERS(scale);
    RATIONALS(unearned);
    mpz_t *prices = prices_new(answer, scale, unearned),
          *yields = integers_new(graph->position_count);
    for (size_t node = graph->tree->node_count - 1; node > ROOT; node--) {
        size_t parent = graph->tree->nodes[node].parent;
        add_best_choices(graph, node, prices[node], yields);
        mpz_add(prices[parent], prices[parent], prices[node]);
    }
    set_quotient(share, yields[0], scale);
    mpq_add(share, share, unearned);
    integers_free(prices, graph->tree->node_count);
    integers_free(yields, graph->position_count);
}

bool answer_is_proven(const struct answer *answer)
{
    RATIONALS(total, response);
    bool negative = false;
    for (size_t node = 0; node < answer->graph->tree->node_count; node++) {
        negative = negative || mpq_sgn(answer->adversary[node]) < 0;
        mpq_add(total, total, answer->adversary[node]);
    }
    find_best_response(answer, response);
    return !negative && mpq_cmp_ui(total, 1, 1) == 0 && mpq_equal(response, answer->share);
}

struct answer *bound_best_randomized(const struct graph *graph, const struct limits *limits,
                                     struct error *error)
{
    struct lp *lp = flows_lp_new(graph, limits, error);
    if (!lp)
        return NULL;
    struct basis *basis = flows_greedy_basis_new(graph, lp);
    guess_optimum(basis, limits->deadline);
    struct answer *answer =
        simplex_optimize(basis, limits, error) ? flows_answer_new(graph, basis) : NULL;
    basis_free(basis);
    lp_free(lp);
    if (!answer || answer_is_proven(answer))
        return answer;
    answer_free(answer);
    error_format(error, ERROR_FAILED, "the strategy and the adversary disagree, which is a bug");
    return NULL;
}

double *rough_adversary_new(const struct graph *graph, const struct limits *limits)
{
    struct lp *lp = flows_lp_new(graph, limits, &(struct error){0});
    if (!lp)
        return NULL;
    struct basis *basis = flows_greedy_basis_new(graph, lp);
    SCOPED_MEMORY double *profits = guess_profits_new(basis, limits->deadline);
    double *adversary = memory_new(graph->tree->node_count, sizeof *adversary);
    for (size_t node = ROOT + 1; node < graph->tree->node_count; node++)
        if (graph->tree->nodes[node].is_end && -profits[node] > least_probability)
            adversary[node] = fmin(-profits[node], 1);
    basis_free(basis);
    lp_free(lp);
    return adversary;
}
