#include "common/instance/instance.h"

#include "common/base/budget.h"
#include "common/base/memory.h"
#include "common/instance/number.h"

struct instance {
    mpq_t capacity;
    struct column sizes;
    struct column values;
    size_t last_free_item;
    struct share share;
};

struct instance *instance_new(void)
{
    struct instance *instance = memory_new(1, sizeof *instance);
    mpq_init(instance->capacity);
    mpq_set_ui(instance->capacity, 1, 1);
    return instance;
}

void instance_free(struct instance *instance)
{
    if (!instance)
        return;
    mpq_clear(instance->capacity);
    column_clear(&instance->sizes);
    column_clear(&instance->values);
    share_clear(&instance->share);
    free(instance);
}

void instance_set_capacity(struct instance *instance, mpq_srcptr capacity)
{
    mpq_set(instance->capacity, capacity);
}

static size_t bytes_with(const struct instance *instance, const struct quantity *size,
                         const struct quantity *value)
{
    return memory_footprint(sizeof *instance) +
           2 * memory_footprint(number_bytes(instance->capacity)) +
           column_bytes(&instance->sizes, size) + column_bytes(&instance->values, value);
}

size_t instance_bytes(const struct instance *instance)
{
    return bytes_with(instance, NULL, NULL);
}

bool instance_charge(struct instance *instance, struct error *error)
{
    return share_cover(&instance->share, instance_bytes(instance), error);
}

bool instance_add(struct instance *instance, const struct quantity *size,
                  const struct quantity *value, struct error *error)
{
    if (instance_count(instance) == INSTANCE_MAX_ITEMS)
        return error_set(error, ERROR_TOO_LARGE, "more than %d items, which is the limit",
                         INSTANCE_MAX_ITEMS);
    if (!(column_has_room(&instance->sizes, size) && column_has_room(&instance->values, value)) &&
        !share_cover(&instance->share, bytes_with(instance, size, value), error))
        return false;
    column_add(&instance->sizes, size);
    column_add(&instance->values, value);
    if (quantity_is_zero(size) && !quantity_is_zero(value))
        instance->last_free_item = instance_count(instance);
    return true;
}

bool instance_add_numbers(struct instance *instance, mpq_srcptr size, mpq_srcptr value,
                          struct error *error)
{
    struct quantity size_quantity, value_quantity;
    quantity_init(&size_quantity);
    quantity_init(&value_quantity);
    quantity_set(&size_quantity, size);
    quantity_set(&value_quantity, value);
    bool ok = instance_add(instance, &size_quantity, &value_quantity, error);
    quantity_clear(&size_quantity);
    quantity_clear(&value_quantity);
    return ok;
}

size_t instance_count(const struct instance *instance)
{
    return instance->sizes.count;
}

mpq_srcptr instance_capacity(const struct instance *instance)
{
    return instance->capacity;
}

void instance_size(const struct instance *instance, size_t index, mpq_ptr size)
{
    column_get(&instance->sizes, index - 1, size);
}

void instance_value(const struct instance *instance, size_t index, mpq_ptr value)
{
    column_get(&instance->values, index - 1, value);
}

const struct column *instance_sizes(const struct instance *instance)
{
    return &instance->sizes;
}

const struct column *instance_values(const struct instance *instance)
{
    return &instance->values;
}

bool instance_packable(const struct instance *instance, size_t index)
{
    return !column_is_zero(&instance->sizes, index - 1) &&
           column_at_most(&instance->sizes, index - 1, instance->capacity);
}

size_t instance_next_free_item(const struct instance *instance, size_t after)
{
    for (size_t row = after; row < instance->last_free_item; row++)
        if (column_is_zero(&instance->sizes, row) && !column_is_zero(&instance->values, row))
            return row + 1;
    return 0;
}

size_t instance_count_oversized(const struct instance *instance)
{
    size_t count = 0;
    for (size_t row = 0; row < instance_count(instance); row++)
        count += !column_at_most(&instance->sizes, row, instance->capacity);
    return count;
}

bool instance_is_simple(const struct instance *instance)
{
    RATIONALS(size, density, first_density);
    bool simple = true, first = true;
    for (size_t index = 1; simple && index <= instance_count(instance); index++) {
        if (!instance_packable(instance, index))
            continue;
        instance_size(instance, index, size);
        instance_value(instance, index, density);
        mpq_div(density, density, size);
        if (first)
            mpq_set(first_density, density);
        first = false;
        simple = mpq_equal(density, first_density);
    }
    return simple;
}
