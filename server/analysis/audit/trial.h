/* One instance put to a scheme, and what came of it. */
#pragma once

#include "common/game/algorithm.h"
#include "common/plugin/policy.h"
#include "server/analysis/audit/candidate.h"

enum finding {
    FINDING_NONE,     /* not tried, or too much work to judge */
    FINDING_MEASURED, /* and within the claims, if there are any */
    FINDING_VIOLATION,
    /* The faults. */
    FINDING_ILLEGAL,
    FINDING_CRASH,
    FINDING_HANG,
    FINDING_NO_PROCESS, /* the system's fault, not the scheme's */
};

/* The claims that a search can try to break. */
enum aim {
    AIM_RATIO,
    AIM_BITS,
    AIMS,
};

struct trial {
    struct candidate candidate;
    enum finding finding;
    mpq_t optimum, gain; /* the gain that the guarantee speaks of */
    mpq_t attained;      /* 1 / ratio, and 0 where that is infinite, as it is after a loss */
    bool exact;
    struct error error; /* of a fault */
    size_t advice_bits;
    json_t
        *verdict; /* the fields of report_add_verdict, and of the worst tape if bits may be wrong */
    bool own_ratio; /* the encoder has set the guarantee */

    /* The rest serves the search, and is not copied. */

    /* How near it comes to breaking each claim, which happens at about 1. NAN where no bits are
     * claimed, and from -1 to 0 where no ratio is. */
    double nearness[AIMS];
    uint64_t behaviour;
    uint64_t work;  /* in the steps of expect.h */
    uint64_t plays; /* about as many as the decoder made */
};

void trial_init(struct trial *trial);
void trial_clear(struct trial *trial);
/* The copy shares nothing with the trial, so another thread may have it. */
void trial_copy(struct trial *copy, const struct trial *trial);

static inline bool trial_measured(const struct trial *trial)
{
    return trial->finding == FINDING_MEASURED || trial->finding == FINDING_VIOLATION;
}

static inline bool trial_faulted(const struct trial *trial)
{
    return trial->finding >= FINDING_ILLEGAL;
}

struct trial_runner {
    const struct algorithm *algorithm;
    struct plugin_policy *policy; /* of its plug-in; NULL for a built-in scheme */
    uint64_t errors;              /* the wrong bits that a tape may have */
    bool fresh;                   /* no process is used twice */
    size_t most_items;            /* it falls when a long instance takes the scheme too long */
    uint64_t plays, next_check;
};

/* Judges the trial's candidate, in processes that may have served other trials. Now and then it
 * is confirmed. */
void trial_run(struct trial *trial, struct trial_runner *runner);
/* The same with new processes for each run. `repeat` is as in expect.h. */
void trial_run_afresh(struct trial *trial, struct trial_runner *runner, bool repeat);
/* Runs a measured trial afresh, and finds a fault if the gain or the verdict is another. */
void trial_confirm(struct trial *again, const struct trial *first, struct trial_runner *runner,
                   bool repeat);

/* A thread and its plug-in's processes take turns, which is several times as fast on one core. This
 * keeps the caller to the first core from `core` on that it may use, and gives the one after. */
size_t keep_to_core(size_t core);
