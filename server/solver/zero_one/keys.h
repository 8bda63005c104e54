/* A key is a word with a float in its upper half and a row in its lower half. So sorting keys sorts
 * rows by their floats. */
#pragma once

#include "common/base/random.h"

#include <string.h>

enum {
    WORK_PER_SORTED = 16,
};

/* The number is rounded down. Floats that are not negative are in the order of their bits. */
static inline uint64_t key_of(double number, size_t row)
{
    float below = (float)(number * (1 - 0x1p-23));
    uint32_t bits;
    memcpy(&bits, &below, sizeof bits);
    return (uint64_t)bits << 32 | row;
}

static inline float key_number(uint64_t key)
{
    uint32_t bits = (uint32_t)(key >> 32);
    float number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

/* A quicksort that leaves all but the least keys in disorder. No two keys are equal. */
void keys_sort_least(uint64_t *keys, size_t count, size_t wanted, struct random *random);
