/* The instances that a command line names. Loading prints the notes on how a file was read, and one
 * if some items are larger than the capacity. On error the reading is empty. */
#pragma once

#include "common/cli/variant_option.h"
#include "server/formats/read.h"

/* One instance of the first operand, as the command's `instance_options` say. */
bool reading_from_operand(struct reading *reading, const struct arguments *arguments,
                          enum variant variant, struct error *error);
/* For people: the format, the number of items and the capacity of such a reading. */
void reading_print(const struct reading *reading, const struct arguments *arguments);

/* All instances of a file, as the command's `file_options` say. */
bool reading_from_path(struct reading *reading, const struct arguments *arguments, const char *path,
                       enum variant variant, struct error *error);
/* The path, and "#K" after it where the file holds several. `position` counts from 0. */
char *reading_name_new(const struct reading *reading, const char *path, size_t position);
