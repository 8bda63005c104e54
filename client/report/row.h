/* One run of a sweep, as the cells of its line in the CSV. The fields from FIELD_INSTANCE to
 * FIELD_SEED are its key. There, FIELD_INSTANCE is the file's path and not the instance's id. */
#ifndef CLIENT_REPORT_ROW_H
#define CLIENT_REPORT_ROW_H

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

#endif
