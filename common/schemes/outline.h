/* A packing as Theorem 10 tells it. An item is small if its size is at most delta. The outline has
 * the large items with their copies. The small ones, of total size h, give way to the densest of
 * them, which fills h rounded down to a multiple of delta. */
#pragma once

#include "common/schemes/entries.h"

/* The guide to an outline's tape, given the formula for delta. */
#define OUTLINE_GUIDE(delta)                                                                     \
    ENTRIES_GUIDE "\nAn item is small if it takes at most δ = " delta                            \
                  " of the knapsack. For such "                                                  \
                  "an item, the number counts not copies but lengths of δ, of those that fit. " \
                  "Fill that much with it."

struct part {
    const akp_item *item;
    bool small;
    mpq_srcptr unit;  /* a large item's size, or delta */
    mpq_srcptr worth; /* of a unit, as if the small item could be cut to fill it */
    mpz_ptr count;    /* of units */
};

struct outline {
    struct part *parts; /* in order of arrival, and none of them empty */
    size_t length;
};

/* K = ceil(a + b/epsilon), and delta as a size: the capacity over K. */
struct precision {
    unsigned long a, b;
    mpz_srcptr k;
    mpq_srcptr delta;
};
struct precision precision_for(akp_context *context, unsigned long a, unsigned long b);

struct outline outline_of_optimum(akp_context *context, akp_oracle *oracle, mpq_srcptr delta);
/* With counts of its own. */
struct outline outline_copy(akp_context *context, const struct outline *outline);
/* To be called once counts have been set to 0. */
void outline_drop_empty(struct outline *outline);

/* Each of these gives a new number. A part packs the copies of its item that fit into its units. */
mpz_ptr part_copies(akp_context *context, const struct part *part);
mpq_ptr part_gain(akp_context *context, const struct part *part);
mpq_ptr outline_gain(akp_context *context, const struct outline *outline);
mpq_ptr outline_room(akp_context *context, const struct outline *outline); /* beside all units */

/* The longest tape of an outline with at most so many parts. A count is bounded by K. */
uint64_t most_outline_bits(akp_context *context, akp_oracle *oracle, struct precision precision,
                           mpz_srcptr most_parts);
void write_outline(akp_context *context, akp_oracle *oracle, const struct outline *outline);
/* Plays from the item with the index `from`. With `opened`, the first entry's 1 is read already. */
void play_outline(akp_context *context, akp_player *player, struct precision precision, size_t from,
                  bool opened);

/* What delta is a share of, in a formula: "1" or "capacity". */
const char *capacity_in_words(akp_context *context);
