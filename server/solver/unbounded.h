/* The exact solver for the unbounded problem. */
#ifndef SERVER_SOLVER_UNBOUNDED_H
#define SERVER_SOLVER_UNBOUNDED_H

#include "server/solver/job.h"

/* Runs until the optimum is proven or the meter stops it. */
void solve_unbounded(struct solver_job *job);

#endif
