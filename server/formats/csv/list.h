/* The csv format without a header: a bare list of sizes. */
#pragma once

#include "server/formats/reader/reader.h"

bool list_read(struct reader *reader);

/* What separates the numbers on a line. In "0,5 0,25" the commas are decimal; in "1,2,3" and "1, 2,
 * 3" they separate. */
char list_separator(struct slice line);
