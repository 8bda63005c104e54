/* What the tests of the solvers share. */
#pragma once

#include "server/solver/solver.h"

/* SOLVER_SOAK=100 makes each test a hundred times as long. */
uint64_t trials(uint64_t count);
/* A progress callback that requires a first packing and an open gap. It counts its calls in the int
 * at `context`. */
bool stop_at_once(void *context, const struct solver_progress *progress);
