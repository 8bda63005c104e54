#include "server/analysis/audit/audit.h"

#include "common/base/memory.h"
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
    struct audit *audit;
    struct trial_runner *runner;
    struct trial *kept;
    struct trial trial;
    uint64_t work, most_work;
    bool by_ratio; /* a smaller instance must keep this ratio, and not just the kind of finding */
    mpq_t most_attained;
    bool halted;
};

/* A fault that turns up by the way outranks a ratio, and no second hang is waited for. */
static void record_fault(struct review *review)
{
    if (!trial_faulted(&review->trial))
        return;
    bool first = !trial_faulted(&review->audit->fault);
    if (first)
        trial_copy(&review->audit->fault, &review->trial);
    review->halted = first || review->trial.finding >= FINDING_HANG;
}

static bool shows_the_same(void *context, const struct candidate *candidate)
{
    struct review *review = context;
    struct trial *trial = &review->trial;
    candidate_copy(&trial->candidate, candidate);
    if (review->halted || review->work >= review->most_work ||
        !domain_confine(&review->audit->domain, &trial->candidate))
        return false;
    trial_run(trial, review->runner);
    review->work += trial->work;
    if (trial->advice_bits > review->audit->most_advice_bits)
        review->audit->most_advice_bits = trial->advice_bits;
    record_fault(review);
    /* A claim may tighten as the instance shrinks, and break at a lower ratio. */
    if (trial->finding == FINDING_VIOLATION && review->audit->worst.finding == FINDING_MEASURED) {
        trial_copy(&review->audit->worst, trial);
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

/* attained + (1 - attained) / LOSS_PARTS */
static void set_most_attained(mpq_ptr most, mpq_srcptr attained)
{
    mpq_set_ui(most, 1, 1);
    mpq_sub(most, most, attained);
    mpz_mul_ui(mpq_denref(most), mpq_denref(most), LOSS_PARTS);
    mpq_canonicalize(most);
    mpq_add(most, most, attained);
}

/* The search keeps its processes from one instance to the next, which a scheme could exploit. */
static bool confirm(struct review *review)
{
    struct trial *trial = &review->trial, *kept = review->kept;
    if (trial_measured(kept)) {
        trial_confirm(trial, kept, review->runner, true);
        record_fault(review);
        return !trial_faulted(trial);
    }
    candidate_copy(&trial->candidate, &kept->candidate);
    /* A crash or a hang must come from one play, or its instance does not explain it. */
    trial_run_afresh(trial, review->runner, kept->finding < FINDING_CRASH);
    bool repeats = trial->finding == kept->finding;
    if (repeats)
        kept->error = trial->error; /* only a new process tells the line of a crash */
    return repeats;
}

/* True if the trial is confirmed. An instance of a chosen grid stays as it is: it is among the
 * shortest, and nothing off the grid is to be tried. */
static bool shrink_and_confirm(struct audit *audit, struct trial_runner *runner, struct trial *kept,
                               bool on_grid)
{
    struct review review = {.audit = audit, .runner = runner, .kept = kept};
    trial_init(&review.trial);
    mpq_init(review.most_attained);
    review.by_ratio = kept == &audit->highest || kept->finding == FINDING_MEASURED;
    review.most_work = review.by_ratio ? STEPS_TO_TIDY : STEPS_TO_SHRINK;
    if (kept == &audit->highest)
        mpq_set(review.most_attained, kept->attained);
    else
        set_most_attained(review.most_attained, kept->attained);
    struct candidate candidate;
    candidate_init(&candidate);
    candidate_copy(&candidate, &kept->candidate);

    if (kept->finding != FINDING_HANG && !on_grid)
        shrink(&candidate, audit->domain.simple, shows_the_same, &review);
    bool confirmed = confirm(&review);

    candidate_clear(&candidate);
    mpq_clear(review.most_attained);
    trial_clear(&review.trial);
    return confirmed;
}

static void review_ratios(struct audit *audit, struct trial_runner *runner, bool on_grid)
{
    if (!trial_faulted(&audit->fault) && trial_measured(&audit->worst))
        shrink_and_confirm(audit, runner, &audit->worst, on_grid);
    if (trial_measured(&audit->worst) &&
        mpq_cmp(audit->worst.attained, audit->highest.attained) <= 0)
        trial_copy(&audit->highest, &audit->worst);
    else if (!trial_faulted(&audit->fault) && trial_measured(&audit->highest))
        shrink_and_confirm(audit, runner, &audit->highest, on_grid);
}

static bool review_findings(struct audit *audit, struct trial_runner *runner, bool on_grid,
                            struct error *error)
{
    enum finding before = audit->worst.finding;
    review_ratios(audit, runner, on_grid);
    /* A counterexample that turned up by the way is yet to be shrunk. */
    if (audit->worst.finding != before)
        review_ratios(audit, runner, on_grid);
    if (audit->fault.finding == FINDING_NO_PROCESS) {
        *error = audit->fault.error;
        return false;
    }
    if (trial_faulted(&audit->fault))
        audit->fault_repeats = shrink_and_confirm(audit, runner, &audit->fault, on_grid);
    else if (!trial_measured(&audit->worst))
        return error_set(error, ERROR_TOO_LARGE,
                         "the number of coin outcomes or wrong tapes of %s is too large on every "
                         "instance that was tried",
                         algorithm_scheme(runner->algorithm)->name);
    /* The ratios too may then stem from what a process remembered. */
    if (trial_faulted(&audit->fault) && !audit->fault_repeats) {
        audit->worst.finding = audit->highest.finding = FINDING_NONE;
        audit->covered_count = 0;
    }
    return true;
}

static bool examine_scheme(struct audit *audit, struct trial_runner *runner,
                           struct registry *registry, const struct audit_options *options,
                           struct error *error)
{
    struct examiner *examiner = examiner_new(audit, runner, options->seed);
    bool ok = true;
    if (options->grid)
        ok = cover_chosen_grid(examiner, registry, options, error);
    else
        run_stages(examiner, options->trials);
    examiner_free(examiner);
    return ok;
}

struct audit *audit_new(const struct algorithm *algorithm, struct registry *registry,
                        const struct audit_options *options, struct error *error)
{
    bool hosted = scheme_build(algorithm_scheme(algorithm)) != NULL;
    struct trial_runner runner = {.algorithm = algorithm,
                                  .policy = hosted ? registry_policy(registry) : NULL,
                                  .errors = options->errors,
                                  .fresh = hosted && options->fresh,
                                  .most_items = CANDIDATE_MAX_ITEMS};
    struct audit *audit = memory_new(1, sizeof *audit);
    trial_init(&audit->worst);
    trial_init(&audit->highest);
    trial_init(&audit->fault);
    bool on_grid = options->grid > 0;
    if (domain_init(&audit->domain, algorithm, &options->assumptions, options->simple || on_grid,
                    error) &&
        examine_scheme(audit, &runner, registry, options, error) &&
        review_findings(audit, &runner, on_grid, error))
        return audit;
    audit_free(audit);
    return NULL;
}

void audit_free(struct audit *audit)
{
    if (!audit)
        return;
    domain_clear(&audit->domain);
    trial_clear(&audit->worst);
    trial_clear(&audit->highest);
    trial_clear(&audit->fault);
    free(audit);
}
