#include "server/analysis/bound/random_bits/cuts.h"

#include "common/base/least.h"
#include "common/base/memory.h"
#include "server/analysis/bound/numbers.h"

#include <math.h>

enum {
    MOST_CUTS = 64,        /* at a node */
    MOST_YIELDS = 1 << 23, /* in all */
};

/* What a node's cut is made from: a cut of one of its children. If `child` is the node itself, it
 * is the member that ends there. */
struct source {
    size_t child, cut;
};

struct cutter {
    const struct graph *graph;
    struct cuts *all;
    size_t most;
    /* By node: how likely the adversary ends there, and passes through. Where it passes, the first
     * cut is its distribution from there on. */
    double *ending, *passing;
};

static bool has_own_cut(const struct graph *graph, size_t node)
{
    return graph->tree->nodes[node].is_end && mpz_sgn(graph->stages[node].optimum) > 0;
}

/* It takes each child's first cut, then each one's second, and so on, which favours short members.
 */
static size_t pick_sources(const struct cutter *cutter, size_t node, struct source *sources)
{
    const struct node *nodes = cutter->graph->tree->nodes;
    size_t count = 0;
    if (has_own_cut(cutter->graph, node))
        sources[count++] = (struct source){node, 0};
    for (size_t turn = 0; turn < cutter->most; turn++)
        for (size_t child = nodes[node].first_child; child != ROOT && count < cutter->most;
             child = nodes[child].next_sibling) {
            size_t cut = turn + (cutter->passing[child] > 0);
            if (cut < cutter->all[child].count)
                sources[count++] = (struct source){child, cut};
        }
    return count;
}

/* Gives the source this probability in a cut. The gains at the node itself come later. */
static void add_source(const struct cutter *cutter, size_t node, size_t cut, struct source source,
                       double probability)
{
    const struct graph *graph = cutter->graph;
    const struct stage *stage = &graph->stages[node];
    struct cuts *cuts = &cutter->all[node], *below = &cutter->all[source.child];
    if (source.child == node) {
        cuts->weights[cut] += probability;
        return;
    }
    cuts->weights[cut] += probability * below->weights[source.cut] *
                          rough_quotient(stage->optimum, graph->stages[source.child].optimum);
    for (size_t i = stage->choices.first; i < stage->choices.end; i++) {
        struct range next = graph_choices_from(graph, source.child, graph->choices[i].to);
        cuts->yields[(i - stage->choices.first) * cuts->count + cut] +=
            probability * cuts_best_yields(below, next.end - 1)[source.cut];
    }
}

static void add_adversary(const struct cutter *cutter, size_t node)
{
    const struct node *nodes = cutter->graph->tree->nodes;
    double whole = cutter->passing[node];
    add_source(cutter, node, 0, (struct source){node, 0}, cutter->ending[node] / whole);
    for (size_t child = nodes[node].first_child; child != ROOT; child = nodes[child].next_sibling)
        if (cutter->passing[child] > 0)
            add_source(cutter, node, 0, (struct source){child, 0}, cutter->passing[child] / whole);
}

static void add_gains(struct cuts *cuts, const struct graph *graph, const struct stage *stage)
{
    for (size_t i = stage->choices.first, at = 0; i < stage->choices.end; i++) {
        const struct choice *choice = &graph->choices[i];
        bool same_state = i > stage->choices.first && choice[-1].from == choice->from;
        double gain = rough_quotient(choice->gain, stage->optimum);
        for (size_t cut = 0; cut < cuts->count; cut++, at++) {
            double yield = cuts->yields[at] += cuts->weights[cut] * gain;
            cuts->best_yields[at] =
                same_state ? fmax(yield, cuts->best_yields[at - cuts->count]) : yield;
        }
    }
}

static void cut_node(const struct cutter *cutter, size_t node)
{
    const struct graph *graph = cutter->graph;
    struct range choices = graph->stages[node].choices;
    struct source sources[MOST_CUTS];
    size_t first = cutter->passing[node] > 0, count = first + pick_sources(cutter, node, sources);
    size_t yields = count * (choices.end - choices.first);
    cutter->all[node] = (struct cuts){
        .count = count,
        .first_choice = choices.first,
        /* A test sums a few terms for each node below and each choice taken, each good to 2^-52. */
        .rounding = ldexp((double)(graph->tree->node_count + graph->choice_count), -48),
        .weights = memory_new(count, sizeof(double)),
        .yields = memory_new(yields, sizeof(double)),
        .best_yields = memory_new(yields, sizeof(double)),
    };
    if (first > 0)
        add_adversary(cutter, node);
    for (size_t cut = first; cut < count; cut++)
        add_source(cutter, node, cut, sources[cut - first], 1);
    add_gains(&cutter->all[node], graph, &graph->stages[node]);
}

struct cuts *cuts_new(const struct graph *graph, const double *adversary)
{
    size_t nodes = graph->tree->node_count, affordable = MOST_YIELDS / graph->choice_count + 1;
    struct cutter cutter = {.graph = graph,
                            .all = memory_new(nodes, sizeof(struct cuts)),
                            .most = least(affordable, MOST_CUTS),
                            .ending = memory_new(nodes, sizeof(double)),
                            .passing = memory_new(nodes, sizeof(double))};
    for (size_t node = nodes - 1; node > ROOT; node--) {
        if (adversary && has_own_cut(graph, node))
            cutter.ending[node] = adversary[node];
        cutter.passing[node] += cutter.ending[node];
        cutter.passing[graph->tree->nodes[node].parent] += cutter.passing[node];
        cut_node(&cutter, node);
    }
    free(cutter.ending);
    free(cutter.passing);
    return cutter.all;
}

void cuts_free(struct cuts *cuts, const struct graph *graph)
{
    for (size_t node = 0; node < graph->tree->node_count; node++) {
        free(cuts[node].weights);
        free(cuts[node].yields);
        free(cuts[node].best_yields);
    }
    free(cuts);
}
