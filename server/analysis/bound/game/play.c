#include "server/analysis/bound/game/play.h"

#include "common/base/memory.h"
#include "common/game/knapsack.h"
#include "common/instance/number.h"
#include "server/analysis/bound/numbers.h"

/* A path is an array of these, by the item's index. Entry 0 is for the capacity. */
struct step {
    size_t node;
    const struct choice *choice; /* NULL to decline */
};

static struct step *path_new(const struct tree *tree, size_t end)
{
    struct step *path = memory_new(tree->nodes[end].index + 1, sizeof *path);
    for (size_t node = end; node != ROOT; node = tree->nodes[node].parent)
        path[tree->nodes[node].index].node = node;
    return path;
}

static akp_item item_at(const struct graph *graph, const struct step *path, size_t index)
{
    const struct node *node = &graph->tree->nodes[path[index].node];
    return (akp_item){index, node->size, node->value};
}

/* `gain` is what the graph says of the path so far, and is brought up to date. */
static bool play_choice(const struct graph *graph, const struct step *path, size_t index,
                        struct knapsack *knapsack, mpz_ptr gain, struct error *error)
{
    SCOPED(decision_clear) struct decision decision = {0};
    choice_decision(path[index].choice, &decision);
    for (size_t i = 0; i < decision.length; i++) {
        const struct action *action = &decision.actions[i];
        akp_item item = item_at(graph, path, action_item(action, index));
        if (!knapsack_apply(knapsack, action->kind, &item, action->count, error))
            return false;
    }
    RATIONALS(expected);
    mpz_add(gain, gain, path[index].choice->gain);
    set_quotient(expected, gain, graph->value_scale);
    if (!mpq_equal(expected, knapsack->gain))
        return error_set(error, ERROR_FAILED, "the gain after item %zu is not %s", index,
                         number_excerpt(expected).text);
    /* The member may go on, so what was packed as if at its end returns to the reserve. */
    for (size_t i = decision.length; i-- > 0 && decision.actions[i].kind == ACTION_PACK_RESERVED;) {
        akp_item item = item_at(graph, path, decision.actions[i].index);
        knapsack_undo(knapsack, ACTION_PACK_RESERVED, &item, decision.actions[i].count);
    }
    return true;
}

/* Frees the path. `packing` may be NULL. */
static bool play_path(const struct graph *graph, struct step *path, size_t last,
                      struct packing *packing, struct error *error)
{
    struct knapsack knapsack;
    knapsack_init(&knapsack, graph->rules, graph->tree->nodes[path[0].node].size);
    INTEGERS(gain);
    bool ok = true;
    for (size_t index = 1; ok && index <= last; index++)
        ok = !path[index].choice || play_choice(graph, path, index, &knapsack, gain, error);
    for (size_t i = 0; packing && i < knapsack.packing.length; i++)
        packing_add(packing, knapsack.packing.entries[i].index, knapsack.packing.entries[i].count);
    knapsack_clear(&knapsack);
    free(path);
    if (!ok) {
        error->kind = ERROR_FAILED;
        error_prepend(error, "a fault in this program: its strategy breaks the rules");
    }
    return ok;
}

bool play_strategy(const struct graph *graph, const size_t *choices, size_t length, bool *checked,
                   struct error *error)
{
    const struct node *nodes = graph->tree->nodes;
    bool ok = true;
    for (size_t last = length; ok && last-- > 0;) {
        if (checked[choices[last]])
            continue;
        size_t end = graph->choices[choices[last]].node;
        struct step *path = path_new(graph->tree, end);
        for (size_t index = 1; index <= nodes[end].index; index++) {
            size_t choice = graph_choice_at(graph, choices, last + 1, path[index].node);
            if (choice != NO_CHOICE) {
                path[index].choice = &graph->choices[choice];
                checked[choice] = true;
            }
        }
        ok = play_path(graph, path, nodes[end].index, NULL, error);
    }
    return ok;
}

bool play_optimum(const struct graph *graph, size_t node, struct packing *packing,
                  struct error *error)
{
    size_t position = graph->stages[node].positions.first, last = graph->tree->nodes[node].index;
    while (mpz_cmp(graph->positions[position].best, graph->stages[node].optimum) != 0)
        position++;
    struct step *path = path_new(graph->tree, node);
    for (size_t index = last; index > 0; index--) {
        path[index].choice = &graph->choices[graph->positions[position].via];
        position = path[index].choice->from;
    }
    return play_path(graph, path, last, packing, error);
}
