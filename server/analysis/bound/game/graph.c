#include "server/analysis/bound/game/graph.h"

#include "common/base/memory.h"

/* Where a choice leads, until the node's positions are known. */
struct outcome {
    mpz_t key;
    size_t choice;
};

struct builder {
    struct graph *graph;
    const struct limits *limits;
    struct error *error;
    size_t node, from, tries; /* of the state being expanded */
    struct outcome *outcomes;
    size_t outcome_count, outcomes_allocated, positions_allocated, choices_allocated;
    struct decision *others; /* for the next offer */
    size_t bytes;
};

static void decision_free(struct decision *decision)
{
    if (decision)
        decision_clear(decision);
    free(decision);
}

void builder_add_action(struct builder *builder, enum action_kind kind, size_t index,
                        mpz_srcptr count)
{
    if (!builder->others) {
        builder->others = memory_new(1, sizeof(struct decision));
        builder->bytes += sizeof(struct decision);
    }
    size_t allocated = builder->others->allocated;
    decision_add(builder->others, kind, 0, index, count);
    builder->bytes += (builder->others->allocated - allocated) * sizeof(struct action) +
                      mpz_size(count) * sizeof(mp_limb_t);
}

bool builder_try(struct builder *builder)
{
    /* Each outcome at a state is another position, so there may be as many as there are states. */
    return limits_allow_states(builder->limits, ++builder->tries, builder->error) &&
           limits_allow_time(builder->limits, builder->error);
}

bool builder_offer(struct builder *builder, mpz_srcptr count, mpz_srcptr gain, mpz_srcptr key)
{
    struct graph *graph = builder->graph;
    /* A free item is always packed. */
    if (mpz_sgn(count) == 0 && node_is_free(&graph->tree->nodes[builder->node])) {
        decision_free(builder->others);
        builder->others = NULL;
        return true;
    }
    builder->bytes += sizeof(struct choice) +
                      (mpz_size(count) + mpz_size(gain) + mpz_size(key)) * sizeof(mp_limb_t);
    if (!builder_try(builder) ||
        !limits_allow_bytes(builder->limits, builder->bytes, builder->error))
        return false;

    builder->outcomes = memory_grow(builder->outcomes, &builder->outcomes_allocated,
                                    builder->outcome_count + 1, sizeof(struct outcome));
    struct outcome *outcome = &builder->outcomes[builder->outcome_count++];
    outcome->choice = graph->choice_count;
    mpz_init_set(outcome->key, key);

    graph->choices = memory_grow(graph->choices, &builder->choices_allocated,
                                 graph->choice_count + 1, sizeof(struct choice));
    struct choice *choice = &graph->choices[graph->choice_count++];
    *choice =
        (struct choice){.node = builder->node, .from = builder->from, .others = builder->others};
    builder->others = NULL;
    mpz_init_set(choice->count, count);
    mpz_init_set(choice->gain, gain);
    return true;
}

static void add_position(struct builder *builder, mpz_srcptr key)
{
    struct graph *graph = builder->graph;
    graph->positions = memory_grow(graph->positions, &builder->positions_allocated,
                                   graph->position_count + 1, sizeof(struct position));
    struct position *position = &graph->positions[graph->position_count++];
    mpz_init_set(position->key, key);
    mpz_init(position->best);
    position->via = NO_CHOICE;
}

static int compare_outcomes(const void *a, const void *b)
{
    return mpz_cmp(((const struct outcome *)a)->key, ((const struct outcome *)b)->key);
}

static void merge_outcomes(struct builder *builder)
{
    struct graph *graph = builder->graph;
    struct outcome *outcomes = builder->outcomes;
    qsort(outcomes, builder->outcome_count, sizeof *outcomes, compare_outcomes);
    for (size_t i = 0; i < builder->outcome_count; i++) {
        if (i == 0 || compare_outcomes(&outcomes[i - 1], &outcomes[i]) != 0)
            add_position(builder, outcomes[i].key);
        graph->choices[outcomes[i].choice].to = graph->position_count - 1;
    }
}

static void drop_outcomes(struct builder *builder)
{
    while (builder->outcome_count > 0)
        mpz_clear(builder->outcomes[--builder->outcome_count].key);
}

