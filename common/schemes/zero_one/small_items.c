#include "common/schemes/zero_one/small_items.h"

/* The deltas in this room, plus 1, as the bounded code starts at 1. */
static mpz_ptr deltas_plus_one(akp_context *context, mpq_srcptr room, mpq_srcptr delta)
{
    mpz_ptr count = akp_integer(context);
    akp_copies(count, room, delta);
    mpz_add_ui(count, count, 1);
    return count;
}

/* ---- The encoder ---- */

void write_large_items(akp_context *context, akp_oracle *oracle, const struct small_items *small,
                       size_t unnamed, mpz_srcptr most_names)
{
    size_t *large = akp_alloc(context, akp_packing_length(oracle), sizeof *large), count = 0;
    mpq_ptr rest = akp_share(context, 1, 1);
    for (size_t entry = 0; entry < akp_packing_length(oracle); entry++) {
        const akp_item *item = akp_item_at(oracle, akp_packing_index(oracle, entry));
        if (mpq_cmp(item->size, small->largest) > 0) {
            large[count++] = item->index;
            mpq_sub(rest, rest, item->size);
        }
    }
    mpz_ptr most = deltas_plus_one(context, akp_capacity(context), small->delta);
    akp_write_bounded(oracle, "deltas for small items, plus 1",
                      deltas_plus_one(context, rest, small->delta), most);
    struct entry_writer writer = entry_writer(context, oracle);
    for (size_t i = 0; i + unnamed < count; i++)
        write_entry(&writer, large[i]);
    write_end(&writer);

    mpz_sub_ui(most, most, 1);
    akp_claim_bits(oracle, mpz_sizeinbase(most, 2) + most_list_bits(oracle, most_names, 0));
}

/* ---- The decoder ---- */

static void read_room(akp_context *context, akp_player *player, struct small_items *small)
{
    mpz_ptr deltas = deltas_plus_one(context, akp_capacity(context), small->delta);
    akp_field(player, "deltas for small items, plus 1");
    akp_read_bounded(player, deltas, deltas);
    mpz_sub_ui(deltas, deltas, 1);
    small->room = akp_rational(context);
    akp_times(small->room, deltas, small->delta);
    akp_explain(player,
                "Set {%Zd}·δ = {%Qd} aside, and pack into it what fits of the small items, "
                "those of at most %s{%Qd}.",
                deltas, small->room, mpq_equal(small->largest, small->delta) ? "δ = " : "",
                small->largest);
    akp_mark(player, (akp_marks){.max_size = small->largest});
}

static mpq_srcptr largest_wanted(const struct small_items *small)
{
    return mpq_cmp(small->room, small->largest) < 0 ? small->room : small->largest;
}

void pack_if_small(struct small_items *small, akp_player *player, const akp_item *item)
{
    if (mpq_cmp(item->size, largest_wanted(small)) > 0)
        return;
    mpq_sub(small->room, small->room, item->size);
    akp_fill(player);
}

void pack_small_items(struct small_items *small, akp_player *player)
{
    for (const akp_item *item; (item = akp_next_within(player, largest_wanted(small)));)
        pack_if_small(small, player, item);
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
        pack_if_small(small, player, item);
        passed = item->index - from;
    }
    return akp_skip(player, distance - passed - 1);
}

void play_large_items(akp_context *context, akp_player *player, struct small_items *small)
{
    read_room(context, player, small);
    const akp_item *item;
    for (size_t from = 0; read_another_name(player, true); from = item->index) {
        item = walk(small, player, from, read_distance(player, from));
        if (!item)
            return;
        name_item(player, item->index);
        akp_fill(player);
    }
}
