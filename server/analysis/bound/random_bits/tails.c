#include "server/analysis/bound/random_bits/tails.h"

#include "common/base/memory.h"
#include "server/analysis/bound/numbers.h"

struct tails {
    const struct graph *graph;
    size_t *ends;         /* by node */
    size_t *first_states; /* by node: the number of its first state */
    size_t *choices;      /* by state */
    mpz_t *gains;         /* by state */
};

static size_t state_of(const struct tails *tails, size_t node, size_t position)
{
    return tails->first_states[node] + position - graph_positions_before(tails->graph, node).first;
}

static size_t find_end(const struct tails *tails, size_t node)
{
    const struct node *nodes = tails->graph->tree->nodes;
    size_t child = nodes[node].first_child;
    if (child == ROOT)
        return node;
    return nodes[node].is_end || nodes[child].next_sibling != ROOT ? ROOT : tails->ends[child];
}

static void find_best_choices(struct tails *tails, size_t node)
{
    const struct graph *graph = tails->graph;
    size_t child = graph->tree->nodes[node].first_child;
    struct range all = graph->stages[node].choices;
    INTEGERS(gain);
    for (size_t i = all.first; i < all.end; i++) {
        const struct choice *choice = &graph->choices[i];
        size_t state = state_of(tails, node, choice->from);
        mpz_set(gain, choice->gain);
        if (child != ROOT)
            mpz_add(gain, gain, tails_gain(tails, child, choice->to));
        if (mpz_cmp(gain, tails->gains[state]) >= 0) {
            mpz_swap(tails->gains[state], gain);
            tails->choices[state] = i;
        }
    }
}

struct tails *tails_new(const struct graph *graph)
{
    size_t nodes = graph->tree->node_count, states = 0;
    struct tails *tails = memory_new(1, sizeof *tails);
    *tails = (struct tails){.graph = graph,
                            .ends = memory_new(nodes, sizeof(size_t)),
                            .first_states = memory_new(nodes, sizeof(size_t)),
                            .choices = memory_new(graph->state_count, sizeof(size_t)),
                            .gains = integers_new(graph->state_count)};
    for (size_t node = nodes - 1; node > ROOT; node--) {
        struct range positions = graph_positions_before(graph, node);
        tails->first_states[node] = states;
        states += positions.end - positions.first;
        tails->ends[node] = find_end(tails, node);
        if (tails->ends[node] != ROOT)
            find_best_choices(tails, node);
    }
    return tails;
}

void tails_free(struct tails *tails)
{
    free(tails->ends);
    free(tails->first_states);
    free(tails->choices);
    integers_free(tails->gains, tails->graph->state_count);
    free(tails);
}

size_t tails_end(const struct tails *tails, size_t node)
{
    return tails->ends[node];
}

size_t tails_choice(const struct tails *tails, size_t node, size_t position)
{
    return tails->choices[state_of(tails, node, position)];
}

mpz_srcptr tails_gain(const struct tails *tails, size_t node, size_t position)
{
    return tails->gains[state_of(tails, node, position)];
}
