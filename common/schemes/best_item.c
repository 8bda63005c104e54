/* The tape names the first item with the greatest lone gain G: what it gains when it fills the
 * knapsack on its own. The decoder fills with that item.
 *
 * An item that fits just k times is worth at most G/k, and is larger than 1/(k + 1). So the optimum
 * is at most G times a sum of 1/k whose 1/(k + 1) add up to less than 1. Such a sum is below
 * 1 + 1/2 + 1/6 + 1/42 + ... = 1.69103, as docs/schemes.md proves. That is Gehnen and Stocker's
 * bound on Focus. */
#include "common/schemes/entries.h"
#include "common/schemes/gain_records.h"

static void encode(akp_context *context, akp_oracle *oracle)
{
    struct gain_records records = gain_records_none(context);
    size_t best = 1; /* the shortest code, where no item gains anything */
    for (size_t index = 1; index <= akp_item_count(oracle); index++) {
        const akp_item *item = akp_item_at(oracle, index);
        if (item && gain_records_watch(&records, item, akp_capacity(context)))
            best = index;
    }
    akp_write_delta(oracle, "best item", best);
    akp_claim_bits(oracle, delta_code_bits(akp_item_count(oracle)));
    claim_three_halves_if_simple(context, oracle);
}

static void decode(akp_context *context, akp_player *player)
{
    (void)context;
    akp_field(player, "best item");
    uint64_t best = akp_read_delta(player);
    akp_explain(player, "No item gains more on its own than item {%lu}. Fill up with it.", best);
    akp_mark(player, (akp_marks){.item = best, .last = true});
    if (akp_skip(player, best - 1))
        akp_fill(player);
}

const akp_scheme best_item_scheme = {
    .name = "best-item",
    .version = 1,
    .source = "after Gehnen and Stocker",
    .summary = "only the item that gains the most on its own",
    .guarantee = {.formula = "1.6911", .ratio = sylvester_sum_rounded_up},
    .encode = encode,
    .decode = decode,
    .guide = "Before any item, read how many items on the best one is: " DELTA_CODE_GUIDE "\n"
             "Pack that item as often as it fits, and no other.",
};
