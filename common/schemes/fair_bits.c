/* The rule of thresholds.h, with K = 2^b equally likely thresholds. The first k are 1/2. Each of
 * the others is as high as E[T; T <= t] >= t/R allows, which is R/K times the sum of those before
 * it: (Rk/2K)(1 + R/K)^j for j = 0, 1, ... The ratio is R if the one after the last would reach 1.
 */
#include "common/schemes/thresholds.h"

enum {
    GRID = 10000, /* R is a multiple of 1/GRID */
};

/* For each number of coins, the least R for which that holds, times GRID. A test derives them. */
static const unsigned long least_ratios[] = {
    [1] = 20000, 18298, 17615, 17290, 17113, 17023, 16978, 16955, 16943, 16938,
};

static unsigned long bits_of(akp_context *context)
{
    return mpz_get_ui(mpq_numref(akp_param(context, "bits")));
}

/* The threshold at a place from 0 to K - 1, not in lowest terms. One more at 1/2 raises the last
 * just while k < K/R, so the best k is ceil(K/R). */
static void threshold_at(mpq_ptr t, unsigned long bits, unsigned long place)
{
    unsigned long r = least_ratios[bits], whole = (unsigned long)GRID << bits,
                  k = (whole + r - 1) / r;
    if (place < k) {
        mpq_set_ui(t, 1, 2);
        return;
    }
    mpz_ui_pow_ui(mpq_numref(t), whole + r, place - k);
    mpz_ui_pow_ui(mpq_denref(t), whole, place - k);
    mpz_mul_ui(mpq_numref(t), mpq_numref(t), r * k);
    mpz_mul_ui(mpq_denref(t), mpq_denref(t), 2 * whole);
}

static bool is_reached(const void *threshold, const struct fill_records *records)
{
    mpq_srcptr t = threshold;
    return mpq_cmp(t, records->latest) <= 0;
}

static void decode(akp_context *context, akp_player *player)
{
    mpq_ptr fair = akp_rational(context), t = akp_rational(context);
    mpq_set_ui(fair, 1, 2);
    unsigned long place = 0;
    for (unsigned long left = bits_of(context); left > 0; left--)
        place = 2 * place + akp_flip(player, fair);
    threshold_at(t, bits_of(context), place);
    mpq_canonicalize(t);
    play_threshold_rule(context, player, is_reached, t);
}

static bool least_ratio(akp_context *context, mpq_ptr ratio)
{
    mpq_set_ui(ratio, least_ratios[bits_of(context)], GRID);
    mpq_canonicalize(ratio);
    return true;
}

/* The digits of a threshold double with each coin, and ten come within 0.001 of 1 + ln 2. */
static const akp_parameter parameters[] = {
    {.name = "bits",
     .help = "the fair coins to flip",
     .fallback = "2",
     .range = "[1, 10]",
     .integer = true},
    {0},
};

const akp_scheme fair_bits_scheme = {
    .name = "fair-bits",
    .version = 1,
    .source = "Prescribed Random Sources, a draft",
    .summary = "as best-threshold, with a threshold that a few fair coins choose",
    .parameters = parameters,
    .guarantee = {.formula = "2, 1.8298, 1.7615, ... for 1, 2, 3, ... bits",
                  .ratio = least_ratio,
                  .simple_only = true,
                  .in_expectation = true},
    .decode = decode,
};
