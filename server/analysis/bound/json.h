/* An answer as JSON, in the members' own names and units. */
#pragma once

#include "server/analysis/bound/answer.h"

#include <jansson.h>

/* A new reference, with `variant`, `ratio`, `ratio_decimal`, `states` and `instances`; then
 * `strategies` and `cover` where there is advice, else `mix`; and `adversary` where there is one.
 */
json_t *answer_to_json(const struct answer *answer);

/* A new reference: the exact inverse, or "inf". */
json_t *ratio_of_share_json(mpq_srcptr share);

/* A new reference: [{name, capacity, items: [{size, value}]}]. */
json_t *family_to_json(const struct tree *tree);
