#include "server/analysis/bound/game/choices.h"

#include <assert.h>

/* A graph without some of the player's moves would give a lower bound that is too high. */
#define HAS_GRAPH(constant, name, copies, actions, ...)                                   \
    static_assert((actions) == FINAL || (actions) == REMOVAL || (actions) == RESERVATION, \
                  "no graph has all the moves of the variant " name);
EACH_VARIANT(HAS_GRAPH)

struct graph *graph_new(const struct tree *tree, const struct rules *rules,
                        const struct limits *limits, struct error *error)
{
    struct scaled_tree *scaled = scaled_tree_new(tree, limits, error);
    if (!scaled)
        return NULL;
    struct graph *graph =
        rules_allow(rules, ACTION_REMOVE)    ? graph_by_contents_new(scaled, rules, limits, error)
        : rules_allow(rules, ACTION_RESERVE) ? graph_by_reserve_new(scaled, rules, limits, error)
                                             : graph_by_room_new(scaled, rules, limits, error);
    scaled_tree_free(scaled);
    return graph;
}
