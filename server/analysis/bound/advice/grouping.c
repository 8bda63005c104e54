/* The two questions about advice. An algorithm that reads b bits is 2^b deterministic strategies,
 * of which the oracle names one. So the members must be split into that many groups, each of which
 * one strategy serves: it gains the share of the optimum that is asked for on all of them.
 *
 * This generalizes graph colouring, and is searched like it: the member with the fewest groups
 * left goes first. A member that can join none gains weight, and restarts bring heavy members to
 * the front. So the hard members are not refuted anew for each arrangement of the easy ones.
 *
 * Each placement takes a pass over the game, so of a large family only a part, the core, is
 * searched. The other members then join the first group that can take them, and those that none can
 * enlarge the core. */
#include "common/base/least.h"
#include "common/base/memory.h"
#include "server/analysis/bound/bound.h"
#include "server/analysis/bound/demand.h"
#include "server/analysis/bound/optimizer.h"

#include <string.h>

enum {
    FIRST_RESTART = 32,  /* after so many dead ends; each later one after half as many more */
    SMALL_FAMILY = 1000, /* with at most so many ends, all are in the core from the start */
    CORE_GROWTH = 8,     /* the core grows by one part in so many */
};

#define UNPLACED SIZE_MAX

_Static_assert(BOUND_MAX_MEMBERS < UINT16_MAX, "a depth must fit barred_at");

enum result {
    FOUND,
    REFUTED,
    RESTART,
    OUT_OF_TIME,
};

/* A node at which members end. Equal members are one and the same. */
struct end {
    size_t node;
    size_t barred; /* from how many of the open groups */
    size_t weight;
};

/* It keeps its weights and its core from one share to the next. */
struct grouping {
    const struct graph *graph;
    const struct limits *limits;
    struct end *ends;
    size_t end_count;
    size_t most;    /* groups; never more than there are ends */
    size_t core;    /* how many of the first ends are searched */
    size_t *groups; /* by node */
    bool *joins;    /* by node */

    /* Of the search under way. */
    struct demand *demand;
    struct search_log *log;
    struct error *error;
    size_t open; /* groups that are not empty */
    size_t dead_ends_left;
    uint16_t *barred_at; /* by group and end: the depth that barred it, or 0 */
};

/* How many groups the end could join. Empty groups are all alike, and count as one. */
static size_t options(const struct grouping *grouping, const struct end *end)
{
    return grouping->open - end->barred + (grouping->open < grouping->most);
}

/* An end with at most one group left goes first whatever its weight, as it needs no branching. */
static bool more_urgent(const struct grouping *grouping, const struct end *a, const struct end *b)
{
    size_t for_a = options(grouping, a), for_b = options(grouping, b);
    if (for_a != for_b && (for_a <= 1 || for_b <= 1))
        return for_a < for_b;
    return for_a * b->weight < for_b * a->weight;
}

static size_t most_urgent(const struct grouping *grouping)
{
    const struct end *ends = grouping->ends;
    size_t best = UNPLACED;
    for (size_t i = 0; i < grouping->core; i++)
        if (grouping->groups[ends[i].node] == UNPLACED &&
            (best == UNPLACED || more_urgent(grouping, &ends[i], &ends[best])))
            best = i;
    return best;
}

static uint16_t *barred_row(const struct grouping *grouping, size_t group)
{
    return grouping->barred_at + group * grouping->core;
}

static bool is_candidate(const struct grouping *grouping, size_t group, size_t end)
{
    return barred_row(grouping, group)[end] == 0 &&
           grouping->groups[grouping->ends[end].node] == UNPLACED;
}

static void bar_misfits(struct grouping *grouping, size_t group, uint16_t depth)
{
    memset(grouping->joins, false, grouping->graph->tree->node_count);
    for (size_t i = 0; i < grouping->core; i++)
        grouping->joins[grouping->ends[i].node] = is_candidate(grouping, group, i);
    demand_impose(grouping->demand, grouping->groups, group);
    demand_sift_joiners(grouping->demand, grouping->joins);
    for (size_t i = 0; i < grouping->core; i++)
        if (is_candidate(grouping, group, i) && !grouping->joins[grouping->ends[i].node]) {
            barred_row(grouping, group)[i] = depth;
            grouping->ends[i].barred++;
        }
}

static void lift_bars(struct grouping *grouping, size_t group, uint16_t depth)
{
    uint16_t *row = barred_row(grouping, group);
    for (size_t i = 0; i < grouping->core; i++)
        if (row[i] == depth) {
            row[i] = 0;
            grouping->ends[i].barred--;
        }
}

