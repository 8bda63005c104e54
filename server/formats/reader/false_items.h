/* Where nothing counts the items, a count, a capacity or a total can pass for one of them. */
#pragma once

#include "server/formats/reader/reader.h"

/* For a file without a header: notes a first item that equals the count of the others, or the
 * capacity. */
void note_false_first_item(struct reader *reader);
/* Passes over a number that stands alone above the rows, at `place`. One that `may_be_row` must
 * be the count or the capacity, or is refused. */
bool pass_over_lone_number(struct reader *reader, struct lines place, bool may_be_row);
/* Notes a last item that is the sum of the others. In a file that a program may have `generated`,
 * such a size is common, so there the item's value must also differ from its size. */
void note_total_as_last_item(struct reader *reader, bool generated);
