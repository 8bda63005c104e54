/* Conveniences for GMP numbers. Arrays start as zeros, and NULL may be freed. */
#pragma once

#include <gmp.h>
#include <stddef.h>

mpz_t *integers_new(size_t count);
void integers_free(mpz_t *integers, size_t count);

mpq_t *rationals_new(size_t count);
void rationals_free(mpq_t *rationals, size_t count);

/* The rationals times their least common denominator, which is put in `scale`. Sums of long
 * numbers are far cheaper so, since none needs a greatest common divisor. */
mpz_t *integers_from_rationals(mpq_t *rationals, size_t count, mpz_ptr scale);

/* whole = floor(number * scale). */
void set_scaled(mpz_ptr whole, mpq_srcptr number, mpz_srcptr scale);
/* quotient = above / below, in lowest terms. */
void set_quotient(mpq_ptr quotient, mpz_srcptr above, mpz_srcptr below);
/* The same to within a few roundings, for numbers of any length; 0 where `below` is. */
double rough_quotient(mpz_srcptr above, mpz_srcptr below);
