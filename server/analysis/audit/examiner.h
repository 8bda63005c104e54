/* Puts candidates to the scheme, within a budget, and keeps what came of them. */
#pragma once

#include "server/analysis/audit/archive.h"
#include "server/analysis/audit/audit.h"

enum {
    /* Up to 16 items, up to 64, up to 256, and more. */
    LENGTH_CLASSES = 4,
};

struct examiner {
    struct audit *audit;
    struct trial_runner runner;
    struct trial trial; /* in hand */
    struct archive archives[AIMS];
    struct sampler sampler;
    uint64_t work[LENGTH_CLASSES];
    uint64_t end; /* of the budget for the stage in hand, in trials */
};

/* The registry is the algorithm's. */
void examiner_init(struct examiner *examiner, struct audit *audit,
                   const struct algorithm *algorithm, struct registry *registry,
                   const struct audit_options *options);
void examiner_clear(struct examiner *examiner);

/* A scheme whose short trials take more steps than this on average gets fewer of them. A step of a
 * plug-in takes far longer. */
static inline uint64_t steps_per_trial(const struct examiner *examiner)
{
    return examiner->runner.policy ? 36 : 64;
}

/* The budget that is used up, in trials. */
uint64_t examiner_spent(const struct examiner *examiner);
/* False at the end of the stage, and after a fault. */
bool examiner_may_go_on(const struct examiner *examiner);

/* Moves the candidate in hand into the domain, and tries it. True if it was measured. */
bool examine(struct examiner *examiner);
/* Keeps what a trial showed, without a charge on the budget. */
void examiner_record(struct examiner *examiner, const struct trial *trial);
