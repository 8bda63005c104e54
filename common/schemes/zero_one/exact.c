/* One bit for each item that fits into the room left says whether an optimal packing has it. */
#include <advicekp_strategies.h>

static void encode(akp_context *context, akp_oracle *oracle)
{
    mpq_ptr room = akp_share(context, 1, 1);
    size_t entry = 0;
    for (size_t index = 1; index <= akp_item_count(oracle); index++) {
        const akp_item *item = akp_item_at(oracle, index);
        if (!item || mpq_cmp(item->size, room) > 0)
            continue;
        bool packed =
            entry < akp_packing_length(oracle) && akp_packing_index(oracle, entry) == index;
        if (packed) {
            mpq_sub(room, room, item->size);
            entry++;
        }
        akp_write_bit(oracle, "pack this item", packed);
    }
    akp_claim_bits(oracle, akp_item_count(oracle));
}

static void decode(akp_context *context, akp_player *player)
{
    (void)context;
    while (akp_next_within(player, akp_room(player))) {
        akp_field(player, "pack this item");
        bool packed = akp_read_bit(player);
        if (packed)
            akp_fill(player);
        akp_explain(player, "The optimum %s this item.", packed ? "has" : "does without");
        akp_mark(player, (akp_marks){.last = mpq_sgn(akp_room(player)) == 0});
    }
}

const akp_scheme zero_one_exact_scheme = {
    .name = "01-exact",
    .version = 1,
    .source = "after Böckenhauer, Komm, Královič and Rossmanith",
    .summary = "an optimal packing, with one bit for each item that fits",
    .guarantee = {.formula = "1", .ratio = ratio_one},
    .encode = encode,
    .decode = decode,
    .variant = "0-1",
    .guide = "At each item that fits, read a bit. `1`: pack it. `0`: decline it.\n"
             "An item that does not fit has no bit.",
};
