#include "server/analysis/bound/game/choices.h"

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
