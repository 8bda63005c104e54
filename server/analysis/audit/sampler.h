/* Seeded numbers for the items of a candidate. No floating point takes part. */
#pragma once

#include "common/base/random.h"
#include "server/analysis/audit/domain.h"
#include "server/analysis/audit/landmarks.h"

struct sampler {
    struct random random;
    struct landmarks landmarks;
    const struct domain *domain;
    bool simple; /* the candidate in hand is to keep its densities equal */
};

static inline uint64_t draw_between(struct sampler *sampler, uint64_t low, uint64_t high)
{
    return random_between(&sampler->random, low, high);
}

static inline bool one_in(struct sampler *sampler, uint64_t many)
{
    return draw_between(sampler, 1, many) == 1;
}

/* For a candidate that is not empty. */
static inline size_t draw_place(struct sampler *sampler, const struct candidate *candidate)
{
    return draw_between(sampler, 0, candidate->length - 1);
}

/* From 1 to `most`, with each order of magnitude about as likely. */
uint64_t draw_magnitude(struct sampler *sampler, uint64_t most);
/* The length of a run: one that is long, and one of any length for items of this share. */
size_t draw_long_count(struct sampler *sampler);
size_t draw_count(struct sampler *sampler, mpq_srcptr share);

/* A positive step of one decimal digit, a few places below the first of `number`. */
void draw_step(struct sampler *sampler, mpq_ptr step, mpq_srcptr number);
/* The same, but so small that it should matter only in a comparison. */
void draw_hair(struct sampler *sampler, mpq_ptr hair, mpq_srcptr number);
/* Adds or takes a step. A positive number stays so. */
void shift(struct sampler *sampler, mpq_ptr number);
/* Adds a hair, takes one, or does neither. */
void nudge(struct sampler *sampler, mpq_ptr number);

/* Sets the share of the run at this place, often by the candidate's other items. */
void draw_share(struct sampler *sampler, struct candidate *candidate, size_t place);
/* The same for its density, unless the candidate is to stay simple. */
void draw_density(struct sampler *sampler, struct candidate *candidate, size_t place);
/* Makes the items of the run equal, or rising or falling in size or in density. */
void draw_growth(struct sampler *sampler, struct run *run);
/* A scheme that takes the capacity for 1, or a value for a size, should not get away with it. */
void draw_units(struct sampler *sampler, struct candidate *candidate);
