/* Theorems 6 and 10: the tape is the outline of an optimal packing, as outline.h defines it.
 *
 * That loses less than 2 delta of the density of its small item m, while m alone would gain more
 * than 1 - delta of it. With delta = 1/K the ratio is thus at most (K - 1)/(K - 3), and
 * K = ceil(3 + 2/epsilon) makes that 1 + epsilon. The proof's own delta, epsilon/(epsilon + 2),
 * gives only 1/(1 - epsilon). */
#include "common/schemes/near_optimal.h"

struct precision near_optimal_precision(akp_context *context)
{
    return precision_for(context, 3, 2);
}

void near_optimal_encode(akp_context *context, akp_oracle *oracle)
{
    struct outline outline =
        outline_of_optimum(context, oracle, near_optimal_precision(context).delta);
    write_outline(context, oracle, &outline);
}

/* Fewer than K large items fit, and one small item stands for the others. */
uint64_t near_optimal_most_bits(akp_context *context, akp_oracle *oracle)
{
    struct precision precision = near_optimal_precision(context);
    return most_outline_bits(context, oracle, precision, precision.k);
}

static void encode(akp_context *context, akp_oracle *oracle)
{
    akp_claim_bits(oracle, near_optimal_most_bits(context, oracle));
    near_optimal_encode(context, oracle);
}

static void decode(akp_context *context, akp_player *player)
{
    play_outline(context, player, near_optimal_precision(context), 0, false);
}

bool ratio_one_plus_epsilon(akp_context *context, mpq_ptr ratio)
{
    mpq_set_ui(ratio, 1, 1);
    mpq_add(ratio, ratio, akp_param(context, "epsilon"));
    return true;
}

const akp_parameter epsilon_parameters[] = {
    {.name = "epsilon", .help = "the loss allowed", .fallback = "1/10", .range = "(0, inf)"},
    {0},
};

const akp_scheme near_optimal_scheme = {
    .name = "near-optimal",
    .version = 1,
    .source = "Theorems 6 and 10",
    .summary = "the large items of an optimal packing, and one small item for all the others",
    .parameters = epsilon_parameters,
    .guarantee = {.formula = "1 + epsilon", .ratio = ratio_one_plus_epsilon},
    .encode = encode,
    .decode = decode,
    .guide = OUTLINE_GUIDE("1/⌈3 + 2/ε⌉"),
};
