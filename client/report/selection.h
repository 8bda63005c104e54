/* Choosing among a sweep's rows, and dividing them into groups. */
#pragma once

#include "client/report/rows.h"
#include "common/base/slice.h"

enum grouping {
    BY_FAMILY,
    BY_FOLDER,
};

const char *grouping_name(enum grouping grouping);
bool grouping_parse(enum grouping *grouping, const char *name, struct error *error);

/* The name of an instance's group, as a piece of its path. Its family is the words of its file's
 * name before the first with a digit, or if there are none, the name of its folder without an
 * ending like -n3. */
struct slice group_of(const char *instance, enum grouping grouping);

/* Of merged rows, keeps those whose cell is empty or in the list "A,B", and frees the others. Each
 * entry of the list must occur. */
bool rows_keep(struct rows *rows, enum field_id field, const char *list, struct error *error);
bool rows_keep_group(struct rows *rows, enum grouping grouping, const char *name,
                     struct error *error);

/* Merged rows divided into parts, in the order of their names. */
struct parts {
    struct part {
        char *name;
        struct rows view; /* sorted; it only borrows its rows */
    } * at;
    size_t count;
};
struct parts parts_by_variant(const struct rows *rows);
struct parts parts_by_group(const struct rows *rows, enum grouping grouping);
void parts_clear(struct parts *parts);
