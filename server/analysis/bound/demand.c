#include "server/analysis/bound/demand.h"

#include "common/base/memory.h"
#include "server/analysis/bound/numbers.h"

#include <string.h>

/* Each gain here starts at the graph's debt and not at 0, so that no fee makes it negative. */
struct demand {
    const struct graph *graph;
    mpz_t *targets; /* by node */
    bool *involved; /* by node: it lies on the path of a member of the group */
    mpz_t *needed; /* by position, at involved nodes: the least gain so far that serves the group */
    mpz_t *reached; /* by position: the most gain of a strategy that serves the group, or -1 */
    mpz_t *saved;   /* by position: what was needed before an end was tried */
    mpz_t least, gain;
};

mpz_t *demand_targets_new(const struct graph *graph, mpq_srcptr share, bool strictly,
                          mpz_srcptr credit)
{
    mpz_t *targets = integers_new(graph->tree->node_count);
    for (size_t node = 0; node < graph->tree->node_count; node++) {
        if (!graph->tree->nodes[node].is_end || mpz_sgn(graph->stages[node].optimum) == 0)
            continue;
        mpz_ptr target = targets[node];
        mpz_mul(target, graph->stages[node].optimum, mpq_numref(share));
        mpz_add_ui(target, target, strictly);
        mpz_cdiv_q(target, target, mpq_denref(share));
        mpz_add(target, target, credit);
    }
    return targets;
}

struct demand *demand_new(const struct graph *graph, mpq_srcptr share, bool strictly)
{
    struct demand *demand = memory_new(1, sizeof *demand);
    demand->graph = graph;
    demand->targets = demand_targets_new(graph, share, strictly, graph->debt);
    demand->involved = memory_new(graph->tree->node_count, sizeof(bool));
    demand->needed = integers_new(graph->position_count);
    demand->reached = integers_new(graph->position_count);
    demand->saved = integers_new(graph->position_count);
    mpz_set(demand->reached[0], graph->debt);
    mpz_inits(demand->least, demand->gain, NULL);
    return demand;
}

void demand_free(struct demand *demand)
{
    integers_free(demand->targets, demand->graph->tree->node_count);
    integers_free(demand->needed, demand->graph->position_count);
    integers_free(demand->reached, demand->graph->position_count);
    integers_free(demand->saved, demand->graph->position_count);
    mpz_clears(demand->least, demand->gain, NULL);
    free(demand->involved);
    free(demand);
}

/* The choice at a state that needs the least gain before it, which is left in `least`. */
static size_t least_needy(struct demand *demand, struct range choices)
{
    size_t best = choices.first;
    for (size_t i = choices.first; i < choices.end; i++) {
        const struct choice *choice = &demand->graph->choices[i];
        mpz_sub(demand->gain, demand->needed[choice->to], choice->gain);
        if (i == choices.first || mpz_cmp(demand->gain, demand->least) <= 0) {
            mpz_swap(demand->least, demand->gain);
            best = i;
        }
    }
    return best;
}

static void pass_up(struct demand *demand, size_t node)
{
    const struct graph *graph = demand->graph;
    struct range all = graph->stages[node].choices;
    for (struct range run = {all.first, all.first}; run.first < all.end; run.first = run.end) {
        size_t from = graph->choices[run.first].from;
        while (run.end < all.end && graph->choices[run.end].from == from)
            run.end++;
        least_needy(demand, run);
        if (mpz_cmp(demand->least, demand->needed[from]) > 0)
            mpz_swap(demand->needed[from], demand->least);
    }
}

