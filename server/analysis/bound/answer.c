#include "server/analysis/bound/answer.h"

#include "common/base/memory.h"
#include "server/analysis/bound/game/play.h"
#include "server/analysis/bound/numbers.h"

#include <string.h>

struct answer *answer_new(const struct graph *graph)
{
    struct answer *answer = memory_new(1, sizeof *answer);
    answer->graph = graph;
    mpz_init_set_ui(answer->total_weight, 1);
    answer->gains = integers_new(graph->tree->node_count);
    mpq_init(answer->share);
    return answer;
}

void answer_free(struct answer *answer)
{
    if (!answer)
        return;
    for (size_t i = 0; i < answer->strategy_count; i++) {
        free(answer->strategies[i].choices);
        mpz_clear(answer->strategies[i].weight);
    }
    free(answer->strategies);
    free(answer->advice);
    search_log_free(answer->log);
    json_decref(answer->refutation);
    rationals_free(answer->adversary, answer->graph->tree->node_count);
    mpz_clear(answer->total_weight);
    integers_free(answer->gains, answer->graph->tree->node_count);
    mpq_clear(answer->share);
    free(answer);
}

static struct strategy *add_empty_strategy(struct answer *answer)
{
    struct strategy *strategy =
        APPEND(answer->strategies, answer->strategy_count, answer->strategies_allocated);
    *strategy = (struct strategy){0};
    mpz_init(strategy->weight);
    return strategy;
}

static void add_choice(struct strategy *strategy, size_t choice)
{
    *APPEND(strategy->choices, strategy->length, strategy->allocated) = choice;
}

struct strategy *answer_add_strategy(struct answer *answer, policy *choose, void *context)
{
    struct strategy *strategy = add_empty_strategy(answer);
    const struct graph *graph = answer->graph;
    SCOPED_MEMORY size_t *positions = memory_new(graph->tree->node_count, sizeof *positions);
    for (size_t node = ROOT + 1; node < graph->tree->node_count; node++) {
        size_t position = positions[graph->tree->nodes[node].parent];
        size_t choice = position == NO_CHOICE
                            ? NO_CHOICE
                            : choose(context, node, graph_choices_from(graph, node, position));
        positions[node] = choice == NO_CHOICE ? NO_CHOICE : graph->choices[choice].to;
        if (choice != NO_CHOICE && !choice_declines(&graph->choices[choice]))
            add_choice(strategy, choice);
    }
    return strategy;
}

static void evaluate_mix(struct answer *answer)
{
    const struct graph *graph = answer->graph;
    for (size_t i = 0; i < answer->strategy_count; i++) {
        const struct strategy *strategy = &answer->strategies[i];
        for (size_t step = 0; step < strategy->length; step++) {
            const struct choice *choice = &graph->choices[strategy->choices[step]];
            mpz_addmul(answer->gains[choice->node], choice->gain, strategy->weight);
        }
    }
    for (size_t node = ROOT + 1; node < graph->tree->node_count; node++)
        mpz_add(answer->gains[node], answer->gains[node],
                answer->gains[graph->tree->nodes[node].parent]);
}

static void evaluate_advised(struct answer *answer, size_t end)
{
    const struct graph *graph = answer->graph;
    const struct strategy *strategy = &answer->strategies[answer->advice[end]];
    for (size_t node = end; node != ROOT; node = graph->tree->nodes[node].parent) {
        size_t choice = graph_choice_at(graph, strategy->choices, strategy->length, node);
        if (choice != NO_CHOICE)
            mpz_add(answer->gains[end], answer->gains[end], graph->choices[choice].gain);
    }
}

void answer_evaluate(struct answer *answer)
{
    const struct graph *graph = answer->graph;
    if (!answer->advice)
        evaluate_mix(answer);
    RATIONALS(share);
    mpq_set_ui(answer->share, 1, 1);
    for (size_t node = 0; node < graph->tree->node_count; node++) {
        if (!graph->tree->nodes[node].is_end || mpz_sgn(graph->stages[node].optimum) == 0)
            continue;
        if (answer->advice)
            evaluate_advised(answer, node);
        mpq_set_num(share, answer->gains[node]);
        mpz_mul(mpq_denref(share), graph->stages[node].optimum, answer->total_weight);
        mpq_canonicalize(share);
        if (mpq_cmp(share, answer->share) < 0)
            mpq_set(answer->share, share);
    }
}

bool answer_check(const struct answer *answer, struct error *error)
{
    bool *checked = memory_new(answer->graph->choice_count, sizeof *checked), ok = true;
    for (size_t i = 0; ok && i < answer->strategy_count; i++)
        ok = play_strategy(answer->graph, answer->strategies[i].choices,
                           answer->strategies[i].length, checked, error);
    free(checked);
    return ok;
}

