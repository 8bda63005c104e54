/* Lenstra's integer programming: finds the points of origin + lattice that have no negative entry,
 * in a time that depends on the lattice's rank, and hardly on the width of the numbers. */
#pragma once

#include "server/solver/few/matrix.h"
#include "server/solver/meter.h"

/* The real points without a negative entry must form a bounded polytope. */
struct program {
    mpz_t *origin;
    struct matrix basis; /* is reduced in place, which speeds up the next call */
    size_t length, rank;
    mpz_t target; /* the least entry 0 that is sought; each find raises it above its own */
    void (*found)(void *context, mpz_t *point);
    void *context;
};

/* Calls `found` for ever better points. True if no point that reaches the target is left. False if
 * the meter stopped it, or if it found a point where there are very many: the caller then does
 * better to start again with a higher target. */
bool lenstra_solve(struct program *program, struct meter *meter);
