#include "common/game/free_items.h"

#include "common/instance/number.h"

bool free_items_allowed(const struct instance *instance, enum variant variant, struct error *error)
{
    size_t index = instance_next_free_item(instance, 0);
    return index == 0 || variant_is_zero_one(variant) ||
           error_set(error, ERROR_INPUT,
                     "item %zu has size 0 and a positive value, so there is no optimum in the "
                     "variant %s; give it a size, remove it, or choose a 0-1 variant",
                     index, variant_name(variant));
}

size_t free_items_count(const struct instance *instance)
{
    size_t count = 0;
    for (size_t index = 0; (index = instance_next_free_item(instance, index));)
        count++;
    return count;
}

static void add_value(mpq_ptr sum, const struct instance *instance, size_t index)
{
    RATIONALS(value);
    instance_value(instance, index, value);
    mpq_add(sum, sum, value);
}

/* It merges the two lists, since each insertion into a long packing would take linear time. */
void free_items_add(const struct instance *instance, struct packing *packing, mpq_ptr gain)
{
    size_t index = instance_next_free_item(instance, 0);
    if (index == 0)
        return;
    struct packing merged = {0};
    for (size_t entry = 0; index || entry < packing->length;) {
        if (entry < packing->length && (!index || packing->entries[entry].index < index)) {
            packing_add(&merged, packing->entries[entry].index, packing->entries[entry].count);
            entry++;
            continue;
        }
        if (!packing_find(packing, index)) {
            packing_add_ui(&merged, index, 1);
            add_value(gain, instance, index);
        }
        index = instance_next_free_item(instance, index);
    }
    packing_clear(packing);
    *packing = merged;
}

struct packing free_items_omit(const struct instance *instance, const struct packing *packing,
                               mpq_ptr worth)
{
    struct packing rest = {0};
    for (size_t i = 0; i < packing->length; i++) {
        const struct packing_entry *entry = &packing->entries[i];
        if (instance_packable(instance, entry->index))
            packing_add(&rest, entry->index, entry->count);
        else
            add_value(worth, instance, entry->index);
    }
    return rest;
}
