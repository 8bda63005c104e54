/* Seeded instances of the shapes that proofs about online knapsacks use. */
#ifndef SERVER_ANALYSIS_AUDIT_SHAPES_H
#define SERVER_ANALYSIS_AUDIT_SHAPES_H

#include "server/analysis/audit/sampler.h"

void draw_shape(struct sampler *sampler, struct candidate *candidate);

#endif
