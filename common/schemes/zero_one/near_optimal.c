/* An item is small if its size is at most delta = epsilon/(2 + 2 epsilon). The tape names the large
 * items of an optimal packing, of total size H, and sets k = floor((1 - H)/delta) deltas aside for
 * the small ones, which are packed greedily.
 *
 * If all small items fit there, the packing is optimal. If one does not, they fill more than
 * (k - 1) delta > 1 - H - 2 delta, and the load passes 1 - 2 delta = 1/(1 + epsilon). */
#include "common/schemes/near_optimal.h"
#include "common/schemes/zero_one/small_items.h"

/* K = 1/delta = 2 + 2/epsilon. */
static mpq_srcptr deltas_in_knapsack(akp_context *context)
{
    mpq_ptr count = akp_rational(context);
    ratio_one_plus_epsilon(context, count);
    mpq_div(count, count, akp_param(context, "epsilon"));
    mpq_add(count, count, count);
    return count;
}

static struct small_items small_items_of(akp_context *context)
{
    mpq_ptr delta = akp_rational(context);
    mpq_div(delta, akp_capacity(context), deltas_in_knapsack(context));
    return (struct small_items){.largest = delta, .delta = delta};
}

/* Fewer than K large items fit. */
static void encode(akp_context *context, akp_oracle *oracle)
{
    struct small_items small = small_items_of(context);
    mpq_srcptr k = deltas_in_knapsack(context);
    mpz_ptr most_large = akp_integer(context);
    mpz_cdiv_q(most_large, mpq_numref(k), mpq_denref(k));
    mpz_sub_ui(most_large, most_large, 1);
    write_large_items(context, oracle, &small, 0, most_large);
}

static void decode(akp_context *context, akp_player *player)
{
    struct small_items small = small_items_of(context);
    akp_constants(player, "K = 2 + 2/ε = {%Qd}, δ = %s/K = {%Qd}", deltas_in_knapsack(context),
                  capacity_in_words(context), small.delta);
    play_large_items(context, player, &small);
    pack_small_items(&small, player);
}

const akp_scheme zero_one_near_optimal_scheme = {
    .name = "01-near-optimal",
    .version = 1,
    .source = "after Böckenhauer, Komm, Královič and Rossmanith",
    .summary = "the large items of an optimal packing, and small ones greedily in the rest",
    .parameters = epsilon_parameters,
    .guarantee = {.formula = "1 + epsilon", .ratio = ratio_one_plus_epsilon, .simple_only = true},
    .encode = encode,
    .decode = decode,
    .variant = "0-1",
    .guide =
        "An item is small if it takes at most δ = 1/(2 + 2/ε) of the knapsack. The first field "
        "is k + 1, in truncated binary. Pack each small item that fits into k·δ with the others.\n"
        "Read a bit. `1` says that there is a large item to pack, and `0` that there is no more.\n"
        "Read how many items on it is: " DELTA_CODE_GUIDE "\n"
        "Pack that item, and start again from the second point, counting on from it.",
};
