/* A table has no place for the capacity, so people put it in a title, a comment or a last row. */
#pragma once

#include "server/formats/reader/reader.h"

/* Whether the line states the capacity and nothing else, as "# capacity: 10", "Capacity;10" and "c
 * = 10" do. */
bool line_states_capacity(struct slice line);
/* The same under another name, such as "max weight: 10". */
bool line_suggests_capacity(struct slice line);
/* If the current line speaks of a capacity, the file must state one: the default of 1 no longer
 * applies. */
void doubt_capacity_if_mentioned(struct reader *reader);
/* Takes the capacity if the current line states it. Any other line goes to
 * doubt_capacity_if_mentioned and, unless it is a comment, is passed over with `why` for its note.
 */
bool take_capacity_or_pass_over(struct reader *reader, const char *why);
