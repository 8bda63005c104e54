/* Decimal commas and thousands separators.
 *
 * Most numbers speak for themselves: 0,25 and 1,234.5 have one reading each. 1,234 and 1.234 have
 * two, so they are read as decimals for the time being, and judged once the whole file is seen. */
#pragma once

#include "common/base/buffer.h"
#include "common/base/slice.h"

/* What a file shows of one mark, the point or the comma. */
struct mark_use {
    bool decimal, groups;
    size_t doubt_line; /* of the first number with two readings; 0 for none */
    struct excerpt doubt;
};

struct notation {
    char decimal_mark; /* '.' or ',' if it is known beforehand, else 0 */
    bool semicolons;   /* semicolons separate the cells, which speaks for decimal commas */
    bool literal;      /* the next number is one of JSON's own, whose point is always decimal */
    struct mark_use point, comma;
    struct buffer plain;
};

void notation_clear(struct notation *notation);

/* The number with a decimal point and no separators. It lasts until the next call. */
struct slice notation_plain(struct notation *notation, struct slice number, size_t line);

/* The decimal mark with which the file must be read again, or 0. */
char notation_correction(const struct notation *notation);
/* The mark, if any, that the file leaves with two readings. */
const struct mark_use *notation_doubt(const struct notation *notation);

/* Whether the text has the shape of a number, in any notation. */
bool looks_like_number(struct slice text);
/* Also with a currency sign or a unit, as in "$5" or "12 kg". */
bool looks_like_amount(struct slice text);
/* Whether `mark` could separate thousands in this number. */
bool looks_grouped(struct slice number, char mark);
