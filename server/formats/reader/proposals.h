/* Values of --format under which a refused file might read. A format only lists them; none reaches
 * a message before it has been tried. */
#pragma once

#include "common/formats/roles.h"

enum {
    MAX_PROPOSALS = 8,
    MAX_PROPOSED_COLUMNS = 16,
};

/* Zeroed, there are none. */
struct proposals {
    struct proposal {
        char format[128];
        const char *condition; /* such as "if it is a decimal"; may be NULL */
    } at[MAX_PROPOSALS];
    size_t count;
};

/* Drops a repeat, and what does not fit. */
void proposals_add(struct proposals *proposals, const char *condition, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* The format with these columns as its hints. */
void proposals_add_columns(struct proposals *proposals, const char *format, const enum role *roles,
                           size_t width);
/* The likely ways to name columns of which one knows only whether they hold numbers. */
void proposals_add_unnamed(struct proposals *proposals, const char *format, const bool *numeric,
                           size_t width);
