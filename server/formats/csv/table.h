/* Where a table starts, what separates its cells, and which column is which. */
#pragma once

#include "common/formats/format.h"
#include "common/text/cells.h"
#include "server/formats/reader/proposals.h"

struct table {
    size_t header_line; /* 0 if the columns come from the hints */
    bool header_is_comment;
    size_t first_line; /* rows start here; above it are titles and the header */
    char separator;
    bool framed;  /* each row stands between bars or parentheses, which are not cells */
    bool fits;    /* the row below the header has a number for its size */
    size_t width; /* above MAX_COLUMNS, only that many are described */
    enum role roles[MAX_COLUMNS];
    struct slice headings[MAX_COLUMNS];
};

/* False if no header with a size column comes before the first row of numbers. */
bool table_find_header(struct table *table, struct lines lines);
/* Takes the columns from the hints. What stands above the first row that looks like data is a
 * title. */
void table_from_hints(struct table *table, struct lines lines, const struct hints *hints);

/* Whether the line has the table's width, and numbers for its size and value. */
bool table_fits(const struct table *table, struct slice line);

/* Whether the line could be a header. */
bool line_names_size(struct slice line);
/* The row without its frame, if the table has one. */
struct slice table_unframe(const struct table *table, struct slice row);
/* Proposes hints for a table that has this row and no header. False if it is not cut into cells. */
bool table_propose(struct proposals *proposals, const char *format, struct slice row);

/* The separator that Excel's line "sep=;" declares, or 0 for any other line. It is never a
 * byte that could be part of a number or of a character. */
char declared_separator(struct slice line);
