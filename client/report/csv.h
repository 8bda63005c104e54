/* A sweep's CSV. Every row is one line of UTF-8. */
#pragma once

#include "client/report/rows.h"
#include "common/base/buffer.h"

/* Appends the row's line, or the header if `row` is NULL. */
void csv_append_row(struct buffer *text, const struct row *row);

/* Whether the file's first line is the header just as this release or an earlier one writes it. */
bool csv_is_ours(const char *path);

/* Adds the rows of a file, which may have been through pandas, R or a spreadsheet. A last line that
 * was cut short is left out, and sets `*torn`. */
bool csv_read(const char *path, struct rows *rows, bool *torn, struct error *error);
