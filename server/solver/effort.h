/* What arithmetic on rationals costs, in the units of work that meter.h counts, and in memory. */
#pragma once

#include "common/base/memory.h"

#include <gmp.h>
#include <stdint.h>

static inline uint64_t limbs_of(mpq_srcptr number)
{
    return mpz_size(mpq_numref(number)) + mpz_size(mpq_denref(number));
}

/* The most that a number holds on the heap: a block for each of its two integers. */
static inline size_t bytes_of(mpq_srcptr number)
{
    return 2 * memory_footprint(0) + limbs_of(number) * sizeof(mp_limb_t);
}

/* The work of a sum or a product. Most of it is the gcd that keeps the result in lowest terms. */
static inline uint64_t effort(mpq_srcptr a, mpq_srcptr b)
{
    uint64_t limbs = limbs_of(a) + limbs_of(b);
    return limbs * (2 + limbs / 256);
}

static inline uint64_t effort_to_compare(mpq_srcptr a, mpq_srcptr b)
{
    uint64_t limbs = limbs_of(a) + limbs_of(b);
    return 2 + limbs * limbs / 128;
}

/* The work of (a * b - c * d) / e, for integers about as wide as this one. */
static inline uint64_t effort_to_eliminate(mpz_srcptr typical)
{
    uint64_t limbs = mpz_size(typical);
    return 4 + limbs + limbs * limbs / (4 + limbs / 32);
}
