/* What commands print: results on stdout, notes on stderr. */
#pragma once

#include "common/cli/command.h"

#include <jansson.h>

/* --json */
extern const struct option_spec output_options[];

void output_json(const json_t *document);
/* One line of a result for people: a label, and its value in a column of its own. */
void output_field(const char *label, const char *format, ...) PRINTF_LIKE(2, 3);
void output_note(const char *format, ...) PRINTF_LIKE(1, 2);
/* Prints the notes on how a file was read: an array of strings, or NULL. */
void output_file_notes(const char *name, const json_t *notes);
/* Says so if `count` of a file's items are larger than its capacity, given in lowest terms. */
void output_oversized(const char *name, size_t count, size_t items, const char *capacity);
