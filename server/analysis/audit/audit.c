#include "server/analysis/audit/audit.h"

#include "common/base/least.h"
#include "server/analysis/audit/exhaustive.h"
#include "server/analysis/audit/shrink.h"
#include "server/analysis/audit/stages.h"

enum {
    /* For a counterexample or a fault, and for an instance that is only the worst. */
    STEPS_TO_SHRINK = 80000,
    STEPS_TO_TIDY = 20000,
    /* Short of a violation, shrinking may give up one part in this many of the scheme's loss. */
    LOSS_PARTS = 10000,
};

/* One of the audit's trials, while it is shrunk and confirmed. */
struct review {
    struct examiner *examiner;
    struct trial *kept;
    uint64_t work, most_work;
    bool by_ratio; /* a smaller instance must keep this ratio, and not just the kind of finding */
    mpq_srcptr most_attained;
    bool halted;
};

/* A fault that turns up by the way outranks a ratio, and no second hang is waited for. */
static void record_fault(struct review *review)
{
    struct trial *trial = &review->examiner->trial, *fault = &review->examiner->audit->fault;
    if (!trial_faulted(trial))
        return;
    review->halted = !trial_faulted(fault) || trial->finding >= FINDING_HANG;
    if (!trial_faulted(fault))
        trial_copy(fault, trial);
}

static bool shows_the_same(void *context, const struct candidate *candidate)
{
    struct review *review = context;
    struct audit *audit = review->examiner->audit;
    struct trial *trial = &review->examiner->trial;
    candidate_copy(&trial->candidate, candidate);
    if (review->halted || review->work >= review->most_work ||
        !domain_confine(&audit->domain, &trial->candidate))
        return false;
    trial_run(trial, &review->examiner->runner);
    review->work += trial->work;
    audit->most_advice_bits = greatest(audit->most_advice_bits, trial->advice_bits);
    record_fault(review);
    /* A claim may tighten as the instance shrinks, and break at a lower ratio. */
    if (trial->finding == FINDING_VIOLATION && audit->worst.finding == FINDING_MEASURED) {
        trial_copy(&audit->worst, trial);
        review->halted = true;
        return false;
    }
    bool same = review->by_ratio
                    ? trial_measured(trial) && mpq_cmp(trial->attained, review->most_attained) <= 0
                    : trial->finding == review->kept->finding;
    if (same)
        trial_copy(review->kept, trial);
    return same;
}

/* The search keeps its processes from one instance to the next, which a scheme could exploit. */
static bool confirm(struct review *review)
{
    struct trial *trial = &review->examiner->trial, *kept = review->kept;
    struct trial_runner *runner = &review->examiner->runner;
    if (trial_measured(kept)) {
        trial_confirm(trial, kept, runner, true);
        record_fault(review);
        return !trial_faulted(trial);
    }
    candidate_copy(&trial->candidate, &kept->candidate);
    /* A crash or a hang must come from one play, or its instance does not explain it. */
    trial_run_afresh(trial, runner, kept->finding < FINDING_CRASH);
    bool repeats = trial->finding == kept->finding;
    if (repeats)
        kept->error = trial->error; /* only a new process tells the line of a crash */
    return repeats;
}

/* True if the trial is confirmed. An instance of a chosen grid stays as it is: it is among the
 * shortest, and nothing off the grid is to be tried. */
static bool shrink_and_confirm(struct examiner *examiner, struct trial *kept, bool on_grid)
{
    const struct audit *audit = examiner->audit;
    RATIONALS(most_attained);
    if (kept != &audit->highest) {
        mpq_set_ui(most_attained, 1, 1);
        mpq_sub(most_attained, most_attained, kept->attained);
        scale(most_attained, 1, LOSS_PARTS);
    }
    mpq_add(most_attained, most_attained, kept->attained);
    struct review review = {.examiner = examiner, .kept = kept, .most_attained = most_attained};
    review.by_ratio = kept == &audit->highest || kept->finding == FINDING_MEASURED;
    review.most_work = review.by_ratio ? STEPS_TO_TIDY : STEPS_TO_SHRINK;
    CANDIDATE(candidate);
    candidate_copy(&candidate, &kept->candidate);
    if (kept->finding != FINDING_HANG && !on_grid)
        shrink(&candidate, audit->domain.simple, shows_the_same, &review);
    return confirm(&review);
}

static void review_ratios(struct examiner *examiner, bool on_grid)
{
    struct audit *audit = examiner->audit;
    if (!trial_faulted(&audit->fault) && trial_measured(&audit->worst))
        shrink_and_confirm(examiner, &audit->worst, on_grid);
    if (trial_measured(&audit->worst) &&
        mpq_cmp(audit->worst.attained, audit->highest.attained) <= 0)
        trial_copy(&audit->highest, &audit->worst);
    else if (!trial_faulted(&audit->fault) && trial_measured(&audit->highest))
        shrink_and_confirm(examiner, &audit->highest, on_grid);
}

static bool review_findings(struct examiner *examiner, bool on_grid, struct error *error)
{
    struct audit *audit = examiner->audit;
    enum finding before = audit->worst.finding;
    review_ratios(examiner, on_grid);
    /* A counterexample that turned up by the way is yet to be shrunk. */
    if (audit->worst.finding != before)
        review_ratios(examiner, on_grid);
    if (audit->fault.finding == FINDING_NO_PROCESS) {
        *error = audit->fault.error;
        return false;
    }
    if (!trial_faulted(&audit->fault))
        return trial_measured(&audit->worst) ||
               error_set(error, ERROR_TOO_LARGE,
                         "the number of coin outcomes or wrong tapes of %s is too large on every "
                         "instance that was tried",
                         algorithm_scheme(examiner->runner.algorithm)->name);
    audit->fault_repeats = shrink_and_confirm(examiner, &audit->fault, on_grid);
    /* If a fault stems from what a process remembered, so may the ratios. */
    if (!audit->fault_repeats) {
        audit->worst.finding = audit->highest.finding = FINDING_NONE;
        audit->covered_count = 0;
    }
    return true;
}

bool audit_run(struct audit *audit, const struct algorithm *algorithm, struct registry *registry,
               const struct audit_options *options, struct error *error)
{
    *audit = (struct audit){0};
    trial_init(&audit->worst);
    trial_init(&audit->highest);
    trial_init(&audit->fault);
    bool on_grid = options->grid > 0;
    if (!domain_init(&audit->domain, algorithm, &options->assumptions, options->simple || on_grid,
                     error))
        return false;
    SCOPED(examiner_clear) struct examiner examiner;
    examiner_init(&examiner, audit, algorithm, registry, options);
    if (!on_grid)
        run_stages(&examiner, options->trials);
    return (!on_grid || cover_chosen_grid(&examiner, registry, options, error)) &&
           review_findings(&examiner, on_grid, error);
}

void audit_clear(struct audit *audit)
{
    domain_clear(&audit->domain);
    trial_clear(&audit->worst);
    trial_clear(&audit->highest);
    trial_clear(&audit->fault);
}
