/* A player's own copies of the items on which it may still act: to remove them, or to pack them
 * from the reserve. It has no instance in which to look them up. A zeroed list is empty. */
#pragma once

#include "common/instance/item.h"

#include <advicekp.h>

struct held {
    akp_item view; /* of the item */
    struct item item;
};

struct held_items {
    struct held **entries; /* by rising index */
    size_t length;
    struct held **block; /* in which they lie; taking out an early one leaves a gap in front */
    size_t allocated;
};

void held_items_clear(struct held_items *list);
/* Adds an item, unless it is there. No item in the list may have a higher index. */
void held_items_add(struct held_items *list, const akp_item *item);
/* The entry of the item with this index, or the length if there is none. */
size_t held_items_find(const struct held_items *list, size_t index);
void held_items_drop(struct held_items *list, size_t entry);
