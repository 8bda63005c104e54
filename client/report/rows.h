/* The runs of a sweep, each as the cells of its line in the CSV. The fields from FIELD_INSTANCE to
 * FIELD_SEED are a row's key. In a row, FIELD_INSTANCE is the file's path and not the instance's
 * id. */
#pragma once

#include "common/base/error.h"
#include "common/wire/report_fields.h"

/* The build of a scheme that is no plug-in. */
#define BUILD_BUILT_IN "built-in"

struct row {
    const char *cells[FIELDS]; /* empty for a field without a column */
    bool outdated;             /* its instance or its scheme has changed since */
    char text[];
};

/* Checks the cells and copies them in their standard form. Gives NULL on error; else free() it. */
struct row *row_new(const char *const cells[FIELDS], struct error *error);

/* Orders by the fields from `first` to `last`, and numbers within them by size. */
int row_compare(const struct row *one, const struct row *other, enum field_id first,
                enum field_id last);
/* Whether the cell has this truth value. An empty one has neither. */
bool row_says(const struct row *row, enum field_id field, bool truth);
/* The first claim that the row shows to be broken, or NULL. */
const char *row_broken_claim(const struct row *row);

/* It owns its rows. A zeroed table is empty. */
struct rows {
    struct row **at;
    size_t count, allocated;
    size_t sorted; /* the rows before this one are in order of their keys, which all differ */
};

void rows_clear(struct rows *rows);
void rows_add(struct rows *rows, struct row *row);

/* Sorts all rows and keeps one for each key, with a proven optimum if any has one. Gives the number
 * of dropped rows that differed from the one kept. */
size_t rows_merge(struct rows *rows);

/* The first of the sorted rows that agrees with `like` up to the field `last`, and the one after
 * the last that does. They are equal where there is none. */
struct row_range {
    struct row **first, **end;
};
struct row_range rows_like(const struct rows *rows, const struct row *like, enum field_id last);
