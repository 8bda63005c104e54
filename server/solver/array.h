/* The solver's large arrays. Touching fresh memory can cost more than the work that fills it, so
 * they go on huge pages where the system has them: one page fault for 2 MB in place of 512. */
#pragma once

#include <stdlib.h>

enum {
    /* How many steps ahead a loop that jumps about in such an array asks for its memory. */
    PREFETCH_DISTANCE = 24,
};

/* Not zeroed. Release it with free. */
void *array_new(size_t count, size_t size) __attribute__((returns_nonnull, malloc));
/* How much higher, at the most, the peak memory of an array is during its next growth than during
 * its last. */
size_t array_growth(size_t allocated, size_t size);
/* Makes room for more in an array that is full. */
void *array_grow(void *array, size_t *allocated, size_t size) __attribute__((returns_nonnull));
