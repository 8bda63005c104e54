/* Whether one strategy can gain a share of the optimum on each of a group of members.
 *
 * Branches of the tree are played apart, so all that matters of a strategy at a node is its
 * position and its gain so far. One pass up the tree finds the gain needed at each position, and
 * one pass down finds every other member that could join the group. */
#pragma once

#include "server/analysis/bound/answer.h"

/* By node: the least gain that reaches the share, or with `strictly` passes it, on the member that
 * ends there, plus the credit with which the caller's gains start; 0 where no member ends. */
mpz_t *demand_targets_new(const struct graph *graph, mpq_srcptr share, bool strictly,
                          mpz_srcptr credit);

struct demand;

/* To serve a member is to reach the share on it, or with `strictly` to pass it. The share is at
 * most 1, and with `strictly` below 1, so a group of one member can always be served. */
struct demand *demand_new(const struct graph *graph, mpq_srcptr share, bool strictly);
void demand_free(struct demand *demand);

/* Takes as the group the ends with groups[node] == group, and tells whether it can be served. */
bool demand_impose(struct demand *demand, const size_t *groups, size_t group);

/* The rest are for a group that can be served. */

/* Of the ends marked in `joins`, by node, leaves marked those that could be added to it, each on
 * its own. What it leaves at other nodes means nothing. */
void demand_sift_joiners(struct demand *demand, bool *joins);
/* Adds an end to the group if that can still be served, and tells whether. It works on the end's
 * own path alone. */
bool demand_admit(struct demand *demand, size_t end);
/* The policy that serves it, with the demand as its context. */
policy demand_policy;
