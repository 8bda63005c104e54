/* One solve: what is asked, and what is known so far, in the instance's own exact numbers. Engines
 * offer packings and bounds to the job, which checks each packing exactly and keeps the best.
 *
 * An item's index counts from 1, as users see it. Its row is its place in the instance's columns,
 * which counts from 0. */
#pragma once

#include "server/solver/engines.h"
#include "server/solver/meter.h"

struct solver_job {
    const struct instance *instance;
    const struct engines *engines;
    struct solution *solution;
    bool bounded; /* the solution has an upper bound */
    struct meter meter;
};

/* Some rows of an instance, or all of them where `list` is NULL. */
struct rows {
    uint32_t *list;
    size_t count;
};

static inline size_t row_at(const struct rows *rows, size_t place)
{
    return rows->list ? rows->list[place] : place;
}

/* An item in exact numbers. */
struct candidate {
    size_t index;
    mpq_t size, value, density;
    mpq_t loss; /* size * the highest density - value, where an engine has set it */
};

struct candidates {
    struct candidate *items;
    const void **order; /* points to each of the items, for sorting */
    size_t count;
    uint64_t work_to_compare; /* any two of them, at the most */
};

/* Loads these rows. It leaves some out if the meter stops it. A zeroed struct may be cleared too.
 */
void candidates_init(struct candidates *candidates, struct solver_job *job,
                     const struct rows *rows);
void candidates_clear(struct candidates *candidates);

/* The exact size or value of a packing. No limit cuts this short. */
void job_total(struct solver_job *job, mpq_ptr sum, const struct packing *packing,
               const struct column *column);
/* Makes the packing the solution's if it fits and gains more. It leaves `packing` cleared. */
void job_offer(struct solver_job *job, struct packing *packing);
/* The same, after filling the packing up with copies of the item that has this index. */
void job_offer_filled(struct solver_job *job, struct packing *packing, size_t index);
/* Tells that no packing which beats the solution gains more than this. */
void job_bound(struct solver_job *job, mpq_srcptr upper_bound);
/* For an engine that has ruled out every better packing. */
void job_prove(struct solver_job *job);
/* How far the solution falls short of capacity * density. At the highest density, an item loses
 * size * density - value, and the items of a better packing together lose less than this. */
void job_allowance(const struct solver_job *job, mpq_ptr allowance, mpq_srcptr density);
bool job_proven(const struct solver_job *job);
/* Whether an engine should return: the optimum is proven, or the meter has stopped it. */
bool job_over(const struct solver_job *job);
/* Whether the gap is too wide to come from rounding alone. After a solve on rounded numbers, this
 * means that their best packing does not fit in the exact ones. */
bool job_gap_exceeds_rounding(const struct solver_job *job);
