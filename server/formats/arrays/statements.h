/* A text cut into names and what they stand for, in whichever language it is written. */
#pragma once

#include "server/formats/arrays/elements.h"

enum statement_kind {
    STATEMENT_ARRAY,   /* weights = [3, 5] */
    STATEMENT_BARE,    /* weights: 3 5, or c = 10; the numbers may also stand on the lines below */
    STATEMENT_ROW,     /* weight,3,5 */
    STATEMENT_OPENING, /* data = {, whose members are statements of their own */
    STATEMENT_NUMBERS, /* 3 5 */
    STATEMENT_OTHER,   /* a title, or an expression */
};

enum {
    LEVEL_OF_BRACKETS = 1 << 30,
};

struct statement {
    enum statement_kind kind;
    struct slice text; /* all of it */
    size_t line;
    size_t level;       /* 1 + its indentation, or LEVEL_OF_BRACKETS + the brackets around it */
    size_t outer_level; /* the lowest level between the statement before and this one */
    struct slice name;
    bool declared;            /* with "=", so that the name may stand among types and keywords */
    bool starts_record;       /* after a brace or a dash, or as "[[items]]" */
    struct elements elements; /* of the first three kinds */
};

/* `statement` is the one before, or zeroed. False at the end of the text, and with
 * `source->unclosed` set. */
bool statements_next(struct source *source, struct statement *statement);
/* The name in TOML's [name] or [[name]]; empty for any other statement. */
struct slice statement_section(const struct statement *statement);
