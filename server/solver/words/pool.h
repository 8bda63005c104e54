/* The items that a packing better than the incumbent might hold, in their order of arrival. A
 * zeroed pool is empty. */
#pragma once

#include "server/solver/meter.h"
#include "server/solver/words/incumbent.h"

struct pool {
    struct word_item *items;
    size_t count, allocated;
    wide narrowed_for; /* the ceiling at the last pool_narrow */
};

void pool_clear(struct pool *pool);
/* False if the meter refuses the memory. */
bool pool_add(struct pool *pool, struct word_item item, struct meter *meter);

/* For an item that fits, before any pool_narrow. Tries one copy and the most copies as the
 * incumbent, and adds the item unless copies of the base can replace it. False as for pool_add. */
bool pool_offer(struct pool *pool, struct incumbent *incumbent, struct word_item item,
                struct meter *meter);
/* Applies bound.h: raises the incumbent's floor, sets each item's least loss, and drops the items
 * whose least loss is not below the ceiling. */
void pool_narrow(struct pool *pool, struct incumbent *incumbent);
/* How many items might be in a packing that loses less than the limit. */
size_t pool_count_below(const struct pool *pool, wide limit);
