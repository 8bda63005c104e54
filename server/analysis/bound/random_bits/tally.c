#include "server/analysis/bound/random_bits/tally.h"

#include "common/base/memory.h"

#include <string.h>

void tally_clear(struct tally *tally)
{
    free(tally->entries);
    *tally = (struct tally){0};
}

static void resize(struct tally *tally, size_t length)
{
    tally->entries = memory_grow(tally->entries, &tally->allocated, length, sizeof *tally->entries);
    tally->length = length;
}

void tally_add(struct tally *tally, size_t position, uint64_t knapsacks)
{
    size_t place = 0, length = tally->length;
    while (place < length && tally->entries[place].position < position)
        place++;
    if (place < length && tally->entries[place].position == position) {
        tally->entries[place].knapsacks += knapsacks;
        return;
    }
    resize(tally, length + 1);
    struct tally_entry *entry = &tally->entries[place];
    memmove(entry + 1, entry, (length - place) * sizeof *entry);
    *entry = (struct tally_entry){position, knapsacks};
}

void tally_set(struct tally *tally, const struct tally *source)
{
    resize(tally, source->length);
    memcpy(tally->entries, source->entries, source->length * sizeof *source->entries);
}

bool tally_equal(const struct tally *a, const struct tally *b)
{
    return a->length == b->length &&
           memcmp(a->entries, b->entries, a->length * sizeof *a->entries) == 0;
}
