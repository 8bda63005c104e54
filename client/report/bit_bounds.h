/* Bounds in closed form on the advice bits for the unbounded game. docs/schemes.md derives them. */
#pragma once

#include <gmp.h>
#include <stdint.h>

enum bit_bound {
    BOUND_THEOREM_10,
    BOUND_SPARSE,
    BIT_BOUNDS,
};

const char *bit_bound_name(enum bit_bound bound);
/* For a positive epsilon. */
double bit_bound(enum bit_bound bound, uint64_t items, mpq_srcptr epsilon);
