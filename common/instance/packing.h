/* How many copies of which items: positive counts, by rising index. A zeroed packing is empty. */
#pragma once

#include <gmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct packing_entry {
    size_t index;
    mpz_t count; /* only to be read, unless packing_add made it */
};

struct packing {
    struct packing_entry *entries;
    size_t length, allocated;
};

void packing_clear(struct packing *packing);
/* Adds copies of an item, which may be there already. Takes constant time in order of arrival. */
void packing_add(struct packing *packing, size_t index, mpz_srcptr count);
void packing_add_ui(struct packing *packing, size_t index, uint64_t count);
/* One copy of each marked item. marks[i] is for the item rows[i] + 1, or for the item i + 1 if
 * `rows` is NULL. The rows must rise. */
struct packing packing_of_marked(const bool *marks, const uint32_t *rows, size_t count);
/* NULL if it has no entry for the item. */
struct packing_entry *packing_find(const struct packing *packing, size_t index);
/* For a caller that lowered counts which packing_add had made: drops the entries at 0. */
void packing_drop_zeros(struct packing *packing);
