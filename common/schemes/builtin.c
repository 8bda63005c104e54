#include "common/schemes/builtin.h"

#include <string.h>

enum {
    RESERVED_NAMES = 10, /* the first in the list, which the first release had */
};

/* To add a scheme, give it a file in this folder and a line at the end of this list. */
#define BUILTIN_SCHEMES(SCHEME)          \
    SCHEME(first_item_scheme)            \
    SCHEME(greedy_scheme)                \
    SCHEME(one_bit_scheme)               \
    SCHEME(near_optimal_scheme)          \
    SCHEME(compact_scheme)               \
    SCHEME(exact_scheme)                 \
    SCHEME(two_random_bits_scheme)       \
    SCHEME(biased_coin_scheme)           \
    SCHEME(staircase_scheme)             \
    SCHEME(random_threshold_scheme)      \
    SCHEME(best_threshold_scheme)        \
    SCHEME(fair_bits_scheme)             \
    SCHEME(best_item_scheme)             \
    SCHEME(sparse_scheme)                \
    SCHEME(zero_one_coin_scheme)         \
    SCHEME(zero_one_one_bit_scheme)      \
    SCHEME(zero_one_random_bit_scheme)   \
    SCHEME(zero_one_near_optimal_scheme) \
    SCHEME(zero_one_exact_scheme)        \
    SCHEME(golden_scheme)                \
    SCHEME(focus_scheme)                 \
    SCHEME(indices_scheme)               \
    SCHEME(zero_one_indices_scheme)      \
    SCHEME(zero_one_general_scheme)      \
    SCHEME(removal_one_bit_scheme)       \
    SCHEME(removal_near_optimal_scheme)  \
    SCHEME(reserve_scheme)               \
    SCHEME(zero_one_reserve_scheme)

#define DECLARE(scheme) extern const akp_scheme scheme;
#define ADDRESS(scheme) &(scheme),

BUILTIN_SCHEMES(DECLARE)

const akp_scheme *const builtin_schemes[] = {BUILTIN_SCHEMES(ADDRESS) NULL};

bool builtin_name_is_reserved(const char *name)
{
    for (size_t i = 0; i < RESERVED_NAMES; i++)
        if (strcmp(builtin_schemes[i]->name, name) == 0)
            return true;
    return false;
}
