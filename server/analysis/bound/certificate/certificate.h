/* Lower bounds as plain data that docs/examples/check_bound.py confirms. docs/bounds.md has the
 * format. */
#pragma once

#include "server/analysis/bound/answer.h"

#include <jansson.h>

/* A new reference: the family with its witnesses, and no claims yet. */
json_t *certificate_new(const struct graph *graph, struct error *error);

/* For an answer with advice or with an adversary. False where its proof is too long, or the time
 * is up. */
bool certificate_add_claim(json_t *certificate, struct answer *answer, const struct limits *limits,
                           struct error *error);

/* By member: whether the bound rests on it, as the adversary draws it or the refutation needs it.
 * Of equal members only the first is marked. NULL where nothing was refuted, or the log is
 * incomplete. */
bool *hard_members_new(struct answer *answer, const struct limits *limits);

/* Call it before the search. A certificate may replace an older one, but no other file. */
bool certificate_check_path(const char *path, struct error *error);
/* After an error the file is as it was. */
bool certificate_save(const json_t *certificate, const char *path, struct error *error);
/* For a run that failed. An older certificate would pass for its result, so that is renamed to
 * PATH.old, and the error's message says so. */
void certificate_set_aside(const char *path, struct error *error);
