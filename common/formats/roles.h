/* What a column's heading or a JSON key stands for. */
#pragma once

#include "common/base/slice.h"

enum role {
    ROLE_UNKNOWN, /* perhaps a misspelt size, value or capacity */
    ROLE_LABEL,   /* known to be none of them: a name, an id */
    ROLE_SIZE,
    ROLE_VALUE,
    ROLE_CAPACITY,
    ROLE_ITEMS,
    ROLE_COUNT,
    ROLES,
};

/* Sees through case, blanks, a plural, a unit in brackets, and "item" or "knapsack" in front. */
enum role role_of(struct slice name);
/* What a name that has no role is likely to mean, where it names a list or else a single number: w
 * for sizes, but W for a capacity. Whoever acts on a guess says so in a note. */
enum role role_guess(struct slice name, bool of_list);

/* As "Total" does, where an item has its name. */
bool names_summary(struct slice label);

static inline bool role_is_read(enum role role)
{
    return role == ROLE_SIZE || role == ROLE_VALUE || role == ROLE_CAPACITY;
}

/* For messages: "size". */
const char *role_name(enum role role);
