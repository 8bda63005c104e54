/* Let K = ceil(2 + 2/epsilon), and round numbers down to ceil(log(K - 1)) binary places after their
 * leading 1, which loses less than 1/K of them. An item is cheap if it is worth at most T, which is
 * opt/K rounded. The tape gives T, and names the optimum's other items: at most K + 1.
 *
 * Rank the cheap items by falling rounded density, and then by index. The tape gives the rank of
 * the first that overflows the room which the named items leave, and the decoder packs those before
 * it. With that one they would be worth 1 - 1/K of any cheap items that fit there. So the gain is
 * at least (1 - 1/K) opt - T >= (1 - 2/K) opt >= opt/(1 + epsilon). */
#include "common/schemes/near_optimal.h"
#include "common/schemes/round_down.h"

#include <stdlib.h>

struct rounding {
    mpz_ptr k;
    size_t places;
};

static struct rounding rounding_of(akp_context *context)
{
    mpq_srcptr epsilon = akp_param(context, "epsilon");
    mpz_ptr k = akp_integer(context);
    mpz_mul_ui(k, mpq_denref(epsilon), 2);
    mpz_cdiv_q(k, k, mpq_numref(epsilon));
    size_t places = mpz_sizeinbase(k, 2);
    mpz_add_ui(k, k, 2);
    return (struct rounding){k, places};
}

static size_t length_of(mpz_srcptr whole)
{
    return mpz_sizeinbase(whole, 2);
}

/* An item that is worth nothing is neither cheap nor named. */
static bool is_cheap(const akp_item *item, mpq_srcptr threshold)
{
    return item && mpq_sgn(item->value) > 0 && mpq_cmp(item->value, threshold) <= 0;
}

struct rank {
    mpq_ptr density;
    size_t index;
};

static struct rank rank_of(const akp_item *item, size_t places, mpq_ptr density)
{
    mpq_div(density, item->value, item->size);
    round_down(density, places);
    return (struct rank){density, item->index};
}

static int compare_ranks(const void *one, const void *other)
{
    const struct rank *a = one, *b = other;
    int by_density = mpq_cmp(b->density, a->density);
    return by_density ? by_density : (a->index > b->index) - (a->index < b->index);
}

/* ---- The encoder ---- */

/* NULL unless this entry of the optimal packing is to be named. */
static const akp_item *named_item(akp_oracle *oracle, size_t entry, mpq_srcptr threshold)
{
    const akp_item *item = akp_item_at(oracle, akp_packing_index(oracle, entry));
    return mpq_cmp(item->value, threshold) > 0 ? item : NULL;
}

/* NULL if all cheap items fit. */
static const struct rank *first_overflowing(akp_context *context, akp_oracle *oracle,
                                            mpq_srcptr threshold, size_t places)
{
    struct rank *ranks = akp_alloc(context, akp_item_count(oracle) + 1, sizeof *ranks);
    size_t count = 0;
    for (size_t index = 1; index <= akp_item_count(oracle); index++) {
        const akp_item *item = akp_item_at(oracle, index);
        if (is_cheap(item, threshold))
            ranks[count++] = rank_of(item, places, akp_rational(context));
    }
    qsort(ranks, count, sizeof *ranks, compare_ranks);

    mpq_ptr room = akp_share(context, 1, 1);
    for (size_t entry = 0; entry < akp_packing_length(oracle); entry++) {
        const akp_item *item = named_item(oracle, entry, threshold);
        if (item)
            mpq_sub(room, room, item->size);
    }
    for (const struct rank *rank = ranks; rank < ranks + count; rank++) {
        mpq_sub(room, room, akp_item_at(oracle, rank->index)->size);
        if (mpq_sgn(room) < 0)
            return rank;
    }
    return NULL;
}

/* If no item's size and value take more than L bits together, no density or T has an exponent
 * beyond L + places + D(n), either way. */
static uint64_t most_bits(akp_context *context, akp_oracle *oracle, struct rounding rounding)
{
    size_t longest = 0;
    for (size_t index = 1; index <= akp_item_count(oracle); index++) {
        const akp_item *item = akp_item_at(oracle, index);
        if (!item)
            continue;
        size_t length = length_of(mpq_numref(item->size)) + length_of(mpq_denref(item->size)) +
                        length_of(mpq_numref(item->value)) + length_of(mpq_denref(item->value));
        longest = length > longest ? length : longest;
    }
    uint64_t index_bits = delta_code_bits(akp_item_count(oracle));
    uint64_t number_bits =
        rounding.places + delta_code_bits(2 * (longest + rounding.places + index_bits) + 1);
    mpz_ptr named = akp_integer(context);
    mpz_add_ui(named, rounding.k, 1);
    return 2 * number_bits + 1 + index_bits + most_list_bits(oracle, named, 0);
}

