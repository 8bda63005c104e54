/* One bit tells whether a size above 1/2 will come, which alone fills more than half. If none does,
 * greedy either packs all items, or declines one of at most 1/2 and so holds more than half. */
#include <advicekp_strategies.h>

static bool exceeds(const akp_item *item, mpq_srcptr size)
{
    return mpq_cmp(item->size, size) > 0;
}

static void encode(akp_context *context, akp_oracle *oracle)
{
    mpq_srcptr half = akp_share(context, 1, 2);
    bool found = false;
    for (size_t index = 1; !found && index <= akp_item_count(oracle); index++) {
        const akp_item *item = akp_item_at(oracle, index);
        found = item && exceeds(item, half);
    }
    akp_write_bit(oracle, "wait for a large item", found);
    akp_claim_bits(oracle, 1);
}

static void wait_for_large_item(akp_context *context, akp_player *player)
{
    mpq_srcptr half = akp_share(context, 1, 2);
    for (const akp_item *item; (item = akp_next(player));)
        if (exceeds(item, half)) {
            akp_fill(player);
            return;
        }
}

static void decode(akp_context *context, akp_player *player)
{
    akp_field(player, "wait for a large item");
    bool wait = akp_read_bit(player);
    akp_mark(player, (akp_marks){.last = true});
    if (wait) {
        akp_explain(player,
                    "An item will come that takes more than half of the knapsack. Wait for it.");
        wait_for_large_item(context, player);
    } else {
        akp_explain(player, "No item takes more than half of the knapsack. Pack greedily.");
        play_greedily(context, player);
    }
}

const akp_scheme zero_one_one_bit_scheme = {
    .name = "01-one-bit",
    .version = 1,
    .source = "after Böckenhauer, Komm, Královič and Rossmanith",
    .summary = "one bit chooses between greedy and waiting for a size above 1/2",
    .guarantee = {.formula = "2", .ratio = ratio_two, .simple_only = true},
    .encode = encode,
    .decode = decode,
    .variant = "0-1",
    .guide =
        "`1`: an item will come that takes more than half of the knapsack. Pack the first such.\n"
        "`0`: no such item will come. Pack whatever fits.",
};
