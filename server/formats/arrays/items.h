/* The three ways in which statements hold items. */
#pragma once

#include "server/formats/arrays/meaning.h"
#include "server/formats/reader/reader.h"

/* A statement with its meaning. */
struct named {
    struct statement statement;
    struct meaning meaning;
};

/* weights = [3, 5] and values = [4, 7]. `values` may be NULL. */
bool array_read_side_by_side(struct reader *reader, const struct named *sizes,
                             const struct named *values);
/* items = [(3, 4), (5, 7)], or items = [3, 5]. */
bool array_read_tuples(struct reader *reader, const struct named *items);
/* size = 3, value = 4, size = 5, value = 7, all in one list. */
bool array_read_fields(struct reader *reader, bool has_values);

bool array_read_capacity(struct reader *reader, const struct named *capacity);
