/* Lower bounds as plain data that docs/examples/check_bound.py confirms. docs/bounds.md has the
 * format. */
#ifndef SERVER_ANALYSIS_BOUND_CERTIFICATE_CERTIFICATE_H
#define SERVER_ANALYSIS_BOUND_CERTIFICATE_CERTIFICATE_H

#include "server/analysis/bound/answer.h"

#include <jansson.h>

/* A new reference: the family with its witnesses, and no claims yet. */
json_t *certificate_new(const struct graph *graph, struct error *error);

/* For an answer with advice or with an adversary. False where its proof is too long, or the time
 * is up. */
bool certificate_add_claim(json_t *certificate, const struct answer *answer,
                           const struct limits *limits, struct error *error);

#endif
