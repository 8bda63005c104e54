/* An even mix of k strategies is one player with k knapsacks, who is paid their mean. This decides
 * whether k knapsacks can together gain k times a share of the optimum on every member.
 *
 * Branches of the tree are played apart, so all that matters before a node is the tally of the
 * positions and the gain so far. The gain that a tally needs is the least, over the moves, of the
 * most that any child then needs. Alpha-beta search finds it. */
#include "server/analysis/bound/bound.h"

#include "common/base/memory.h"
#include "common/instance/number.h"
#include "server/analysis/bound/demand.h"
#include "server/analysis/bound/numbers.h"
#include "server/analysis/bound/optimizer.h"
#include "server/analysis/bound/random_bits/memo.h"
#include "server/analysis/bound/random_bits/moves.h"
#include "server/analysis/bound/random_bits/tails.h"
#include "server/analysis/bound/randomized/randomized.h"

enum {
    STEPS_BETWEEN_CLOCKS = 1024,
    LEAST_STEPS_OF_AN_LP = 2000,
    SQUARED_STATES_PER_STEP = 16,
};

/* The work at one node. A tree may be too deep for recursion, so these are the search's stack. */
struct visit {
    /* The need is the least gain before this node with which the share can be reached below it. As
     * in alpha-beta search, it must be exact only if it is above `low` and at most `high`. */
    mpz_t low, high;
    mpz_t need; /* the least found so far, or high + 1 */
    struct moves moves;

    /* Of the move being tried. */
    struct tally after;
    mpz_t gain;
    mpz_t worst;   /* the most that the node itself and the children so far need after it */
    size_t *child; /* the link to the child whose turn it is; NULL between moves */

    /* As in the tree, but a child that refutes a move is moved to the front. */
    size_t first_child, next_sibling;
};

/* One search serves many shares, and keeps its order of children between them. */
struct mix_search {
    const struct graph *graph;
    const struct limits *limits;
    uint64_t knapsacks;
    struct tails *tails;
    struct cuts *cuts;
    struct visit *visits;
    mpz_t credit; /* counts as gained from the start, so that fees never bring a gain below 0 */
    mpz_t scratch;
    bool has_asked_adversary;

    /* Of the question under way. */
    size_t steps;
    double share; /* summed over the knapsacks */
    mpz_t *targets;
    struct memo *memo;
};

static struct mix_search *mix_search_new(const struct graph *graph, uint64_t knapsacks,
                                         const struct limits *limits)
{
    const struct tree *tree = graph->tree;
    struct mix_search *search = memory_new(1, sizeof *search);
    *search = (struct mix_search){.graph = graph,
                                  .limits = limits,
                                  .knapsacks = knapsacks,
                                  .tails = tails_new(graph),
                                  .cuts = cuts_new(graph, NULL),
                                  .visits = memory_new(tree->node_count, sizeof(struct visit))};
    mpz_inits(search->credit, search->scratch, NULL);
    mpz_mul_ui(search->credit, graph->debt, knapsacks);
    for (size_t node = 0; node < tree->node_count; node++) {
        struct visit *visit = &search->visits[node];
        mpz_inits(visit->low, visit->high, visit->need, visit->gain, visit->worst, NULL);
        visit->moves = (struct moves){.graph = graph, .cuts = &search->cuts[node], .node = node};
        visit->first_child = tree->nodes[node].first_child;
        visit->next_sibling = tree->nodes[node].next_sibling;
    }
    mpz_set(search->visits[ROOT].low, search->credit);
    tally_add(&search->visits[ROOT].after, 0, knapsacks);
    return search;
}

static void mix_search_free(struct mix_search *search)
{
    for (size_t node = 0; node < search->graph->tree->node_count; node++) {
        struct visit *visit = &search->visits[node];
        mpz_clears(visit->low, visit->high, visit->need, visit->gain, visit->worst, NULL);
        moves_clear(&visit->moves);
        tally_clear(&visit->after);
    }
    free(search->visits);
    cuts_free(search->cuts, search->graph);
    tails_free(search->tails);
    mpz_clears(search->credit, search->scratch, NULL);
    free(search);
}

static struct visit *parent_of(const struct mix_search *search, size_t node)
{
    return &search->visits[search->graph->tree->nodes[node].parent];
}

static void require_less_need(struct mix_search *search, struct visit *visit)
{
    mpz_sub_ui(search->scratch, visit->need, 1);
    mpz_sub(search->scratch, search->scratch, search->credit);
    moves_require(&visit->moves, search->share, search->scratch);
}

static void begin(struct mix_search *search, size_t node)
{
    struct visit *visit = &search->visits[node];
    mpz_add_ui(visit->need, visit->high, 1);
    visit->child = NULL;
    moves_start(&visit->moves, &parent_of(search, node)->after);
    require_less_need(search, visit);
}

