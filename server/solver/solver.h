/* The exact solver for the unbounded and the 0-1 knapsack problem. It keeps no global state. */
#pragma once

#include "common/instance/instance.h"
#include "server/solver/solution.h"

struct solver_progress {
    mpq_srcptr incumbent;
    mpq_srcptr upper_bound;
    double seconds;
};

/* Zeroed options solve to the end, however long that takes. */
struct solver_options {
    bool single_copies;  /* the 0-1 problem: no item is packed twice */
    double time_limit;   /* in seconds */
    uint64_t work_limit; /* a time limit that is the same on every machine, in units of work */
    double gap;          /* a relative gap below this stops it, unless a proof is likely in time */
    double cutoff;       /* in seconds; stops it too, but "in time" goes by time_limit alone */
    /* Called about ten times a second. Returning false stops the search. */
    bool (*progress)(void *context, const struct solver_progress *progress);
    void *context;
    /* Where to say why memory was refused; may be NULL. If an engine needs more than the process's
     * whole budget, the solve goes on without it, and ends with STOP_MEMORY if it finds no proof.
     * It ends with STOP_INTERRUPTED, and its solution is of no use, if it was refused before it had
     * any bound or if other requests hold the memory for too long. */
    struct error *refusal;
};

/* Always gives a packing that fits, worth no less than any single item packed as often as it may
 * be, and a proven upper bound. The same input gives the same packing, unless the clock stops the
 * solve. */
struct solution *solve(const struct instance *instance, const struct solver_options *options);
