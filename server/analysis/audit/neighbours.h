/* Seeded changes to a candidate: the moves of the local search. */
#pragma once

#include "server/analysis/audit/sampler.h"

/* Makes one change or a few. Where the candidate was tried, it often keeps the room that the
 * optimum leaves, so that an exact fill stays exact. */
void draw_neighbour(struct sampler *sampler, struct candidate *candidate);

/* Adds items a hair larger than the one at this place: before it, after it, or both. */
void add_decoys(struct sampler *sampler, struct candidate *candidate, size_t place);
/* Repeats the item at this place many times, or puts many idle items before it. */
void add_long_run(struct sampler *sampler, struct candidate *candidate, size_t place);

/* next = to + (to - from) * 2^exponent, in all numbers. False if the two differ in more than their
 * numbers, or if one would not stay positive. */
bool extrapolate(struct candidate *next, const struct candidate *from, const struct candidate *to,
                 int exponent);
