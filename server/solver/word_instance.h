/* An instance whose numbers are machine words. */
#pragma once

#include "server/solver/wide.h"

#include <stdbool.h>
#include <stddef.h>

struct word_instance {
    const uint64_t *sizes, *values;
    size_t count;
    uint64_t capacity;
    /* The numbers were rounded, so an improvement as small as the rounding errors is not worth
     * seeking. */
    bool rounded;
};

static inline bool worth_packing(const struct word_instance *instance, size_t row)
{
    return instance->sizes[row] > 0 && instance->sizes[row] <= instance->capacity &&
           instance->values[row] > 0;
}
