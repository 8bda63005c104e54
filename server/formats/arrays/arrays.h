/* Sizes and values as lists with names: the arrays format, and a table that is turned sideways. */
#pragma once

#include "server/formats/reader/reader.h"

/* How a text holds its lists. If it shows several of these, the last in this order counts. */
enum arrays_kind {
    ARRAYS_NONE,
    ARRAYS_ASSIGNED, /* weights = [3, 5] */
    ARRAYS_IN_ROWS,  /* weight,3,5 */
};

enum arrays_kind arrays_survey(struct slice text);
/* Reads a text of the kind ARRAYS_IN_ROWS. What stands beside a Markdown table is passed over. */
bool arrays_read_sideways(struct reader *reader);
