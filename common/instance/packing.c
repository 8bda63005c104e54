#include "common/instance/packing.h"

#include "common/base/memory.h"

#include <string.h>

/* A 0-1 packing can have millions of entries. Their counts all point to this one limb, and so need
 * no allocation. */
static const mp_limb_t one = 1;

static bool is_shared(mpz_srcptr count)
{
    return mpz_limbs_read(count) == &one;
}

void packing_clear(struct packing *packing)
{
    for (size_t i = 0; i < packing->length; i++)
        if (!is_shared(packing->entries[i].count))
            mpz_clear(packing->entries[i].count);
    free(packing->entries);
    *packing = (struct packing){0};
}

void packing_add(struct packing *packing, size_t index, mpz_srcptr count)
{
    if (mpz_sgn(count) == 0)
        return;
    size_t place = packing->length;
    while (place > 0 && packing->entries[place - 1].index > index)
        place--;
    if (place > 0 && packing->entries[place - 1].index == index) {
        mpz_ptr sum = packing->entries[place - 1].count;
        if (is_shared(sum))
            mpz_init_set_ui(sum, one);
        mpz_add(sum, sum, count);
        return;
    }
    packing->entries = memory_grow(packing->entries, &packing->allocated, packing->length + 1,
                                   sizeof *packing->entries);
    struct packing_entry *entry = &packing->entries[place];
    memmove(entry + 1, entry, (packing->length++ - place) * sizeof *entry);
    entry->index = index;
    mpz_init_set(entry->count, count);
}

void packing_add_ui(struct packing *packing, size_t index, uint64_t count)
{
    mp_limb_t limb = count;
    mpz_t view;
    packing_add(packing, index, mpz_roinit_n(view, &limb, 1));
}

struct packing packing_of_marked(const bool *marks, const uint32_t *rows, size_t count)
{
    size_t length = 0;
    for (size_t place = 0; place < count; place++)
        length += marks[place];
    struct packing_entry *entries = memory_resize(NULL, length, sizeof *entries), single;
    mpz_roinit_n(single.count, &one, 1);
    for (size_t place = 0, filled = 0; filled < length; filled += marks[place++]) {
        single.index = (rows ? rows[place] : place) + 1;
        entries[filled] = single;
    }
    return (struct packing){entries, length, length};
}

static int compare_index(const void *index, const void *entry)
{
    size_t wanted = *(const size_t *)index, found = ((const struct packing_entry *)entry)->index;
    return (wanted > found) - (wanted < found);
}

struct packing_entry *packing_find(const struct packing *packing, size_t index)
{
    if (packing->length == 0)
        return NULL;
    return bsearch(&index, packing->entries, packing->length, sizeof *packing->entries,
                   compare_index);
}

void packing_drop_zeros(struct packing *packing)
{
    size_t kept = 0;
    for (size_t i = 0; i < packing->length; i++)
        if (mpz_sgn(packing->entries[i].count) == 0)
            mpz_clear(packing->entries[i].count);
        else
            packing->entries[kept++] = packing->entries[i];
    packing->length = kept;
}
