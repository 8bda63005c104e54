#include "server/analysis/audit/examiner.h"

#include "common/base/least.h"

#include <math.h>

enum {
    /* The budget of each class of long instances, in steps for each trial spent so far. */
    LONG_STEPS_PER_TRIAL = 6,
    /* A candidate that is turned away costs something too, so that every stage ends. */
    STEPS_OF_A_REFUSAL = 2,
};

void examiner_init(struct examiner *examiner, struct audit *audit,
                   const struct algorithm *algorithm, struct registry *registry,
                   const struct audit_options *options)
{
    bool hosted = scheme_build(algorithm_scheme(algorithm)) != NULL;
    *examiner = (struct examiner){
        .audit = audit,
        .runner = {.algorithm = algorithm,
                   .policy = hosted ? registry_policy(registry) : NULL,
                   .errors = options->errors,
                   .fresh = hosted && options->fresh,
                   .most_items = CANDIDATE_MAX_ITEMS},
        .sampler = {.random = {options->seed}, .domain = &audit->domain},
    };
    landmarks_init(&examiner->sampler.landmarks, algorithm);
    trial_init(&examiner->trial);
}

void examiner_clear(struct examiner *examiner)
{
    trial_clear(&examiner->trial);
    landmarks_clear(&examiner->sampler.landmarks);
    for (enum aim aim = 0; aim < AIMS; aim++)
        archive_clear(&examiner->archives[aim]);
}

uint64_t examiner_spent(const struct examiner *examiner)
{
    return greatest(examiner->work[0] / steps_per_trial(examiner), examiner->audit->trials);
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
    audit->most_advice_bits = greatest(audit->most_advice_bits, trial->advice_bits);
    if (trial_faulted(trial))
        trial_copy(&audit->fault, trial);
    if (!trial_measured(trial))
        return;
    audit->own_ratios = audit->own_ratios || trial->own_ratio;
    if (tells_more(trial, &audit->worst))
        trial_copy(&audit->worst, trial);
    if (is_higher(trial, &audit->highest))
        trial_copy(&audit->highest, trial);
    for (enum aim aim = 0; aim < AIMS; aim++)
        if (!isnan(trial->nearness[aim]))
            archive_offer(&examiner->archives[aim], trial, aim);
}

/* Where items must be small, it takes many to fill the knapsack. So an instance is in the first
 * class as long as that many of the largest items would fill it at most eight times. */
static size_t length_class(const struct domain *domain, size_t items)
{
    size_t class = items > 256 ? 3 : items > 64 ? 2 : items > 16;
    return class > 0 && mpq_cmp_ui(domain->largest_share, 8, items) > 0 ? class : 0;
}

bool examine(struct examiner *examiner)
{
    struct audit *audit = examiner->audit;
    struct trial *trial = &examiner->trial;
    size_t items = candidate_items(&trial->candidate), class = length_class(&audit->domain, items);
    if (items > examiner->runner.most_items ||
        (class > 0 &&
         examiner->work[class] + items > LONG_STEPS_PER_TRIAL * examiner_spent(examiner)) ||
        !domain_confine(&audit->domain, &trial->candidate)) {
        examiner->work[0] += STEPS_OF_A_REFUSAL;
        return false;
    }
    trial_run(trial, &examiner->runner);
    audit->trials++;
    audit->skipped += trial->finding == FINDING_NONE;
    examiner->work[class] += trial->work;
    examiner_record(examiner, trial);
    return trial_measured(trial);
}