static void settle_tail(struct mix_search *search, size_t node)
{
    const struct tally *before = &parent_of(search, node)->after;
    mpz_ptr need = search->visits[node].need;
    mpz_set(need, search->targets[tails_end(search->tails, node)]);
    for (size_t i = 0; i < before->length; i++)
        mpz_submul_ui(need, tails_gain(search->tails, node, before->entries[i].position),
                      before->entries[i].knapsacks);
}

static void set_most_gain(mpz_ptr gain, const struct mix_search *search, const struct tally *tally)
{
    const struct graph *graph = search->graph;
    mpz_set(gain, search->credit);
    for (size_t i = 0; i < tally->length; i++)
        mpz_addmul_ui(gain, graph->positions[tally->entries[i].position].best,
                      tally->entries[i].knapsacks);
}

/* Whether the memo settles the need. */
static bool recall(struct mix_search *search, size_t node)
{
    struct visit *visit = &search->visits[node];
    const struct tally *before = &parent_of(search, node)->after;
    const struct known *known = memo_find(search->memo, node, before);
    if (!known)
        return false;
    if (mpz_cmp(known->lower, visit->low) > 0)
        mpz_set(visit->low, known->lower);
    bool enough = mpz_sgn(known->upper) >= 0 && mpz_cmp(known->upper, visit->low) <= 0;
    if (enough || mpz_cmp(known->lower, visit->high) > 0) {
        mpz_set(visit->need, enough ? known->upper : known->lower);
        return true;
    }
    /* This tally failed before with less gain. So that it is not searched again for each gain that
     * it can have, this visit covers the largest. */
    if (mpz_sgn(known->lower) > 0)
        set_most_gain(visit->high, search, before);
    return false;
}

static void remember(struct mix_search *search, size_t node)
{
    const struct visit *visit = &search->visits[node];
    struct known *known = memo_enter(search->memo, node, &parent_of(search, node)->after);
    if (mpz_cmp(visit->need, visit->high) <= 0)
        mpz_set(known->upper, visit->need);
    if (mpz_cmp(visit->need, visit->low) > 0)
        mpz_set(known->lower, visit->need);
}

/* True if the child must be searched. Otherwise its need is set already. */
static bool enter(struct mix_search *search, size_t child)
{
    if (tails_end(search->tails, child) != ROOT) {
        settle_tail(search, child);
        return false;
    }
    struct visit *visit = &search->visits[child], *parent = parent_of(search, child);
    mpz_add(visit->low, parent->low, parent->gain);
    if (mpz_cmp(parent->worst, visit->low) > 0)
        mpz_set(visit->low, parent->worst);
    mpz_add(visit->high, parent->need, parent->gain);
    mpz_sub_ui(visit->high, visit->high, 1);
    if (recall(search, child))
        return false;
    begin(search, child);
    return true;
}

/* Whether the move being tried may still lower the need. */
static bool is_promising(struct mix_search *search, const struct visit *visit)
{
    mpz_sub(search->scratch, visit->worst, visit->gain);
    return mpz_cmp(search->scratch, visit->need) < 0;
}

/* Hands the child's need to its parent. */
static void leave(struct mix_search *search, size_t child)
{
    struct visit *visit = &search->visits[child], *parent = parent_of(search, child);
    if (mpz_cmp(visit->need, parent->worst) > 0)
        mpz_set(parent->worst, visit->need);
    if (is_promising(search, parent)) {
        parent->child = &visit->next_sibling;
        return;
    }
    *parent->child = visit->next_sibling;
    visit->next_sibling = parent->first_child;
    parent->first_child = child;
    parent->child = NULL;
}

/* False when there are no more moves. */
static bool try_next_move(struct mix_search *search, size_t node)
{
    struct visit *visit = &search->visits[node];
    enum progress progress = moves_next(&visit->moves);
    if (progress == MOVE_READY) {
        moves_outcome(&visit->moves, &visit->after, visit->gain);
        mpz_set(visit->worst, search->targets[node]);
        if (is_promising(search, visit))
            visit->child = &visit->first_child;
    }
    return progress != MOVES_OVER;
}

/* For a move that no child refuted. False when the need is low enough. */
static bool accept_move(struct mix_search *search, struct visit *visit)
{
    mpz_sub(visit->need, visit->worst, visit->gain);
    if (mpz_sgn(visit->need) < 0)
        mpz_set_ui(visit->need, 0);
    visit->child = NULL;
    require_less_need(search, visit);
    return mpz_cmp(visit->need, visit->low) > 0;
}

/* About how many steps of this search take as long as the randomized game's linear program. */
static size_t steps_of_an_lp(const struct graph *graph)
{
    return LEAST_STEPS_OF_AN_LP + graph->state_count * graph->state_count / SQUARED_STATES_PER_STEP;
}

