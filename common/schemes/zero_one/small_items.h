/* A tape for the 0-1 problem that names the large items of an optimal packing, of total size H, and
 * sets floor((1 - H)/delta) deltas aside for the small ones, which are packed greedily. */
#pragma once

#include "common/schemes/entries.h"

struct small_items {
    mpq_srcptr largest, delta; /* as sizes */
    mpq_ptr room;              /* for the decoder: what is left of the deltas set aside */
};

/* Leaves out the names of the last `unnamed` large items, and claims the bound on the bits that
 * follows from the most names. */
void write_large_items(akp_context *context, akp_oracle *oracle, const struct small_items *small,
                       size_t unnamed, mpz_srcptr most_names);

/* Reads the whole tape, and plays up to the last item that it names. */
void play_large_items(akp_context *context, akp_player *player, struct small_items *small);
/* Packs the current item if it is small, and fits into the room set aside. */
void pack_if_small(struct small_items *small, akp_player *player, const akp_item *item);
/* The same for all later items. */
void pack_small_items(struct small_items *small, akp_player *player);
