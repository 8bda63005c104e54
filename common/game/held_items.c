#include "common/game/held_items.h"

#include "common/base/memory.h"

#include <string.h>

static struct held *held_new(const akp_item *item)
{
    struct held *held = memory_new(1, sizeof *held);
    item_init(&held->item);
    mpq_set(held->item.size, item->size);
    mpq_set(held->item.value, item->value);
    held->view = (akp_item){item->index, held->item.size, held->item.value};
    return held;
}

static void held_free(struct held *held)
{
    item_clear(&held->item);
    free(held);
}

void held_items_clear(struct held_items *list)
{
    for (size_t i = 0; i < list->length; i++)
        held_free(list->entries[i]);
    free(list->block);
}

void held_items_add(struct held_items *list, const akp_item *item)
{
    if (held_items_find(list, item->index) < list->length)
        return;
    size_t gap = list->block ? (size_t)(list->entries - list->block) : 0;
    list->block =
        memory_grow(list->block, &list->allocated, gap + list->length + 1, sizeof(struct held *));
    list->entries = list->block + gap;
    list->entries[list->length++] = held_new(item);
}

static int compare_index(const void *index, const void *entry)
{
    size_t wanted = *(const size_t *)index, found = (*(struct held *const *)entry)->view.index;
    return (wanted > found) - (wanted < found);
}

size_t held_items_find(const struct held_items *list, size_t index)
{
    if (list->length == 0)
        return 0;
    struct held **found =
        bsearch(&index, list->entries, list->length, sizeof(struct held *), compare_index);
    return found ? (size_t)(found - list->entries) : list->length;
}

/* It closes the gap from the nearer end, since a decoder may always drop its oldest item. */
void held_items_drop(struct held_items *list, size_t entry)
{
    struct held **place = &list->entries[entry];
    held_free(*place);
    size_t later = --list->length - entry;
    if (later <= entry) {
        memmove(place, place + 1, later * sizeof(struct held *));
    } else {
        memmove(list->entries + 1, list->entries, entry * sizeof(struct held *));
        list->entries++;
    }
}
