/* An item held in GMP numbers, to be filled again and again. */
#pragma once

#include "common/instance/instance.h"

struct item {
    size_t index; /* 0 for no item */
    mpq_t size, value;
};

static inline void item_init(struct item *item)
{
    item->index = 0;
    mpq_inits(item->size, item->value, NULL);
}

static inline void item_clear(struct item *item)
{
    mpq_clears(item->size, item->value, NULL);
}

static inline void item_load(struct item *item, const struct instance *instance, size_t index)
{
    item->index = index;
    if (index == 0)
        return;
    instance_size(instance, index, item->size);
    instance_value(instance, index, item->value);
}
