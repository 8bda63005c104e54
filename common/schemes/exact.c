/* A whole optimal packing. By Theorem 7, no function of n bounds the length of such a tape. */
#include "common/schemes/entries.h"

#include <advicekp_strategies.h>

static void encode(akp_context *context, akp_oracle *oracle)
{
    struct entry_writer writer = entry_writer(context, oracle);
    for (size_t entry = 0; entry < akp_packing_length(oracle); entry++) {
        const akp_item *item = write_entry(&writer, akp_packing_index(oracle, entry));
        write_copies(&writer, item, akp_packing_count(oracle, entry));
    }
    write_end(&writer);
}

static void decode(akp_context *context, akp_player *player)
{
    mpz_ptr copies = akp_integer(context);
    for (const akp_item *item = read_entry(player, 0); item; item = read_entry(player, item->index))
        pack_copies(player, item, copies);
}

const akp_scheme exact_scheme = {
    .name = "exact",
    .version = 1,
    .source = "Theorem 7",
    .summary = "a whole optimal packing",
    .guarantee = {.formula = "1", .ratio = ratio_one},
    .encode = encode,
    .decode = decode,
    .guide = ENTRIES_GUIDE,
};
