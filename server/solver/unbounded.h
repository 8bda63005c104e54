/* The exact solver for the unbounded problem. */
#pragma once

#include "server/solver/job.h"

/* Runs until the optimum is proven or the meter stops it. */
void solve_unbounded(struct solver_job *job);
