/* A capacity and the items in their order of arrival. Indices count from 1, as in the paper.
 * Once built, an instance may be read from any number of threads. */
#pragma once

#include "common/instance/column.h"

enum {
    INSTANCE_MAX_ITEMS = 100000000,
};

struct instance;

/* No items, and capacity 1. */
struct instance *instance_new(void);
void instance_free(struct instance *instance);

void instance_set_capacity(struct instance *instance, mpq_srcptr capacity);
/* Refuses items past the limit or the budget of memory. */
bool instance_add(struct instance *instance, const struct quantity *size,
                  const struct quantity *value, struct error *error);
bool instance_add_numbers(struct instance *instance, mpq_srcptr size, mpq_srcptr value,
                          struct error *error);
/* Charges the instance to the budget of memory. Adding an item does so too, but a file may hold
 * many instances without items. */
bool instance_charge(struct instance *instance, struct error *error);

size_t instance_count(const struct instance *instance);
mpq_srcptr instance_capacity(const struct instance *instance);
void instance_size(const struct instance *instance, size_t index, mpq_ptr size);
void instance_value(const struct instance *instance, size_t index, mpq_ptr value);

/* For loops over all items. The item with index i is row i - 1. */
const struct column *instance_sizes(const struct instance *instance);
const struct column *instance_values(const struct instance *instance);

/* An item of size 0, or larger than the capacity, keeps its index, but leaves nothing to decide. */
bool instance_packable(const struct instance *instance, size_t index);
/* The first item after this index that has size 0 and a positive value, or 0. */
size_t instance_next_free_item(const struct instance *instance, size_t after);
size_t instance_count_oversized(const struct instance *instance);
/* Whether the values of all packable items are one multiple of their sizes. Takes linear time. */
bool instance_is_simple(const struct instance *instance);
size_t instance_bytes(const struct instance *instance);
