/* A walk over the lines of a text, which may end in LF, CRLF or CR. Copy it to look ahead. */
#pragma once

#include "common/base/slice.h"

enum {
    /* How far down a header is looked for, not counting blank lines and comments. */
    MAX_TITLE_LINES = 32,
};

struct lines {
    struct slice rest;
    struct slice line; /* without its line end */
    size_t number;     /* of `line`, from 1; 0 before the first */
};

/* Both are false at the end of the text. */
bool lines_next(struct lines *lines);
/* Joins the next line to this one, for a quoted cell that goes on there. */
bool lines_extend(struct lines *lines);

/* An empty row of a spreadsheet, such as ",,", is blank too. */
bool line_is_blank(struct slice line);
/* Cuts the line at the first # that follows a blank, and trims it. */
struct slice line_without_comment(struct slice line);
