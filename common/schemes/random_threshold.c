/* Theorem 4: fill the knapsack with the first item whose x*, what it fills on its own, reaches
 * a random X, and go on greedily. X has atoms at 1/2 and 2/3, the density p/x between them, and p
 * (1 + ln(2 - x))/2x above.
 *
 * Which side of an atom x* lies on is decided exactly. */
#include "common/schemes/thresholds.h"

#include <advicekp_strategies.h>

static const double P_HALF = 0.576288360438883, P_TWO_THIRDS = 0.122356350358545;

struct distribution {
    mpq_ptr half, two_thirds, one;
    mpq_ptr scratch;
};

static mpq_srcptr lesser(mpq_srcptr a, mpq_srcptr b)
{
    return mpq_cmp(a, b) < 0 ? a : b;
}

static mpq_srcptr greater(mpq_srcptr a, mpq_srcptr b)
{
    return mpq_cmp(a, b) > 0 ? a : b;
}

static bool lies_in(mpq_srcptr atom, mpq_srcptr low, mpq_srcptr high)
{
    return mpq_cmp(low, atom) < 0 && mpq_cmp(atom, high) <= 0;
}

/* P(low < X <= high) */
static double mass(const struct distribution *x, mpq_srcptr low, mpq_srcptr high)
{
    return P_HALF * lies_in(x->half, low, high) +
           P_HALF *
               integral(greater(low, x->half), lesser(high, x->two_thirds), false, x->scratch) +
           P_TWO_THIRDS * lies_in(x->two_thirds, low, high) +
           P_HALF / 2 * integral(greater(low, x->two_thirds), high, true, x->scratch);
}

static bool reaches_threshold(const struct distribution *x, const struct fill_records *records)
{
    return flip_at_odds(records->player, mass(x, records->before, records->latest),
                        mass(x, records->latest, x->one));
}

static mpq_ptr fraction(akp_context *context, unsigned long numerator, unsigned long denominator)
{
    mpq_ptr number = akp_rational(context);
    mpq_set_ui(number, numerator, denominator);
    return number;
}

static void decode(akp_context *context, akp_player *player)
{
    struct distribution x = {fraction(context, 1, 2), fraction(context, 2, 3),
                             fraction(context, 1, 1), akp_rational(context)};
    for (struct fill_records records = fill_records_start(context, player);
         fill_records_next(&records);)
        if (reaches_threshold(&x, &records)) {
            akp_fill(player);
            play_greedily(context, player);
            return;
        }
}

CONSTANT_RATIO(ratio_of_theorem_four, 17353, 10000)

const akp_scheme random_threshold_scheme = {
    .name = "random-threshold",
    .version = 1,
    .source = "Theorem 4",
    .summary = "the first item that alone fills a random threshold, then greedy",
    .guarantee = {.formula = "1.7353",
                  .ratio = ratio_of_theorem_four,
                  .simple_only = true,
                  .in_expectation = true},
    .decode = decode,
};
