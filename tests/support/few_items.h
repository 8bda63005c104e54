/* Seeded instances of few items with long numbers, and the textbook's methods for them. */
#pragma once

#include "common/base/random.h"
#include "common/instance/instance.h"

enum {
    MOST_FEW_ITEMS = 200,
    SIZE_KINDS = 5,
    VALUE_KINDS = 6,
};

struct few_items {
    size_t count;
    __uint128_t capacity;
    uint64_t sizes[MOST_FEW_ITEMS], values[MOST_FEW_ITEMS];
};

struct shape {
    size_t count;
    unsigned digits; /* of the sizes, up to 18 */
    uint64_t copies; /* about how many items fit */
    /* Within a factor of 2; of 10; of any length; close together; near multiples of one number. */
    unsigned size_kind;
    /* The size; that and a little noise; and any noise; plus a constant; minus one; unrelated. */
    unsigned value_kind;
};

struct few_items few_items_draw(struct random *random, struct shape shape);
struct instance *few_items_instance_new(const struct few_items *items);

/* Each gives the optimum, or false where it would need more than `most` entries. */

/* Horowitz and Sahni: the undominated packings of each half of the items, sorted, and one sweep. */
bool textbook_halves(mpq_ptr optimum, const struct few_items *items, size_t most);
/* Böcker and Lipták: the least sum in each residue class. Also false unless values equal sizes. */
bool textbook_residues(mpq_ptr optimum, const struct few_items *items, size_t most);
/* The best gain for each capacity up to the instance's. Also false if gains outgrow a word. */
bool textbook_table(mpq_ptr optimum, const struct few_items *items, size_t most);
/* The same with a bit for each sum, 64 to an entry. Also false unless values equal sizes. */
bool textbook_bitset(mpq_ptr optimum, const struct few_items *items, size_t most);