static void find_optimum(struct graph *graph, struct stage *stage)
{
    INTEGERS(gain);
    for (size_t i = stage->choices.first; i < stage->choices.end; i++) {
        const struct choice *choice = &graph->choices[i];
        mpz_add(gain, graph->positions[choice->from].best, choice->gain);
        struct position *position = &graph->positions[choice->to];
        if (position->via == NO_CHOICE || mpz_cmp(gain, position->best) >= 0) {
            mpz_set(position->best, gain);
            position->via = i;
        }
        if (mpz_cmp(gain, stage->optimum) > 0)
            mpz_set(stage->optimum, gain);
    }
}

static bool build_stage(struct builder *builder, const struct expander *expander)
{
    struct graph *graph = builder->graph;
    struct stage *stage = &graph->stages[builder->node];
    struct range before = graph_positions_before(graph, builder->node);
    graph->state_count += before.end - before.first;
    if (!limits_allow_states(builder->limits, graph->state_count, builder->error))
        return false;

    stage->choices.first = graph->choice_count;
    stage->positions.first = graph->position_count;
    for (builder->from = before.first; builder->from < before.end; builder->from++) {
        builder->tries = 0;
        if (!expander->expand(expander->context, builder, builder->node,
                              graph->positions[builder->from].key))
            return false;
    }
    merge_outcomes(builder);
    stage->choices.end = graph->choice_count;
    stage->positions.end = graph->position_count;
    find_optimum(graph, stage);
    return true;
}

struct graph *graph_build(const struct tree *tree, const struct expander *expander,
                          const struct limits *limits, struct error *error)
{
    struct graph *graph = memory_new(1, sizeof *graph);
    graph->tree = tree;
    graph->rules = expander->rules;
    mpz_init_set(graph->value_scale, expander->value_scale);
    mpz_init(graph->debt);
    graph->stages = memory_new(tree->node_count, sizeof(struct stage));
    for (size_t node = 0; node < tree->node_count; node++)
        mpz_init(graph->stages[node].optimum);

    struct builder builder = {.graph = graph, .limits = limits, .error = error};
    mpz_t none;
    mpz_init(none);
    add_position(&builder, none);
    mpz_clear(none);
    graph->stages[ROOT].positions.end = 1;
    bool ok = true;
    for (builder.node = ROOT + 1; ok && builder.node < tree->node_count; builder.node++) {
        ok = build_stage(&builder, expander);
        drop_outcomes(&builder);
    }
    free(builder.outcomes);
    decision_free(builder.others);
    if (ok)
        return graph;
    graph_free(graph);
    return NULL;
}

void graph_free(struct graph *graph)
{
    if (!graph)
        return;
    for (size_t node = 0; node < graph->tree->node_count; node++)
        mpz_clear(graph->stages[node].optimum);
    for (size_t i = 0; i < graph->position_count; i++)
        mpz_clears(graph->positions[i].key, graph->positions[i].best, NULL);
    for (size_t i = 0; i < graph->choice_count; i++) {
        mpz_clears(graph->choices[i].count, graph->choices[i].gain, NULL);
        decision_free(graph->choices[i].others);
    }
    mpz_clears(graph->value_scale, graph->debt, NULL);
    free(graph->stages);
    free(graph->positions);
    free(graph->choices);
    free(graph);
}

void choice_decision(const struct choice *choice, struct decision *decision)
{
    const struct decision *others = choice->others;
    for (enum action_kind kind = 0; kind < ACTION_KINDS; kind++) {
        if (kind == ACTION_PACK)
            decision_add(decision, kind, 0, 0, choice->count);
        for (size_t i = 0; others && i < others->length; i++)
            if (others->actions[i].kind == kind)
                decision_add(decision, kind, 0, others->actions[i].index, others->actions[i].count);
    }
}

static size_t first_choice_from(const struct graph *graph, struct range range, size_t position)
{
    while (range.first < range.end) {
        size_t middle = (range.first + range.end) / 2;
        if (graph->choices[middle].from < position)
            range.first = middle + 1;
        else
            range.end = middle;
    }
    return range.first;
}

struct range graph_choices_from(const struct graph *graph, size_t node, size_t position)
{
    struct range all = graph->stages[node].choices;
    return (struct range){first_choice_from(graph, all, position),
                          first_choice_from(graph, all, position + 1)};
}

size_t graph_choice_at(const struct graph *graph, const size_t *choices, size_t length, size_t node)
{
    struct range range = {0, length};
    while (range.first < range.end) {
        size_t middle = (range.first + range.end) / 2, found = graph->choices[choices[middle]].node;
        if (found == node)
            return choices[middle];
        if (found < node)
            range.first = middle + 1;
        else
            range.end = middle;
    }
    return NO_CHOICE;
}