/* The randomized game's adversary makes a strong cut, but most searches end in less time than it
 * takes to find. So it is called for only in a long search. If a limit stops it, the old cuts stay.
 */
static void strengthen_cuts(struct mix_search *search)
{
    search->has_asked_adversary = true;
    double *adversary = rough_adversary_new(search->graph, search->limits);
    if (!adversary)
        return;
    cuts_free(search->cuts, search->graph);
    search->cuts = cuts_new(search->graph, adversary);
    free(adversary);
    for (size_t node = 0; node < search->graph->tree->node_count; node++)
        moves_reset(&search->visits[node].moves, &search->cuts[node]);
}

/* Finds the need of a node that is no tail. Where that is at most `low`, the visit is left at the
 * move that shows it. False when the time is up. */
static bool find_need(struct mix_search *search, size_t top, struct error *error)
{
    begin(search, top);
    size_t node = top;
    while (search->steps++ % STEPS_BETWEEN_CLOCKS != 0 ||
           limits_allow_time(search->limits, error)) {
        if (!search->has_asked_adversary && search->steps == steps_of_an_lp(search->graph)) {
            strengthen_cuts(search);
            begin(search, node = top);
        }
        struct visit *visit = &search->visits[node];
        size_t child = visit->child ? *visit->child : ROOT;
        if (child != ROOT) {
            if (enter(search, child))
                node = child;
            else
                leave(search, child);
        } else if (!(visit->child ? accept_move(search, visit) : try_next_move(search, node))) {
            if (node == top)
                return true;
            remember(search, node);
            leave(search, node);
            node = search->graph->tree->nodes[node].parent;
        }
    }
    return false;
}

static void follow_tail(struct mix_search *search, size_t node, mpz_t *flow)
{
    const struct tally *before = &parent_of(search, node)->after;
    struct tally *after = &search->visits[node].after;
    after->length = 0;
    for (size_t i = 0; i < before->length; i++) {
        size_t choice = tails_choice(search->tails, node, before->entries[i].position);
        mpz_set_ui(flow[choice], before->entries[i].knapsacks);
        tally_add(after, search->graph->choices[choice].to, before->entries[i].knapsacks);
    }
}

/* From the root down, finds a move at each node that reaches the share after the moves above it,
 * and adds it to the flow. If a child of the root has one, so have all nodes below. False when the
 * time is up. */
static bool find_flow(struct mix_search *search, mpz_t *flow, bool *found, struct error *error)
{
    *found = true;
    for (size_t node = ROOT + 1; *found && node < search->graph->tree->node_count; node++) {
        if (tails_end(search->tails, node) != ROOT) {
            follow_tail(search, node, flow);
            continue;
        }
        struct visit *visit = &search->visits[node], *parent = parent_of(search, node);
        mpz_add(visit->low, parent->low, parent->gain);
        mpz_set(visit->high, visit->low);
        if (!find_need(search, node, error))
            return false;
        *found = mpz_cmp(visit->need, visit->low) <= 0;
        for (size_t i = 0; i < visit->moves.length; i++)
            mpz_set_ui(flow[visit->moves.batches[i].choice], visit->moves.batches[i].knapsacks);
    }
    return true;
}

static bool mix_search_run(void *context, mpq_srcptr share, bool strictly, struct answer **answer,
                           struct error *error)
{
    struct mix_search *search = context;
    const struct graph *graph = search->graph;
    RATIONALS(total);
    mpz_t knapsacks;
    mpz_init_set_ui(knapsacks, search->knapsacks);
    number_times(total, knapsacks, share);
    search->steps = 0;
    search->share = number_to_double(total);
    search->targets = demand_targets_new(graph, total, strictly, search->credit);
    search->memo = memo_new(search->limits->max_states);

    mpz_t *flow = integers_new(graph->choice_count);
    bool found = false;
    bool ok = limits_allow_time(search->limits, error) && find_flow(search, flow, &found, error);
    *answer = ok && found ? answer_from_flow(graph, flow, knapsacks) : NULL;

    integers_free(flow, graph->choice_count);
    memo_free(search->memo);
    integers_free(search->targets, graph->tree->node_count);
    mpz_clear(knapsacks);
    return ok;
}

struct answer *bound_best_even_mix(const struct graph *graph, unsigned bits,
                                   const struct limits *limits, struct error *error)
{
    struct mix_search *search = mix_search_new(graph, UINT64_C(1) << bits, limits);
    struct optimizer optimizer = {.search = mix_search_run, .context = search, .error = error};
    optimizer_raise_share(&optimizer);
    mix_search_free(search);
    return optimizer_conclude(&optimizer);
}
