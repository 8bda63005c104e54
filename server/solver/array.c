#include "server/solver/array.h"

#include "common/base/memory.h"

#include <string.h>

enum {
    /* From here on, clearing a huge page is cheaper than the faults that it saves. */
    LEAST_FOR_HUGE_PAGE = 80 << 10,
    FIRST_COUNT = 16,
};

static size_t padded(size_t bytes)
{
    return bytes < LEAST_FOR_HUGE_PAGE ? bytes : (bytes + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
}

void *array_new(size_t count, size_t size)
{
    size_t bytes = padded(count * size);
    return bytes >= HUGE_PAGE ? memory_on_huge_pages(bytes) : memory_resize(NULL, count, size);
}

/* While an array grows, its old and its new block exist together. */
size_t array_growth(size_t allocated, size_t size)
{
    return padded(2 * allocated * size) - allocated * size / 2;
}

void *array_grow(void *array, size_t *allocated, size_t size)
{
    size_t used = *allocated * size;
    *allocated = array ? padded(2 * used) / size : FIRST_COUNT;
    if (!array || padded(2 * used) < HUGE_PAGE)
        return memory_resize(array, *allocated, size);
    void *grown = memcpy(array_new(*allocated, size), array, used);
    free(array);
    return grown;
}
