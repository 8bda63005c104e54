/* The items that a better packing of the unbounded problem might hold, in exact numbers.
 *
 * The base is the smallest of the densest items. An item's loss is what it is worth less than its
 * size would be at the base's density. */
#pragma once

#include "server/solver/job.h"

struct shortlist {
    struct solver_job *job;
    struct candidates candidates;
    const struct candidate **by_size; /* rising, and so by value too */
    size_t count;
    /* The rest is set by shortlist_narrow. */
    const struct candidate **by_loss; /* rising, and then by size: the base comes first */
    size_t lossless;                  /* how many are as dense as the base */
    bool tied; /* no item loses enough to be ruled out by that, however often it is packed */
    /* The greatest common divisors, or 0 where they are too fine to count in. */
    mpq_t size_unit, value_unit;
};

/* Lists these rows, less each that another dominates by being no larger and worth no less. If the
 * meter stops this or shortlist_narrow, the list can only be cleared. */
void shortlist_init(struct shortlist *list, struct solver_job *job, const struct rows *rows);
/* Leaves it zeroed. A zeroed list is empty, and may be cleared too. */
void shortlist_clear(struct shortlist *list);
/* Drops the items that lose too much to beat the job's solution, and bounds the optimum. Call it
 * again when the solution has improved. The list must not be empty. */
void shortlist_narrow(struct shortlist *list);

/* How many of a unit the number holds; 0 if that is more than a word. */
uint64_t shortlist_word(mpq_srcptr number, mpq_srcptr unit);
/* The item's size / the capacity, approximately. */
double shortlist_share(const struct shortlist *list, const struct candidate *item);
/* How many units of size the capacity holds, approximately; INFINITY if there is no unit. */
double shortlist_fineness(const struct shortlist *list);
