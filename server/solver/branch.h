/* The engine of last resort for the unbounded problem: depth-first branch and bound on rationals of
 * any size. */
#pragma once

#include "server/solver/job.h"

/* Runs until the optimum is proven or the meter stops it. Each of the rows must fit and have a
 * value, and a better packing must hold no other rows. */
void branch_and_bound(struct solver_job *job, const struct rows *rows);
