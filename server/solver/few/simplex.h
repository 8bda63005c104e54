/* The simplex method, exactly, on the polytope of all points origin + z * basis that have no
 * negative entry. The polytope must be bounded. If the meter stops it, the answers mean nothing. */
#pragma once

#include "server/solver/few/matrix.h"
#include "server/solver/meter.h"

/* Has a row for each of the point's `length` entries, and then for each of the `rank` z. */
struct tableau {
    struct matrix matrix; /* a column for each non-basic entry, and then the constants */
    size_t length, rank;
    size_t *non_basic; /* the row of each column */
    mpz_t denominator, left, right;
    struct meter *meter;
};

void tableau_init(struct tableau *tableau, size_t most_length, size_t most_rank,
                  struct meter *meter);
void tableau_clear(struct tableau *tableau);

void tableau_load(struct tableau *tableau, mpz_t *origin, size_t length, const struct matrix *basis,
                  size_t rank);
/* The part of `whole` in which the last z has this value. */
void tableau_slice(struct tableau *slice, const struct tableau *whole, mpz_srcptr value);
/* Takes this much off an entry of every point. */
void tableau_tighten(struct tableau *tableau, size_t row, mpz_srcptr amount);

/* Moves to a vertex, which tableau_maximum and tableau_minimum need. False if the polytope is
 * empty. */
bool tableau_find_vertex(struct tableau *tableau);
/* A row's greatest value rounded down, and its least rounded up. */
void tableau_maximum(struct tableau *tableau, size_t row, mpz_ptr maximum);
void tableau_minimum(struct tableau *tableau, size_t row, mpz_ptr minimum);
