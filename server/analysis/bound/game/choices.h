/* The choices that a player has on a prefix tree, under the rules of a variant. Choices that no
 * strategy needs are left out, and play.h checks those that an answer uses. */
#pragma once

#include "server/analysis/bound/game/graph.h"
#include "server/analysis/bound/game/scaled_tree.h"

/* The tree and the rules must outlive the graph. Gives NULL past a limit. */
struct graph *graph_new(const struct tree *tree, const struct rules *rules,
                        const struct limits *limits, struct error *error);

/* graph_new picks one of these, by what a position must tell: the room left, all that is held, or
 * the room and what is reserved.
 */
struct graph *graph_by_room_new(const struct scaled_tree *scaled, const struct rules *rules,
                                const struct limits *limits, struct error *error);
struct graph *graph_by_contents_new(const struct scaled_tree *scaled, const struct rules *rules,
                                    const struct limits *limits, struct error *error);
struct graph *graph_by_reserve_new(const struct scaled_tree *scaled, const struct rules *rules,
                                   const struct limits *limits, struct error *error);
