/* Allocation that cannot return NULL.
 *
 * GMP ends the process when memory runs out, so no caller could count on recovering. What keeps
 * that from happening is the stated limits on input and on work, and in a service the budget
 * (budget.h). Both fail as errors. */
#pragma once

#include "common/base/scoped.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

enum {
    HUGE_PAGE = 2 << 20,
};

/* Zeroed. */
void *memory_new(size_t count, size_t size) __attribute__((returns_nonnull, malloc));
void *memory_resize(void *block, size_t count, size_t size) __attribute__((returns_nonnull));
/* Not zeroed. `bytes` is a multiple of HUGE_PAGE. */
void *memory_on_huge_pages(size_t bytes) __attribute__((returns_nonnull, malloc));
/* Makes an array of `*allocated` elements hold at least `needed`, with room to spare. */
void *memory_grow(void *block, size_t *allocated, size_t needed, size_t size)
    __attribute__((returns_nonnull));
char *memory_copy_string(const char *string) __attribute__((returns_nonnull, malloc));

/* Adds an element to an array that memory_grow manages, and gives its address, as in
 * `*APPEND(list->at, list->count, list->allocated) = value`. The value must not read the array or
 * its length, since C may change those first. */
#define APPEND(array, length, allocated)                                                     \
    ((array) = memory_grow(array, &(allocated), (length) + 1, sizeof(__typeof__(*(array)))), \
     &(array)[(length)++])

/* How many elements memory_grow would make room for. */
size_t memory_grown(size_t allocated, size_t needed, size_t size);
/* The memory that a small block takes, with the allocator's own bytes. */
size_t memory_footprint(size_t bytes);
