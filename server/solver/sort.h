/* A stable merge sort that, unlike qsort, can be stopped. It is inline so that `before` is too. */
#pragma once

#include "common/base/least.h"
#include "common/base/memory.h"
#include "server/solver/meter.h"

#include <string.h>

struct sorting {
    bool (*before)(const void *left, const void *right);
    uint64_t work; /* of one comparison */
    struct meter *meter;
};

static inline void sort_merge(const void **pointers, size_t half, size_t count, const void **spare,
                              struct sorting sorting)
{
    memcpy(spare, pointers, half * sizeof *spare);
    for (size_t left = 0, right = half; left < half;) {
        const void **next = &pointers[left + right - half];
        bool from_right = right < count && meter_spend_work(sorting.meter, sorting.work) &&
                          sorting.before(pointers[right], spare[left]);
        *next = from_right ? pointers[right++] : spare[left++];
    }
}

/* If the meter stops it, all pointers are still there, but not in order. */
static inline void sort_pointers(const void **pointers, size_t count, struct sorting sorting)
{
    const void **spare = memory_resize(NULL, count, sizeof *spare);
    for (size_t run = 1; run < count && !meter_stopped(sorting.meter); run *= 2)
        for (size_t start = 0; start + run < count; start += 2 * run)
            sort_merge(pointers + start, run, least(count - start, 2 * run), spare, sorting);
    free(spare);
}
