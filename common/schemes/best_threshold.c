/* The rule of thresholds.h, with P(T <= t) = (1 + ln 2t)/C, where C = 1 + ln 2. T has an atom of
 * 1/C at 1/2 and the density 1/Ct above, so E[T; T <= t] = t/C. That ratio meets Theorem 3's bound.
 */
#include "common/schemes/thresholds.h"

#include <advicekp_strategies.h>

struct distribution {
    mpq_ptr half, one;
    mpq_ptr scratch;
};

/* C P(low < T <= high), where low is 0 or above 1/2. */
static double mass(const struct distribution *t, mpq_srcptr low, mpq_srcptr high)
{
    return mpq_sgn(low) == 0 ? 1 + integral(t->half, high, false, t->scratch)
                             : integral(low, high, false, t->scratch);
}

static bool is_reached(const void *threshold, const struct fill_records *records)
{
    const struct distribution *t = threshold;
    return flip_at_odds(records->player, mass(t, records->before, records->latest),
                        mass(t, records->latest, t->one));
}

static void decode(akp_context *context, akp_player *player)
{
    struct distribution t = {akp_rational(context), akp_rational(context), akp_rational(context)};
    mpq_set_ui(t.half, 1, 2);
    mpq_set_ui(t.one, 1, 1);
    play_threshold_rule(context, player, is_reached, &t);
}

CONSTANT_RATIO(one_plus_ln_two_rounded_up, 16932, 10000)

const akp_scheme best_threshold_scheme = {
    .name = "best-threshold",
    .version = 1,
    .source = "Prescribed Random Sources, a draft",
    .summary = "the first size above 1/2 that reaches a random threshold, and the first up to 1/2",
    .guarantee = {.formula = "1.6932",
                  .ratio = one_plus_ln_two_rounded_up,
                  .simple_only = true,
                  .in_expectation = true},
    .decode = decode,
};