/* Places the ends from the depth-th on. Unless it finds a grouping, it leaves all as it was. */
static enum result place(struct grouping *grouping, uint16_t depth, size_t last_group)
{
    if (depth > grouping->core)
        return FOUND;
    if (!limits_allow_time(grouping->limits, grouping->error))
        return OUT_OF_TIME;
    size_t chosen = most_urgent(grouping), open = grouping->open;
    struct end *end = &grouping->ends[chosen];
    struct search_log *log = grouping->log;
    if (log->length < SEARCH_LOG_MOST)
        *APPEND(log->placements, log->length, log->allocated) =
            (struct placement){end->node, depth, (uint16_t)last_group};
    if (options(grouping, end) == 0) {
        end->weight++;
        return --grouping->dead_ends_left > 0 ? REFUTED : RESTART;
    }

    enum result result = REFUTED;
    for (size_t group = 0; result == REFUTED && group <= open && group < grouping->most; group++) {
        if (barred_row(grouping, group)[chosen] != 0)
            continue;
        grouping->groups[end->node] = group;
        grouping->open = group == open ? open + 1 : open;
        bar_misfits(grouping, group, depth);
        result = place(grouping, (uint16_t)(depth + 1), group);
        lift_bars(grouping, group, depth);
    }
    if (result != FOUND) {
        grouping->groups[end->node] = UNPLACED;
        grouping->open = open;
    }
    return result;
}

static void place_all(struct grouping *grouping, size_t group)
{
    for (size_t i = 0; i < grouping->end_count; i++)
        grouping->groups[grouping->ends[i].node] = group;
}

static enum result place_core(struct grouping *grouping)
{
    place_all(grouping, UNPLACED);
    grouping->open = 0;
    grouping->barred_at = memory_new(grouping->most * grouping->core, sizeof(uint16_t));
    enum result result = RESTART;
    for (size_t allowed = FIRST_RESTART; result == RESTART; allowed += allowed / 2) {
        grouping->dead_ends_left = allowed;
        grouping->log->length = 0;
        result = place(grouping, 1, 0);
    }
    free(grouping->barred_at);
    return result;
}

static size_t next_unplaced(const struct grouping *grouping, size_t from)
{
    while (from < grouping->end_count && grouping->groups[grouping->ends[from].node] != UNPLACED)
        from++;
    return from;
}

static void fill_group(struct grouping *grouping, size_t group)
{
    for (size_t node = 0; node < grouping->graph->tree->node_count; node++)
        grouping->joins[node] = grouping->groups[node] == UNPLACED;
    demand_impose(grouping->demand, grouping->groups, group);
    demand_sift_joiners(grouping->demand, grouping->joins);
    for (size_t i = grouping->core; (i = next_unplaced(grouping, i)) < grouping->end_count; i++) {
        size_t node = grouping->ends[i].node;
        if (grouping->joins[node] && demand_admit(grouping->demand, node))
            grouping->groups[node] = group;
    }
}

/* Gives RESTART if some end finds no group. */
static enum result place_others(struct grouping *grouping)
{
    size_t first = grouping->core;
    for (size_t group = 0; (first = next_unplaced(grouping, first)) < grouping->end_count;
         group++) {
        if (group == grouping->most)
            return RESTART;
        if (!limits_allow_time(grouping->limits, grouping->error))
            return OUT_OF_TIME;
        if (group == grouping->open)
            grouping->groups[grouping->ends[first].node] = grouping->open++;
        fill_group(grouping, group);
    }
    return FOUND;
}

/* The ends that found no group are the first to join the core. It grows geometrically, so that all
 * the tries on the way to a large core cost only a few times the last. */
static void enlarge_core(struct grouping *grouping)
{
    struct end *ends = grouping->ends;
    size_t size = grouping->core + grouping->core / CORE_GROWTH + grouping->most;
    size = least(size, grouping->end_count);
    for (size_t i = grouping->core;
         grouping->core < size && (i = next_unplaced(grouping, i)) < grouping->end_count; i++) {
        struct end unplaced = ends[i];
        ends[i] = ends[grouping->core];
        ends[grouping->core++] = unplaced;
    }
    grouping->core = size;
}

static enum result find_groups(struct grouping *grouping)
{
    place_all(grouping, 0);
    grouping->open = 1;
    if (demand_impose(grouping->demand, grouping->groups, 0))
        return FOUND;
    if (grouping->most == 1)
        return REFUTED;

