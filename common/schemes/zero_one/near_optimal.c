/* An item is small if its size is at most delta = epsilon/(2 + 2 epsilon). The tape names the large
 * items of an optimal packing, of total size H, and sets k = floor((1 - H)/delta) deltas aside for
 * the small ones, which are packed greedily.
 *
 * If all small items fit there, the packing is optimal. If one does not, they fill more than
 * (k - 1) delta > 1 - H - 2 delta, and the load passes 1 - 2 delta = 1/(1 + epsilon). */
#include "common/schemes/near_optimal.h"

/* K = 1/delta = 2 + 2/epsilon. */
static mpq_srcptr deltas_in_knapsack(akp_context *context)
{
    mpq_ptr count = akp_rational(context);
    ratio_one_plus_epsilon(context, count);
    mpq_div(count, count, akp_param(context, "epsilon"));
    mpq_add(count, count, count);
    return count;
}

/* As a size. */
static mpq_srcptr delta_of(akp_context *context)
{
    mpq_ptr delta = akp_rational(context);
    mpq_div(delta, akp_capacity(context), deltas_in_knapsack(context));
    return delta;
}

/* k + 1 for this room, as the bounded code starts at 1. */
static mpz_ptr deltas_plus_one(akp_context *context, mpq_srcptr room, mpq_srcptr delta)
{
    mpz_ptr count = akp_integer(context);
    akp_copies(count, room, delta);
    mpz_add_ui(count, count, 1);
    return count;
}

/* ---- The encoder ---- */

/* NULL if this entry of the optimal packing is small. */
static const akp_item *large_item(akp_oracle *oracle, size_t entry, mpq_srcptr delta)
{
    const akp_item *item = akp_item_at(oracle, akp_packing_index(oracle, entry));
    return mpq_cmp(item->size, delta) > 0 ? item : NULL;
}

/* The first field has floor(K) + 1 values, and fewer than K large items fit. */
static uint64_t most_bits(akp_context *context, akp_oracle *oracle)
{
    mpq_srcptr k = deltas_in_knapsack(context);
    mpz_ptr whole = akp_integer(context), large = akp_integer(context);
    mpz_fdiv_q(whole, mpq_numref(k), mpq_denref(k));
    mpz_cdiv_q(large, mpq_numref(k), mpq_denref(k));
    mpz_sub_ui(large, large, 1);
    return mpz_sizeinbase(whole, 2) + most_list_bits(oracle, large, 0);
}

static void encode(akp_context *context, akp_oracle *oracle)
{
    mpq_srcptr delta = delta_of(context);
    mpq_ptr rest = akp_share(context, 1, 1);
    for (size_t entry = 0; entry < akp_packing_length(oracle); entry++) {
        const akp_item *item = large_item(oracle, entry, delta);
        if (item)
            mpq_sub(rest, rest, item->size);
    }
    akp_write_bounded(oracle, "deltas for small items, plus 1",
                      deltas_plus_one(context, rest, delta),
                      deltas_plus_one(context, akp_capacity(context), delta));

    struct entry_writer writer = entry_writer(context, oracle);
    for (size_t entry = 0; entry < akp_packing_length(oracle); entry++)
        if (large_item(oracle, entry, delta))
            write_entry(&writer, akp_packing_index(oracle, entry));
    write_end(&writer);
    akp_claim_bits(oracle, most_bits(context, oracle));
}

/* ---- The decoder ---- */

struct small_items {
    mpq_srcptr delta;
    mpq_ptr room; /* what is left of the k deltas */
};

static struct small_items read_small_items(akp_context *context, akp_player *player)
{
    struct small_items small = {delta_of(context), akp_rational(context)};
    mpz_ptr k = deltas_plus_one(context, akp_capacity(context), small.delta);
    akp_constants(player, "K = 2 + 2/ε = {%Qd}, δ = %s/K = {%Qd}", deltas_in_knapsack(context),
                  capacity_in_words(context), small.delta);
    akp_field(player, "deltas for small items, plus 1");
    akp_read_bounded(player, k, k);
    mpz_sub_ui(k, k, 1);
    akp_times(small.room, k, small.delta);
    akp_explain(player,
                "Set {%Zd}·δ = {%Qd} aside, and pack into it what fits of the small items, "
                "those of at most δ = {%Qd}.",
                k, small.room, small.delta);
    akp_mark(player, (akp_marks){.max_size = small.delta});
    return small;
}

static mpq_srcptr largest_wanted(const struct small_items *small)
{
    return mpq_cmp(small->room, small->delta) < 0 ? small->room : small->delta;
}

static void pack_if_wanted(struct small_items *small, akp_player *player, const akp_item *item)
{
    if (mpq_cmp(item->size, largest_wanted(small)) > 0)
        return;
    mpq_sub(small->room, small->room, item->size);
    akp_fill(player);
}

/* Packs small items on the way to the item at this distance from the index `from`, and gives it. */
static const akp_item *walk(struct small_items *small, akp_player *player, size_t from,
                            uint64_t distance)
{
    size_t passed = 0;
    while (mpq_sgn(small->room) > 0) {
        const akp_item *item = akp_next(player);
        if (!item || item->index - from >= distance)
            return item;
        pack_if_wanted(small, player, item);
        passed = item->index - from;
    }
    return akp_skip(player, distance - passed - 1);
}

static void decode(akp_context *context, akp_player *player)
{
    struct small_items small = read_small_items(context, player);
    const akp_item *item;
    for (size_t from = 0; read_another(player); from = item->index) {
        item = walk(&small, player, from, read_distance(player, from));
        if (!item)
            return;
        name_item(player, item->index);
        akp_fill(player);
    }
    while ((item = akp_next_within(player, largest_wanted(&small))))
        pack_if_wanted(&small, player, item);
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
