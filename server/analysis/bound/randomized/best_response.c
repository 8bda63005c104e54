#include "server/analysis/bound/randomized/best_response.h"

#include "server/analysis/bound/numbers.h"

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
    mpz_t best, yield;
    mpz_inits(best, yield, NULL);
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
    mpz_clears(best, yield, NULL);
}

static void find_best_response(const struct answer *answer, mpq_ptr share)
{
    const struct graph *graph = answer->graph;
    mpz_t scale;
    mpq_t unearned;
    mpz_init(scale);
    mpq_init(unearned);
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
    mpz_clear(scale);
    mpq_clear(unearned);
}

bool answer_is_proven(const struct answer *answer)
{
    mpq_t total, response;
    mpq_inits(total, response, NULL);
    bool negative = false;
    for (size_t node = 0; node < answer->graph->tree->node_count; node++) {
        negative = negative || mpq_sgn(answer->adversary[node]) < 0;
        mpq_add(total, total, answer->adversary[node]);
    }
    find_best_response(answer, response);
    bool proven = !negative && mpq_cmp_ui(total, 1, 1) == 0 && mpq_equal(response, answer->share);
    mpq_clears(total, response, NULL);
    return proven;
}
