/* A table of runs, which owns its rows. A zeroed table is empty. */
#ifndef CLIENT_REPORT_ROWS_H
#define CLIENT_REPORT_ROWS_H

#include "client/report/row.h"

struct rows {
    struct row **at;
    size_t count, allocated;
    size_t sorted; /* the rows before this one are in order of their keys, which all differ */
};

void rows_clear(struct rows *rows);
void rows_add(struct rows *rows, struct row *row);

/* Sorts all rows and keeps one for each key: that with a proven optimum, if they differ there.
 * Gives the number of dropped rows that were no mere copies. */
size_t rows_merge(struct rows *rows);

/* The first of the sorted rows that agrees with `like` up to the field `last`, and the one after
 * the last that does. They are equal where there is none. */
struct row_range {
    struct row **first, **end;
};
struct row_range rows_like(const struct rows *rows, const struct row *like, enum field_id last);

#endif
