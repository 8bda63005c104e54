/* The 0-1 engine for numbers of any size: the dynamic program of front.h on rationals, with no
 * bound but the fractional one. */
#pragma once

#include "server/solver/job.h"

/* Runs until the optimum is proven or the meter stops it. `settled` has an entry for each row of
 * the instance. Every better packing must hold the rows that it marks, and beside them only open
 * rows. Each open row must fit and have a value. */
void solve_on_rationals(struct solver_job *job, const bool *settled, const struct rows *open);