    enum result result;
    while ((result = place_core(grouping)) == FOUND && (result = place_others(grouping)) == RESTART)
        enlarge_core(grouping);
    return result;
}

/* Strategies are numbered in the order of the first member that each serves. */
static struct answer *answer_from_groups(struct grouping *grouping)
{
    const struct tree *tree = grouping->graph->tree;
    struct answer *answer = answer_new(grouping->graph);
    answer->advice = memory_new(tree->node_count, sizeof(size_t));
    SCOPED_MEMORY size_t *numbers = memory_new(grouping->open, sizeof *numbers);
    for (size_t member = 0; member < tree->member_count; member++) {
        size_t node = tree->members[member].end, group = grouping->groups[node];
        if (numbers[group] == 0) {
            demand_impose(grouping->demand, grouping->groups, group);
            answer_add_strategy(answer, demand_policy, grouping->demand);
            numbers[group] = answer->strategy_count;
        }
        answer->advice[node] = numbers[group] - 1;
    }
    answer_evaluate(answer);
    return answer;
}

static struct search_log *search_log_new(size_t most, mpq_srcptr share, bool strictly)
{
    struct search_log *log = memory_new(1, sizeof *log);
    *log = (struct search_log){.most = most, .strictly = strictly};
    mpq_init(log->share);
    mpq_set(log->share, share);
    return log;
}

/* A share_search. It leaves a log only if it proves that there is no answer. */
static bool try_share(void *context, mpq_srcptr share, bool strictly, struct answer **answer,
                      struct error *error)
{
    struct grouping *grouping = context;
    *answer = NULL;
    if (!limits_allow_time(grouping->limits, error))
        return false;
    grouping->error = error;
    grouping->demand = demand_new(grouping->graph, share, strictly);
    search_log_free(grouping->log);
    grouping->log = search_log_new(grouping->most, share, strictly);
    enum result result = find_groups(grouping);
    if (result != REFUTED) {
        search_log_free(grouping->log);
        grouping->log = NULL;
    }
    if (result == FOUND)
        *answer = answer_from_groups(grouping);
    demand_free(grouping->demand);
    return result != OUT_OF_TIME;
}

static struct grouping grouping_start(const struct graph *graph, size_t most,
                                      const struct limits *limits)
{
    const struct tree *tree = graph->tree;
    struct grouping grouping = {.graph = graph,
                                .limits = limits,
                                .ends = memory_new(tree->member_count, sizeof(struct end)),
                                .groups = memory_new(tree->node_count, sizeof(size_t)),
                                .joins = memory_new(tree->node_count, sizeof(bool))};
    for (size_t node = 0; node < tree->node_count; node++)
        if (tree->nodes[node].is_end)
            grouping.ends[grouping.end_count++] = (struct end){.node = node, .weight = 1};
    grouping.most = least(most, grouping.end_count);
    grouping.core = grouping.end_count <= SMALL_FAMILY ? grouping.end_count : 0;
    return grouping;
}

/* Clears the grouping, and gives the best answer with the log that refutes a better one. Where
 * nothing had to be refuted, that is the trivial log for `most` strategies. */
static struct answer *conclude(struct optimizer *optimizer, struct grouping *grouping, size_t most)
{
    struct answer *answer = optimizer_conclude(optimizer);
    RATIONALS(whole);
    mpq_set_ui(whole, 1, 1);
    if (answer)
        answer->log = grouping->log ? grouping->log : search_log_new(most, whole, true);
    else
        search_log_free(grouping->log);
    free(grouping->ends);
    free(grouping->groups);
    free(grouping->joins);
    return answer;
}

struct answer *bound_fewest_strategies(const struct graph *graph, mpq_srcptr share,
                                       const struct limits *limits, struct error *error)
{
    struct grouping grouping = grouping_start(graph, SIZE_MAX, limits);
    struct optimizer optimizer = {.search = try_share, .context = &grouping, .error = error};
    bool strictly = mpq_sgn(share) == 0;
    while (grouping.most > 0 && optimizer_improve(&optimizer, share, strictly))
        grouping.most = optimizer.best->strategy_count - 1;
    return conclude(&optimizer, &grouping, 1);
}

struct answer *bound_best_advised(const struct graph *graph, size_t most,
                                  const struct limits *limits, struct error *error)
{
    struct grouping grouping = grouping_start(graph, most, limits);
    struct optimizer optimizer = {.search = try_share, .context = &grouping, .error = error};
    optimizer_raise_share(&optimizer);
    return conclude(&optimizer, &grouping, most);
}
