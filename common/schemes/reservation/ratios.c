#include "common/schemes/reservation/ratios.h"

enum {
    STEPS = 10000, /* in a ratio of 1 */
    TERMS = 4,
};

/* A polynomial in the ratio r and the fee a. Row i has the factors of r^i, r^i a and r^i a^2. Each
 * of these is negative at r = 1, and has one root above that. */
typedef int polynomial[TERMS][3];

static const polynomial three_halves_and_half_fee = {{-3, -1}, {2}};
static const polynomial two_and_fee = {{-2, -1}, {1}};
/* (1 - a) r^2 - r - 1 */
static const polynomial zero_one_quadratic = {{-1}, {-1}, {1, -1}};
/* (1 - a) r^2 - a r - 2 */
static const polynomial unbounded_quadratic = {{-2}, {0, -1}, {1, -1}};
/* (1 - a)^2 r^3 - a (2 - a) r^2 - a r - 2 */
static const polynomial unbounded_cubic = {{-2}, {0, -1}, {0, -2, 1}, {1, -2, 1}};

/* Makes whole factors of the powers of r * STEPS, which keep the polynomial's sign. */
static void init_factors(mpz_t factors[TERMS], const polynomial terms, mpq_srcptr fee)
{
    mpz_srcptr above = mpq_numref(fee), below = mpq_denref(fee);
    mpz_t term;
    mpz_init(term);
    for (size_t i = 0; i < TERMS; i++) {
        mpz_init(factors[i]);
        for (size_t j = 0; j < 3; j++) {
            mpz_mul(term, j > 0 ? above : below, j > 1 ? above : below);
            mpz_mul_si(term, term, terms[i][j]);
            mpz_add(factors[i], factors[i], term);
        }
        for (size_t power = i + 1; power < TERMS; power++)
            mpz_mul_ui(factors[i], factors[i], STEPS);
    }
    mpz_clear(term);
}

/* The root in steps, rounded up, or `most` if that is less. */
static unsigned long root(const polynomial terms, mpq_srcptr fee, unsigned long most)
{
    mpz_t factors[TERMS], sum;
    init_factors(factors, terms, fee);
    mpz_init(sum);
    for (unsigned long low = STEPS; most - low > 1;) {
        unsigned long middle = (low + most) / 2;
        mpz_set_ui(sum, 0);
        for (size_t i = TERMS; i-- > 0;) {
            mpz_mul_ui(sum, sum, middle);
            mpz_add(sum, sum, factors[i]);
        }
        *(mpz_sgn(sum) < 0 ? &low : &most) = middle;
    }
    for (size_t i = 0; i < TERMS; i++)
        mpz_clear(factors[i]);
    mpz_clear(sum);
    return most;
}

/* Raises the ratio's numerator to at least this. */
static void raise_to(mpq_ptr ratio, unsigned long steps)
{
    if (mpz_cmp_ui(mpq_numref(ratio), steps) < 0)
        mpz_set_ui(mpq_numref(ratio), steps);
}

static void divide_by_steps(mpq_ptr ratio)
{
    mpz_set_ui(mpq_denref(ratio), STEPS);
    mpq_canonicalize(ratio);
}

/* The greatest of 1/(1 - a), 2, and the lesser of 2 + a and the quadratic's root. */
void zero_one_reservation_ratio(mpq_ptr ratio, mpq_srcptr fee)
{
    mpz_sub(mpq_denref(ratio), mpq_denref(fee), mpq_numref(fee));
    mpz_mul_ui(mpq_numref(ratio), mpq_denref(fee), STEPS);
    mpz_cdiv_q(mpq_numref(ratio), mpq_numref(ratio), mpq_denref(ratio));
    raise_to(ratio, 2UL * STEPS);
    raise_to(ratio, root(zero_one_quadratic, fee, root(two_and_fee, fee, 3UL * STEPS)));
    divide_by_steps(ratio);
}

/* The greater of (3 + a)/2, and the least of 2 and the two roots. */
void unbounded_reservation_ratio(mpq_ptr ratio, mpq_srcptr fee)
{
    mpq_set_ui(ratio, root(three_halves_and_half_fee, fee, 2UL * STEPS), 1);
    raise_to(ratio, root(unbounded_cubic, fee, root(unbounded_quadratic, fee, 2UL * STEPS)));
    divide_by_steps(ratio);
}
