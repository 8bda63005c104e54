/* Finds the format from the content, and from the file's name where the content leaves it open. */
#pragma once

#include "server/formats/reader/reader.h"

/* Leaves the reader where it is. Gives NULL, with the error set, rather than guess between two
 * formats that would both read the file. */
const struct format *detect_format(struct reader *reader);