static bool same_choices(const struct strategy *a, const struct strategy *b)
{
    return a->length == b->length &&
           (a->length == 0 || memcmp(a->choices, b->choices, a->length * sizeof(size_t)) == 0);
}

static struct strategy *find_or_add(struct answer *answer, const struct strategy *wanted)
{
    for (size_t i = 0; i < answer->strategy_count; i++)
        if (same_choices(&answer->strategies[i], wanted))
            return &answer->strategies[i];
    struct strategy *strategy = add_empty_strategy(answer);
    for (size_t step = 0; step < wanted->length; step++)
        add_choice(strategy, wanted->choices[step]);
    return strategy;
}

/* By node: whether it lies on the path of a marked member, which with advice must be one that this
 * strategy serves. */
static bool *paths_new(const struct answer *answer, const bool *marked, size_t strategy)
{
    const struct tree *tree = answer->graph->tree;
    bool *on_path = memory_new(tree->node_count, sizeof *on_path);
    for (size_t i = 0; i < tree->member_count; i++) {
        size_t node = tree->members[i].end;
        if (!marked[i] || (answer->advice && answer->advice[node] != strategy))
            continue;
        for (; !on_path[node]; node = tree->nodes[node].parent)
            on_path[node] = true;
    }
    return on_path;
}

static void take_part(struct strategy *part, const struct answer *answer, size_t strategy,
                      const bool *on_path)
{
    const struct strategy *whole = &answer->strategies[strategy];
    for (size_t step = 0; step < whole->length; step++)
        if (on_path[answer->graph->choices[whole->choices[step]].node])
            add_choice(part, whole->choices[step]);
}

static void narrow_mix(struct answer *narrow, const struct answer *answer, const bool *marked)
{
    SCOPED_MEMORY bool *on_path = paths_new(answer, marked, 0);
    struct strategy part = {0};
    for (size_t i = 0; i < answer->strategy_count; i++, part.length = 0) {
        take_part(&part, answer, i, on_path);
        mpz_ptr weight = find_or_add(narrow, &part)->weight;
        mpz_add(weight, weight, answer->strategies[i].weight);
    }
    free(part.choices);
}

static void narrow_advised(struct answer *narrow, const struct answer *answer, const bool *marked)
{
    const struct tree *tree = answer->graph->tree;
    narrow->advice = memory_new(tree->node_count, sizeof(size_t));
    SCOPED_MEMORY size_t *numbers = memory_new(answer->strategy_count, sizeof *numbers);
    for (size_t i = 0; i < tree->member_count; i++) {
        size_t end = tree->members[i].end, strategy = answer->advice[end];
        if (marked[i] && numbers[strategy] == 0) {
            SCOPED_MEMORY bool *on_path = paths_new(answer, marked, strategy);
            take_part(add_empty_strategy(narrow), answer, strategy, on_path);
            numbers[strategy] = narrow->strategy_count;
        }
        narrow->advice[end] = marked[i] ? numbers[strategy] - 1 : narrow->advice[end];
    }
}

struct answer *answer_on_members(const struct answer *answer, const bool *marked)
{
    struct answer *narrow = answer_new(answer->graph);
    mpz_set(narrow->total_weight, answer->total_weight);
    (answer->advice ? narrow_advised : narrow_mix)(narrow, answer, marked);
    return narrow;
}

struct splitting {
    mpz_t *flow;
    size_t *taken, taken_count;
};

static size_t follow_flow(void *context, size_t node, struct range choices)
{
    (void)node;
    struct splitting *splitting = context;
    for (size_t choice = choices.end; choice-- > choices.first;)
        if (mpz_sgn(splitting->flow[choice]) > 0)
            return splitting->taken[splitting->taken_count++] = choice;
    return NO_CHOICE;
}

/* Each strategy takes all the flow of some choice, or all the weight that is left. */
struct answer *answer_from_flow(const struct graph *graph, mpz_t *flow, mpz_srcptr total_weight)
{
    struct answer *answer = answer_new(graph);
    mpz_set(answer->total_weight, total_weight);
    struct splitting splitting = {flow, memory_new(graph->tree->node_count, sizeof(size_t)), 0};
    INTEGERS(rest);
    for (mpz_set(rest, total_weight); mpz_sgn(rest) > 0; splitting.taken_count = 0) {
        mpz_ptr weight = answer_add_strategy(answer, follow_flow, &splitting)->weight;
        mpz_set(weight, rest);
        for (size_t i = 0; i < splitting.taken_count; i++)
            if (mpz_cmp(flow[splitting.taken[i]], weight) < 0)
                mpz_set(weight, flow[splitting.taken[i]]);
        for (size_t i = 0; i < splitting.taken_count; i++)
            mpz_sub(flow[splitting.taken[i]], flow[splitting.taken[i]], weight);
        mpz_sub(rest, rest, weight);
    }
    free(splitting.taken);
    answer_evaluate(answer);
    return answer;
}
