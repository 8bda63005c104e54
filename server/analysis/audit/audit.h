/* Tests a scheme's claims: a search for its worst instance, which is then shrunk, and confirmed in
 * new processes. The same options give the same result, short of a hang. */
#pragma once

#include "common/plugin/registry.h"
#include "server/analysis/audit/domain.h"
#include "server/analysis/audit/trial.h"

enum {
    AUDIT_FINEST_GRID = 1000000000,
    AUDIT_MOST_GRIDS = 2,
};

struct audit_options {
    uint64_t seed;
    uint64_t trials;
    uint64_t errors; /* judge each instance by its worst tape with at most so many wrong bits */
    bool simple;     /* only simple instances, even for a scheme that is meant for all */
    bool fresh;      /* new processes for each run of a plug-in */
    struct assumptions assumptions; /* beside the scheme's own */

    /* Unless `grid` is 0, it tries all instances of up to `length` multiples of 1/grid, and no
     * other. It then calls `progress`, unless that is NULL, from one thread at a time. */
    uint64_t grid, length;
    void (*progress)(void *context, uint64_t done, uint64_t total);
    void *context;
};

/* No instance of up to `length` multiples of 1/grid in the domain breaks a claim. */
struct covered_grid {
    uint64_t grid, length, instances;
};

struct audit {
    struct domain domain;
    uint64_t trials, skipped; /* without the grids and the shrinking */
    size_t most_advice_bits;
    bool own_ratios; /* on some instance, the encoder has set the guarantee */
    struct covered_grid covered[AUDIT_MOST_GRIDS];
    size_t covered_count;
    bool grid_unfinished; /* the options' grid ended at a finding, or at a skipped instance */

    struct trial worst;   /* a counterexample if there is one, and shrunk */
    struct trial highest; /* the highest ratio of the search; shrunk only as far as that stays */
    struct trial fault;   /* FINDING_NONE, or the fault that ended the audit */
    bool fault_repeats;   /* in new processes, on its instance alone */
};

/* It has a counterexample or a fault. */
static inline bool audit_is_settled(const struct audit *audit)
{
    return audit->worst.finding == FINDING_VIOLATION || trial_faulted(&audit->fault);
}

/* The registry is the algorithm's. A scheme's fault is no error. Clear it whatever the result. */
bool audit_run(struct audit *audit, const struct algorithm *algorithm, struct registry *registry,
               const struct audit_options *options, struct error *error);
void audit_clear(struct audit *audit);
