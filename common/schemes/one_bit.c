/* Theorem 5: one bit tells whether a good item, of size at most 1/2 or at least 2/3, will come. If
 * none does, only one item fits, and greedy is within 4/3. */
#include <advicekp_strategies.h>

static void encode(akp_context *context, akp_oracle *oracle)
{
    struct good_sizes sizes = good_sizes_of(context);
    bool found = false;
    for (size_t index = 1; !found && index <= akp_item_count(oracle); index++) {
        const akp_item *item = akp_item_at(oracle, index);
        found = item && is_good(&sizes, item);
    }
    akp_write_bit(oracle, "wait for a good item", found);
    akp_claim_bits(oracle, 1);
}

static void decode(akp_context *context, akp_player *player)
{
    akp_field(player, "wait for a good item");
    bool wait = akp_read_bit(player);
    akp_mark(player, (akp_marks){.last = true});
    if (wait) {
        akp_explain(player, "An item will come that takes at most 1/2 or at least 2/3 of the "
                            "knapsack. Wait for it.");
        wait_for_good_item(context, player);
    } else {
        akp_explain(player, "Every item takes between 1/2 and 2/3 of the knapsack. Pack greedily.");
        play_greedily(context, player);
    }
}

CONSTANT_RATIO(ratio_three_halves, 3, 2)

const akp_scheme one_bit_scheme = {
    .name = "one-bit",
    .version = 1,
    .source = "Theorem 5",
    .summary = "one bit chooses between greedy and waiting for a size up to 1/2 or from 2/3",
    .guarantee = {.formula = "3/2", .ratio = ratio_three_halves, .simple_only = true},
    .encode = encode,
    .decode = decode,
    .guide = "`1`: an item will come that takes at most 1/2 or at least 2/3 of the knapsack. "
             "Wait for it, and pack it as often as it fits.\n"
             "`0`: no such item will come. Pack the first that fits.",
};
