/* The best packing so far of a 0-1 problem in words, and the bound on better ones. Passing a
 * packing on to the caller takes time for every row, so that is done only now and then. */
#pragma once

#include "server/solver/zero_one/relaxation.h"

struct best_listener {
    /* Called at least once, and before each time that the meter looks at the gap. `packed` has an
     * entry for each row, or is NULL if only the bound is new. */
    void (*report)(void *context, const bool *packed, uint64_t upper_bound);
    void *context;
};

struct best {
    bool *packed;
    size_t count; /* of rows */
    int64_t gain;
    int64_t stride;       /* a packing is better only if it gains this much more */
    int64_t upper_bound;  /* on better packings */
    int64_t least_sought; /* the current pass ignores packings that gain less (passes.c) */
    bool changed;
    uint64_t work, reported_work;
    struct meter *meter;
    struct best_listener listener;
};

/* Starts from the greedy packing, filled up with later items that still fit, or from the most
 * valuable item if that is better. Reports the bound. */
void best_init(struct best *best, const struct relaxation *relaxation, struct meter *meter,
               struct best_listener listener);
/* Reports for the last time. */
void best_clear(struct best *best);

/* Takes this packing. The caller then flips rows in best->packed until it has this gain. */
void best_replace(struct best *best, const bool *packed, int64_t gain);
/* Tells that no packing which reaches best_target gains more than this. */
void best_bound(struct best *best, int64_t upper_bound);
/* Counts work. False once no packing can reach best_target, or the meter has stopped the solve. */
bool best_spend(struct best *best, uint64_t work);

static inline int64_t best_least_better(const struct best *best)
{
    return best->gain + best->stride;
}

/* The target: the least gain that is sought. What is ruled out for missing it is back in question
 * once least_sought falls. */
static inline int64_t best_target(const struct best *best)
{
    return best_least_better(best) > best->least_sought ? best_least_better(best)
                                                        : best->least_sought;
}
