/* Corollaries 1 and 3: a coin guesses the advice bit of Theorem 5, which says whether a good item,
 * of size at most 1/2 or at least 2/3, will come. */
#include <advicekp_strategies.h>

static void decode(akp_context *context, akp_player *player)
{
    if (akp_flip(player, akp_param(context, "p")))
        play_greedily(context, player);
    else
        wait_for_good_item(context, player);
}

/* With a good item, the expected gain is at least p/2 + (1 - p) 2/3 = (4 - p)/6 of an optimum of 1.
 * Without one, it is at least p/2 of an optimum of 2/3. The two ratios meet at p = 8/11. */
static bool ratio_of_corollary_one(akp_context *context, mpq_ptr ratio)
{
    mpq_srcptr p = akp_param(context, "p");
    mpq_ptr divisor = akp_rational(context);
    if (mpq_cmp_ui(p, 8, 11) >= 0) {
        mpq_set_ui(ratio, 6, 1);
        mpq_set_ui(divisor, 4, 1);
        mpq_sub(divisor, divisor, p);
    } else {
        mpq_set_ui(ratio, 4, 3);
        mpq_set(divisor, p);
    }
    mpq_div(ratio, ratio, divisor);
    return true;
}

static const akp_parameter parameters[] = {
    {.name = "p", .help = "the chance of greedy", .fallback = "8/11", .range = "(0, 1)"},
    {0},
};

const akp_scheme biased_coin_scheme = {
    .name = "biased-coin",
    .version = 1,
    .source = "Corollaries 1 and 3",
    .summary = "one biased coin guesses the advice of one-bit",
    .parameters = parameters,
    .guarantee = {.formula = "max(6/(4 - p), 4/(3p))",
                  .ratio = ratio_of_corollary_one,
                  .simple_only = true,
                  .in_expectation = true},
    .decode = decode,
};
