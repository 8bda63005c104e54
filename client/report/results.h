/* The CSV that --out names, held by one process at a time. It never loses a row: while a sweep
 * runs it only grows, and otherwise it is replaced in one step. */
#pragma once

#include "client/report/rows.h"

/* Added to the path, it names the CSV to which outdated rows move. */
#define RESULTS_OUTDATED_SUFFIX ".outdated"

/* Zeroed, it stands for none. */
struct results {
    const char *path;
    struct rows rows;
    bool torn;       /* its last line was cut short */
    char *lock_path; /* once we hold the lock */
    int lock;
    bool appending;
    int end; /* the file, while appending */
};

/* Locks the file and reads the rows that it has, without changing it. It need not exist, but if it
 * has content, that must be a sweep's. Clear the results whatever the outcome. */
bool results_init(struct results *results, const char *path, struct error *error);
void results_clear(struct results *results);

/* Writes all rows in order. Those marked as outdated move to a file of their own. */
bool results_save(struct results *results, struct error *error);
/* Takes over the row, and appends it to the file at once. Call results_save first, which drops a
 * last line that was cut short. */
bool results_append(struct results *results, struct row *row, struct error *error);
