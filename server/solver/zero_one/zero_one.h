/* The exact solver for the 0-1 problem. It follows the published ideas of COMBO (Martello, Pisinger
 * and Toth, 1999) and of RECORD (da Silva, de Queiroz and Schouery, arXiv 2604.05232). */
#pragma once

#include "server/solver/job.h"

/* Runs until the optimum is proven or the meter stops it. */
void solve_zero_one(struct solver_job *job);
