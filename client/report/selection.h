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

/* A view is a sorted table that borrows its rows from a merged one. */
void view_init(struct rows *view, const struct rows *rows);
void view_clear(struct rows *view);

/* Keeps the rows whose cell is empty or in the list "A,B". Each entry of the list must occur. */
bool view_keep(struct rows *view, enum field_id field, const char *list, struct error *error);
bool view_keep_group(struct rows *view, enum grouping grouping, const char *name,
                     struct error *error);

/* Rows divided into views, in the order of their names. */
struct parts {
    struct part {
        char *name;
        struct rows view;
    } * at;
    size_t count;
};
struct parts parts_by_variant(const struct rows *rows);
struct parts parts_by_group(const struct rows *rows, enum grouping grouping);
void parts_clear(struct parts *parts);
