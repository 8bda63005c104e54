/* Seeks an exact fill by three or four single copies beside the base, by looking up residues. Where
 * sizes are sparse, the random halves of probe.h seldom hit on one. Each function gives the work
 * that it did, which is bounded. */
#pragma once

#include "server/solver/words/core.h"

/* For each pair of the items that might be in a packing below the limit, looks up a third. */
uint64_t try_triples(const struct pool *pool, struct incumbent *incumbent, wide limit);
/* For each pair of the core's items, looks up an earlier pair. */
uint64_t try_quadruples(const struct core *core);
