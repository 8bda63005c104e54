/* Integers of two machine words, such as the product of a size and a value. */
#pragma once

#include <gmp.h>
#include <stdint.h>

typedef __uint128_t wide;

/* The lowest two words. */
static inline wide wide_of(mpz_srcptr number)
{
    return (wide)mpz_getlimbn(number, 1) << 64 | mpz_getlimbn(number, 0);
}

static inline void wide_to_mpz(mpz_ptr result, wide number)
{
    uint64_t words[] = {(uint64_t)number, (uint64_t)(number >> 64)};
    mpz_import(result, 2, -1, sizeof *words, 0, 0, words);
}

/* Has at most two rounding errors, and is much faster than a cast. */
static inline double wide_to_double(wide number)
{
    uint64_t high = (uint64_t)(number >> 64), low = (uint64_t)number;
    return high ? (double)high * 0x1p64 + (double)low : (double)low;
}

static inline wide wide_min(wide a, wide b)
{
    return a < b ? a : b;
}

/* a - b modulo a number that exceeds both. */
static inline uint64_t minus_modulo(uint64_t a, uint64_t b, uint64_t modulus)
{
    return a - b + (a < b ? modulus : 0);
}
