/* Guesses at the optimal basis, from GLPK in floating point. Nothing rests on their being right.
 *
 * A basis is not optimal if it has a fault: a negative level or a positive profit. Doubles cannot
 * see one of 10^-30. So GLPK gets the program shifted to the last guess, and scaled so that the
 * largest fault is 1. That is repeated while the faults shrink, and is known as iterative
 * refinement. */
#pragma once

#include "server/analysis/bound/lp/simplex.h"

/* Moves the basis, as a rule to the optimum or close by. GLPK neither prints nor aborts. */
void guess_optimum(struct basis *basis, double deadline);

/* By column: roughly the profits at the optimum, from one run and with no exact work after it. They
 * are 0 where GLPK fails. */
double *guess_profits_new(struct basis *basis, double deadline);
