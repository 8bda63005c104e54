/* The knapsack holds only copies of the item that gains the most on its own so far. It thus ends as
 * best-item's does, and has its ratio: removal does the work of that scheme's advice. */
#include "common/schemes/gain_records.h"

static void decode(akp_context *context, akp_player *player)
{
    struct gain_records records = gain_records_none(context);
    for (const akp_item *item; (item = akp_next(player));)
        if (gain_records_watch(&records, item, akp_capacity(context))) {
            akp_remove_all(player);
            akp_fill(player);
        }
}

const akp_scheme focus_scheme = {
    .name = "focus",
    .version = 1,
    .source = "Gehnen and Stocker",
    .summary = "only the item that gains the most on its own so far",
    .guarantee = {.formula = "1.6911", .ratio = sylvester_sum_rounded_up},
    .encode = claim_three_halves_if_simple,
    .claims_only = true,
    .decode = decode,
    .variant = "unbounded-removal",
};
