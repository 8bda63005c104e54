/* A walk over the elements of an array, or the cells of a table that is turned sideways. Copy it to
 * look ahead. */
#pragma once

#include "server/formats/reader/source.h"

struct elements {
    struct source source;
    char separator; /* ' ' for blanks; a line end separates too */
    bool in_row;    /* of a table, which has no brackets and no comments */
    bool bulleted;  /* each stands behind a dash, as in YAML */
};

struct element {
    struct slice text; /* without its quotes or brackets; empty where one is missing */
    size_t line;
    bool quoted, nested;
};

/* The elements between brackets, where a comma is never decimal. */
struct elements elements_in_brackets(struct source inside);
/* The numbers that follow a name without brackets, on one line or on several. */
struct elements elements_unbracketed(struct source text);
struct elements elements_in_row(struct source cells, char separator);

bool elements_next(struct elements *elements, struct element *element);
