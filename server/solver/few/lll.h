/* Lattice reduction by Lenstra, Lenstra and Lovász, all in integers. */
#pragma once

#include "server/solver/few/matrix.h"
#include "server/solver/meter.h"

/* Makes the first `rank` rows, which must be independent, short and nearly orthogonal in the norm
 * sum(weights[i] * x[i]^2) over their first `length` entries. The weights are positive. The rows
 * span the same lattice afterwards, even if the meter stops it. */
void lll_reduce(const struct matrix *basis, size_t rank, mpz_t *weights, size_t length,
                struct meter *meter);
