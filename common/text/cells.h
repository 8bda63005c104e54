/* The cells of one row of a table, quoted as in RFC 4180 or not. */
#pragma once

#include "common/text/lines.h"

enum {
    SEPARATOR_BLANKS = ' ', /* any run of spaces and tabs */
    SEPARATOR_NONE = '\n',  /* the line is one cell */
};

struct cells {
    struct lines *lines; /* moves on when a quoted cell holds a line end */
    const char *at;      /* NULL after the last cell */
    char separator;
    bool broken; /* a quote is not closed, or text follows it */
};

/* The cells of the current line. */
struct cells cells_of(struct lines *lines, char separator);
/* Gives a cell without its quotes and blanks. False after the last, and when broken. */
bool cells_next(struct cells *cells, struct slice *cell);
