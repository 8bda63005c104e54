#include "server/analysis/audit/examiner.h"

#include "common/base/memory.h"

#include <math.h>

enum {
    /* Of each trial's steps, so many may go to long instances. */
    LONG_STEPS_PER_TRIAL = 12,
    /* A candidate that is turned away costs something too, so that every stage ends. */
    STEPS_OF_A_REFUSAL = 4,
};

struct examiner *examiner_new(struct audit *audit, struct trial_runner *runner)
{
    struct examiner *examiner = memory_new(1, sizeof *examiner);
    examiner->audit = audit;
    examiner->runner = runner;
    trial_init(&examiner->trial);
    return examiner;
}

void examiner_free(struct examiner *examiner)
{
    trial_clear(&examiner->trial);
    for (enum aim aim = 0; aim < AIMS; aim++)
        archive_clear(&examiner->archives[aim]);
    free(examiner);
}

uint64_t examiner_spent(const struct examiner *examiner)
{
    uint64_t by_work = examiner->work / STEPS_PER_TRIAL;
    return by_work > examiner->audit->trials ? by_work : examiner->audit->trials;
}

bool examiner_may_go_on(const struct examiner *examiner)
{
    return !trial_faulted(&examiner->audit->fault) && examiner_spent(examiner) < examiner->end;
}

static int compare_lengths(const struct trial *a, const struct trial *b)
{
    return (int)candidate_items(&a->candidate) - (int)candidate_items(&b->candidate);
}

/* By its ratio, and then by fewer items. */
static bool is_higher(const struct trial *trial, const struct trial *kept)
{
    if (!trial_measured(kept))
        return true;
    int order = mpq_cmp(trial->attained, kept->attained);
    return (order ? order : compare_lengths(trial, kept)) < 0;
}

/* A counterexample says more than any ratio, and of two the shorter does. */
static bool tells_more(const struct trial *trial, const struct trial *kept)
{
    if (trial->finding != kept->finding)
        return trial->finding > kept->finding;
    int order = trial->finding == FINDING_VIOLATION ? compare_lengths(trial, kept) : 0;
    return order ? order < 0 : is_higher(trial, kept);
}

void examiner_record(struct examiner *examiner, const struct trial *trial)
{
    struct audit *audit = examiner->audit;
    if (trial->advice_bits > audit->most_advice_bits)
        audit->most_advice_bits = trial->advice_bits;
    if (trial_faulted(trial))
        trial_copy(&audit->fault, trial);
    if (!trial_measured(trial))
        return;
    if (tells_more(trial, &audit->worst))
        trial_copy(&audit->worst, trial);
    if (is_higher(trial, &audit->highest))
        trial_copy(&audit->highest, trial);
    for (enum aim aim = 0; aim < AIMS; aim++)
        if (!isnan(trial->nearness[aim]))
            archive_offer(&examiner->archives[aim], trial, aim);
}

/* Where no short instance can fill the knapsack twice, the long ones may take the whole budget. */
static bool affords_long_trial(const struct examiner *examiner)
{
    return mpq_cmp_ui(examiner->audit->domain.largest_share, 2, CANDIDATE_SHORT) < 0 ||
           examiner->long_work <= LONG_STEPS_PER_TRIAL * examiner_spent(examiner);
}

bool examine(struct examiner *examiner)
{
    struct audit *audit = examiner->audit;
    struct trial *trial = &examiner->trial;
    bool is_long = candidate_items(&trial->candidate) > CANDIDATE_SHORT;
    domain_confine(&audit->domain, &trial->candidate);
    if ((is_long && !affords_long_trial(examiner)) ||
        !runner_takes(examiner->runner, &trial->candidate) ||
        !domain_has(&audit->domain, &trial->candidate)) {
        examiner->work += STEPS_OF_A_REFUSAL;
        return false;
    }
    trial_run(trial, examiner->runner);
    audit->trials++;
    audit->skipped += trial->finding == FINDING_NONE;
    examiner->work += trial->work;
    examiner->long_work += is_long ? trial->work : 0;
    examiner_record(examiner, trial);
    return trial_measured(trial);
}
