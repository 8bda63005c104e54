/* The results of `bound`, for people. Both take the documents that --json would print. */
#pragma once

#include "server/analysis/bound/answer.h"

#include <jansson.h>

/* `hard` is as hard_members_new gives it. Unless in `full`, strategies are shown on those members
 * alone, and long lists are cut short and say so. */
void bound_print(const struct answer *answer, const json_t *document, const bool *hard, bool full);

/* One row for each document of an array that is not empty. */
void bound_print_table(const struct graph *graph, const json_t *documents);