bool demand_impose(struct demand *demand, const size_t *groups, size_t group)
{
    const struct graph *graph = demand->graph;
    const struct tree *tree = graph->tree;
    memset(demand->involved, false, tree->node_count);
    for (size_t node = tree->node_count; node-- > 0;) {
        bool in_group = tree->nodes[node].is_end && groups[node] == group;
        if (!in_group && !demand->involved[node])
            continue;
        demand->involved[node] = demand->involved[tree->nodes[node].parent] = true;
        struct range positions = graph->stages[node].positions;
        for (size_t position = positions.first; position < positions.end; position++)
            mpz_set(demand->needed[position], demand->targets[in_group ? node : ROOT]);
    }
    for (size_t node = tree->node_count - 1; node > ROOT; node--)
        if (demand->involved[node])
            pass_up(demand, node);
    return mpz_cmp(demand->needed[0], graph->debt) <= 0;
}

static bool pass_down(struct demand *demand, size_t node)
{
    const struct stage *stage = &demand->graph->stages[node];
    for (size_t position = stage->positions.first; position < stage->positions.end; position++)
        mpz_set_si(demand->reached[position], -1);
    for (size_t i = stage->choices.first; i < stage->choices.end; i++) {
        const struct choice *choice = &demand->graph->choices[i];
        if (mpz_sgn(demand->reached[choice->from]) < 0)
            continue;
        mpz_add(demand->gain, demand->reached[choice->from], choice->gain);
        if (mpz_cmp(demand->gain, demand->reached[choice->to]) > 0 &&
            (!demand->involved[node] || mpz_cmp(demand->gain, demand->needed[choice->to]) >= 0))
            mpz_swap(demand->reached[choice->to], demand->gain);
    }
    for (size_t position = stage->positions.first; position < stage->positions.end; position++)
        if (mpz_cmp(demand->reached[position], demand->targets[node]) >= 0)
            return true;
    return false;
}

void demand_sift_joiners(struct demand *demand, bool *joins)
{
    const struct tree *tree = demand->graph->tree;
    for (size_t node = tree->node_count - 1; node > ROOT; node--)
        joins[tree->nodes[node].parent] |= joins[node];
    for (size_t node = ROOT + 1; node < tree->node_count; node++)
        joins[node] = joins[node] && pass_down(demand, node);
}

/* Keeps what the node needs, to go back to, and raises it to at least `least`. */
static void save_and_raise(struct demand *demand, size_t node, mpz_srcptr least)
{
    struct range positions = demand->graph->stages[node].positions;
    for (size_t position = positions.first; position < positions.end; position++) {
        if (!demand->involved[node])
            mpz_set_ui(demand->needed[position], 0);
        mpz_set(demand->saved[position], demand->needed[position]);
        if (mpz_cmp(least, demand->needed[position]) > 0)
            mpz_set(demand->needed[position], least);
    }
    demand->involved[node] = true;
}

static bool has_risen(const struct demand *demand, size_t node)
{
    struct range positions = demand->graph->stages[node].positions;
    for (size_t position = positions.first; position < positions.end; position++)
        if (mpz_cmp(demand->needed[position], demand->saved[position]) != 0)
            return true;
    return false;
}

bool demand_admit(struct demand *demand, size_t end)
{
    const struct graph *graph = demand->graph;
    const struct node *nodes = graph->tree->nodes;
    save_and_raise(demand, end, demand->targets[end]);
    for (size_t node = end; node != ROOT && has_risen(demand, node); node = nodes[node].parent) {
        save_and_raise(demand, nodes[node].parent, demand->targets[ROOT]);
        pass_up(demand, node);
    }
    if (mpz_cmp(demand->needed[0], graph->debt) <= 0)
        return true;
    mpz_set_ui(demand->needed[0], 0);
    for (size_t node = end; node != ROOT; node = nodes[node].parent)
        for (size_t position = graph->stages[node].positions.first;
             position < graph->stages[node].positions.end; position++)
            mpz_swap(demand->needed[position], demand->saved[position]);
    return false;
}

size_t demand_policy(void *context, size_t node, struct range choices)
{
    struct demand *demand = context;
    return demand->involved[node] ? least_needy(demand, choices) : NO_CHOICE;
}
