/* The unbounded problem in machine words, restated as losses against its densest item, the base.
 *
 * With the base's size W and value P, an item's loss is size * P - value * W, and each unit of room
 * left empty loses P. A packing whose losses add up to L gains (capacity * P - L) / W. So the
 * engines choose only among the other items, fill up with the base, and seek the least loss. What
 * matters of a size is then mostly its residue modulo W. No packing loses more than capacity * P,
 * so two words hold every loss. */
#pragma once

#include "server/solver/word_instance.h"

struct base {
    size_t row;
    uint64_t size, value;
};

/* Meaningless for a row that is not worth packing. */
static inline wide loss_of_row(const struct word_instance *instance, size_t row,
                               const struct base *base)
{
    return (wide)instance->sizes[row] * base->value - (wide)instance->values[row] * base->size;
}

struct word_item {
    wide loss;
    uint64_t size;
    uint64_t residue;  /* size mod W */
    double least_loss; /* a lower bound, for any packing that holds the item */
    size_t row;
};

static inline struct word_item item_of(size_t row, uint64_t size, wide loss,
                                       const struct base *base)
{
    return (struct word_item){.loss = loss, .size = size, .residue = size % base->size, .row = row};
}

/* How many low bits to drop from a residue, so that the rest is an index into this many cells. */
static inline unsigned residue_range_bits(const struct base *base, size_t cells)
{
    unsigned bits = 0;
    while ((wide)(base->size - 1) >> bits >= cells)
        bits++;
    return bits;
}

/* A partial packing: some items other than the base, and the room that they leave. */
struct partial {
    wide loss;
    uint64_t room;
    uint64_t slack; /* room mod W: what copies of the base leave empty */
};

/* The item must fit. */
static inline struct partial partial_with(const struct partial *partial,
                                          const struct word_item *item, const struct base *base)
{
    return (struct partial){partial->loss + item->loss, partial->room - item->size,
                            minus_modulo(partial->slack, item->residue, base->size)};
}

/* The loss of a partial packing once copies of the base have filled it up. */
static inline wide partial_final_loss(const struct partial *partial, const struct base *base)
{
    return partial->loss + (wide)partial->slack * base->value;
}
