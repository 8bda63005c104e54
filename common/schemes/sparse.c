/* Theorem 10 names up to K = 1/delta items, where ceil(log K) + 2 are enough. The tape is an
 * outline, as outline.h has it, after the exchanges of exchange.h.
 *
 * The exchanges lose under opt/K, and the small items under 2 opt/(K - 1), as in near-optimal. The
 * ratio is thus at most (K - 1)/(K - 4), and K = ceil(4 + 3/epsilon) makes that 1 + epsilon. */
#include "common/schemes/exchange.h"
#include "common/schemes/near_optimal.h"

static struct precision precision_of(akp_context *context)
{
    return precision_for(context, 4, 3);
}

struct shortest {
    akp_context *context;
    akp_oracle *oracle;
    struct outline outline;
    size_t bits;
};

static void keep_if_shorter(void *taker, const struct outline *outline)
{
    struct shortest *shortest = taker;
    write_outline(shortest->context, shortest->oracle, outline);
    if (akp_written(shortest->oracle) < shortest->bits) {
        shortest->outline = *outline;
        shortest->bits = akp_written(shortest->oracle);
    }
    akp_rewind(shortest->oracle, 0);
}

static void encode(akp_context *context, akp_oracle *oracle)
{
    struct precision precision = precision_of(context);
    struct outline outline = outline_of_optimum(context, oracle, precision.delta);
    struct exchanger exchanger = exchanger_for(context, oracle, precision.k);
    thin_out(&exchanger, &outline);

    mpq_ptr least_gain = akp_rational(context);
    ratio_one_plus_epsilon(context, least_gain);
    mpq_div(least_gain, akp_upper_bound(oracle), least_gain);
    struct shortest shortest = {context, oracle, .bits = SIZE_MAX};
    keep_if_shorter(&shortest, &outline);
    shorten(&exchanger, outline, least_gain, keep_if_shorter, &shortest);
    write_outline(context, oracle, &shortest.outline);

    mpz_ptr parts = akp_integer(context);
    mpz_set(parts, precision.k);
    if (mpz_cmp_ui(parts, EXCHANGE_MOST_K) <= 0)
        mpz_set_ui(parts, exchanger.few_parts);
    akp_claim_bits(oracle, most_outline_bits(context, oracle, precision, parts));
}

static void decode(akp_context *context, akp_player *player)
{
    play_outline(context, player, precision_of(context), 0, false);
}

const akp_scheme sparse_scheme = {
    .name = "sparse",
    .version = 1,
    .source = "Theorem 10, after Eisenbrand and Shmonin",
    .summary = "as near-optimal, with the large items exchanged for a few distinct ones",
    .parameters = epsilon_parameters,
    .guarantee = {.formula = "1 + epsilon", .ratio = ratio_one_plus_epsilon},
    .encode = encode,
    .decode = decode,
    .guide = OUTLINE_GUIDE("1/⌈4 + 3/ε⌉"),
};
