/* How many knapsacks are in each position of a node. A zeroed tally is empty. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct tally_entry {
    size_t position;
    uint64_t knapsacks;
};

/* By rising position, so that equal tallies have equal entries. */
struct tally {
    struct tally_entry *entries;
    size_t length, allocated;
};

void tally_clear(struct tally *tally);
void tally_add(struct tally *tally, size_t position, uint64_t knapsacks);
void tally_set(struct tally *tally, const struct tally *source);
bool tally_equal(const struct tally *a, const struct tally *b);
