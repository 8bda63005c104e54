/* Corollary 2: two fair bits make Corollary 1's coin with p = 3/4. */
#include <advicekp_strategies.h>

static void decode(akp_context *context, akp_player *player)
{
    mpq_ptr fair = akp_rational(context);
    mpq_set_ui(fair, 1, 2);
    /* Both are drawn, even where the first settles the matter. */
    bool first = akp_flip(player, fair);
    bool second = akp_flip(player, fair);
    if (first || second)
        play_greedily(context, player);
    else
        wait_for_good_item(context, player);
}

CONSTANT_RATIO(ratio_of_corollary_two, 24, 13)

const akp_scheme two_random_bits_scheme = {
    .name = "two-random-bits",
    .version = 1,
    .source = "Corollary 2",
    .summary = "two fair bits guess the advice of one-bit: greedy three times in four",
    .guarantee = {.formula = "24/13",
                  .ratio = ratio_of_corollary_two,
                  .simple_only = true,
                  .in_expectation = true},
    .decode = decode,
};
