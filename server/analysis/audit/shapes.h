/* Seeded instances of the shapes that proofs about online knapsacks use. */
#pragma once

#include "server/analysis/audit/sampler.h"

void draw_shape(struct sampler *sampler, struct candidate *candidate);
