/* Linear passes over an instance in exact numbers, which give a first packing and a first bound,
 * and rule out most items before anything is sorted. */
#pragma once

#include "server/solver/job.h"

struct prefilter {
    mpq_t density;    /* the highest */
    struct rows rows; /* that a better packing might hold */
};

/* Gives the job the best packing of one kind of item, and the bound capacity * density. Since
 * solve() promises both, no limit cuts this pass short. */
void prefilter_init(struct prefilter *prefilter, struct solver_job *job);
void prefilter_clear(struct prefilter *prefilter);

/* Drops each item whose value falls so far short of size * density that no packing with it beats
 * the solution. */
void prefilter_narrow(struct prefilter *prefilter, struct solver_job *job);
