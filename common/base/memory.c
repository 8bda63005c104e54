#include "common/base/memory.h"

#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/base/least.h"

enum {
    LEAST_FOR_HUGE_PAGES = 4 << 20,
    /* Beyond this an array grows by an eighth, which costs no copy: it has a mapping of its own. */
    MOST_DOUBLED = 32 << 20,
    /* glibc rounds a block up to a multiple of the first, and to at least the second. */
    BLOCK_UNIT = 16,
    LEAST_BLOCK = 32,
};

static void *checked(void *block)
{
    if (block)
        return block;
    fputs("out of memory\n", stderr);
    abort();
}

void *memory_new(size_t count, size_t size)
{
    return checked(calloc(count ? count : 1, size));
}

/* Without huge pages, filling a large array costs about as much in page faults as in work. The
 * madvise covers all pages of the block, since realloc cannot move a mapping that is split. */
static void prefer_huge_pages(char *block)
{
    size_t lead = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise(block - lead, lead + malloc_usable_size(block), MADV_HUGEPAGE);
}

void *memory_resize(void *block, size_t count, size_t size)
{
    block = checked(reallocarray(block, count ? count : 1, size));
    if (count * size >= LEAST_FOR_HUGE_PAGES)
        prefer_huge_pages(block);
    return block;
}

void *memory_on_huge_pages(size_t bytes)
{
    void *block = aligned_alloc(HUGE_PAGE, bytes);
    if (!block)
        return memory_resize(NULL, bytes, 1);
    prefer_huge_pages(block);
    return block;
}

size_t memory_grown(size_t allocated, size_t needed, size_t size)
{
    if (needed <= allocated)
        return allocated;
    size_t ample = allocated + (allocated * size < MOST_DOUBLED ? allocated : allocated / 8);
    return greatest(needed, ample);
}

void *memory_grow(void *block, size_t *allocated, size_t needed, size_t size)
{
    if (block && needed <= *allocated)
        return block;
    *allocated = memory_grown(*allocated, needed, size);
    return memory_resize(block, *allocated, size);
}

char *memory_copy_string(const char *string)
{
    return checked(strdup(string));
}

size_t memory_footprint(size_t bytes)
{
    size_t block = (bytes + sizeof(size_t) + BLOCK_UNIT - 1) / BLOCK_UNIT * BLOCK_UNIT;
    return greatest(block, LEAST_BLOCK);
}
