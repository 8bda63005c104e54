/* Greedy packs all that first-item does, and so inherits Theorem 1's guarantee. */
#include <advicekp_strategies.h>

#include <string.h>

/* With one copy of each item, a tiny one can keep out one that would fill the knapsack. */
static bool ratio_two_if_unbounded(akp_context *context, mpq_ptr ratio)
{
    return strstr(akp_variant(context), "unbounded") && ratio_two(context, ratio);
}

const akp_scheme greedy_scheme = {
    .name = "greedy",
    .version = 1,
    .source = "Theorem 1",
    .summary = "every item, as often as it fits",
    .guarantee = {.formula = "2", .ratio = ratio_two_if_unbounded, .simple_only = true},
    .decode = play_greedily,
    .variant = "unbounded, 0-1, unbounded-removal, 0-1-removal, unbounded-reservation, "
               "0-1-reservation",
};
