/* Packs items by falling density until one does not fit, in linear time and without sorting them
 * (Balas and Zemel). That item is the break item. */
#pragma once

#include "server/solver/word_instance.h"

struct greedy {
    uint64_t room;
    size_t count;                     /* of the items packed */
    uint64_t break_size, break_value; /* 1 and 0 where all fit */
};

/* Sets `packed` for the rows that it packs, and moves those to the start of the list. The order of
 * the list is otherwise lost. */
struct greedy greedy_pack(const struct word_instance *instance, uint32_t *rows, size_t count,
                          bool *packed);
/* Fills the room that a packing leaves, by falling density and past the items that do not fit.
 * Gives what that gains. */
uint64_t greedy_go_on(const struct word_instance *instance, uint64_t room, bool *packed);