static void encode(akp_context *context, akp_oracle *oracle)
{
    struct rounding rounding = rounding_of(context);
    mpq_ptr threshold = akp_rational(context);
    mpq_set_z(threshold, rounding.k);
    mpq_div(threshold, akp_optimum(oracle), threshold);
    if (mpq_sgn(threshold) == 0)
        mpq_set_ui(threshold, 1, 1);
    round_down(threshold, rounding.places);
    akp_write_number(oracle, "highest cheap value", threshold, rounding.places);

    const struct rank *limit = first_overflowing(context, oracle, threshold, rounding.places);
    akp_write_bit(oracle, "cheap items overflow", limit != NULL);
    if (limit) {
        akp_write_number(oracle, "density of the first left out", limit->density, rounding.places);
        akp_write_delta(oracle, "index of the first left out", limit->index);
    }

    struct entry_writer writer = entry_writer(context, oracle);
    for (size_t entry = 0; entry < akp_packing_length(oracle); entry++)
        if (named_item(oracle, entry, threshold))
            write_entry(&writer, akp_packing_index(oracle, entry));
    write_end(&writer);
    akp_claim_bits(oracle, most_bits(context, oracle, rounding));
}

/* ---- The decoder ---- */

struct cheap_items {
    size_t places;
    mpq_ptr threshold;
    struct rank limit; /* with the density 0 if all are wanted */
    mpq_ptr density;
};

static struct cheap_items read_cheap_items(akp_context *context, akp_player *player)
{
    struct rounding rounding = rounding_of(context);
    struct cheap_items cheap = {
        rounding.places, akp_rational(context), {akp_rational(context), 0}, akp_rational(context)};
    akp_constants(player, "K = ⌈2 + 2/ε⌉ = {%Zd}, and numbers have {%zu} binary places", rounding.k,
                  cheap.places);
    akp_field(player, "highest cheap value");
    akp_read_number(player, cheap.threshold, cheap.places);
    akp_explain(player, "An item is cheap if it is worth at most {%Qd}.", cheap.threshold);
    akp_field(player, "cheap items overflow");
    bool overflow = akp_read_bit(player);
    akp_explain(player, overflow ? "Not all cheap items fit." : "Pack all cheap items.");
    if (!overflow)
        return cheap;
    akp_field(player, "density of the first left out");
    akp_read_number(player, cheap.limit.density, cheap.places);
    akp_explain(player, "Pack those whose density, rounded down, is above {%Qd}.",
                cheap.limit.density);
    akp_field(player, "index of the first left out");
    cheap.limit.index = akp_read_delta(player);
    akp_explain(player, "At just that density, pack those before item {%zu}.", cheap.limit.index);
    return cheap;
}

static void pack_if_wanted(const struct cheap_items *cheap, akp_player *player,
                           const akp_item *item)
{
    if (!is_cheap(item, cheap->threshold))
        return;
    struct rank rank = rank_of(item, cheap->places, cheap->density);
    if (compare_ranks(&rank, &cheap->limit) < 0)
        akp_fill(player);
}

static void decode(akp_context *context, akp_player *player)
{
    struct cheap_items cheap = read_cheap_items(context, player);
    const akp_item *item;
    for (size_t from = 0; read_another_name(player, true); from = item->index) {
        uint64_t distance = read_distance(player, from);
        while ((item = akp_next(player)) && item->index - from < distance)
            pack_if_wanted(&cheap, player, item);
        if (!item)
            return;
        name_item(player, item->index);
        akp_fill(player);
    }
    while ((item = akp_next_within(player, akp_room(player))))
        pack_if_wanted(&cheap, player, item);
}

const akp_scheme zero_one_general_scheme = {
    .name = "01-general",
    .version = 1,
    .source = "Table 1",
    .summary = "the valuable items of an optimal packing, and the densest cheap ones in the rest",
    .parameters = epsilon_parameters,
    .guarantee = {.formula = "1 + epsilon", .ratio = ratio_one_plus_epsilon},
    .encode = encode,
    .decode = decode,
    .variant = "0-1",
    .guide =
        "A number is its exponent (0, −1, 1, −2, … as 1, 2, 3, 4, … in Elias's delta code), and "
        "then its binary places. The first is the highest value of a cheap item.\n"
        "Read a bit. `0`: pack all cheap items. `1`: a density and an index follow. Pack the cheap "
        "items whose rounded density is higher, or is the same and comes before that index.\n"
        "Read a bit. `1` says that there is another item to pack, and `0` that there is no more.\n"
        "Read how many items on it is: " DELTA_CODE_GUIDE "\n"
        "Pack that item, and start again from the third point, counting on from it.",
};
