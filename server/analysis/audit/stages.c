#include "server/analysis/audit/stages.h"

#include "common/base/least.h"
#include "server/analysis/audit/climb.h"
#include "server/analysis/audit/exhaustive.h"
#include "server/analysis/audit/known_cases.h"
#include "server/analysis/audit/shapes.h"

enum {
    /* Shapes and climbs take turns in rounds of about so many trials, but there are at least 2. */
    TRIALS_PER_ROUND = 2000,
    /* The most trials that a stage gets once there is a counterexample, to find a plainer one or a
     * higher ratio. */
    TRIALS_TO_FINISH = 400,
};

typedef void stage(struct examiner *examiner);

static bool is_violated(const struct examiner *examiner)
{
    return examiner->audit->worst.finding == FINDING_VIOLATION;
}

static void try_shapes(struct examiner *examiner)
{
    while (examiner_may_go_on(examiner) && !is_violated(examiner)) {
        draw_shape(&examiner->sampler, &examiner->trial.candidate);
        examine(examiner);
    }
}

/* The stage may go on until `end` trials are spent, and leaves the rest to the next. */
static void run_until(struct examiner *examiner, stage *run, uint64_t end)
{
    examiner->end =
        is_violated(examiner) ? least(end, examiner_spent(examiner) + TRIALS_TO_FINISH) : end;
    run(examiner);
}

static uint64_t percent_of(uint64_t trials, uint64_t percent)
{
    return (trials * percent + 99) / 100;
}

static void run_rounds(struct examiner *examiner, uint64_t trials)
{
    uint64_t start = least(examiner_spent(examiner), trials);
    for (uint64_t left = 2 + trials / TRIALS_PER_ROUND;
         left > 0 && !audit_is_settled(examiner->audit); left--) {
        uint64_t length = (trials - start) / left;
        run_until(examiner, try_shapes, start + percent_of(length, 40));
        run_until(examiner, climb_widely, start + percent_of(length, 80));
        run_until(examiner, climb_to_the_top, start += length);
    }
}

void run_stages(struct examiner *examiner, uint64_t trials)
{
    /* A scheme that fails on nearly everything is thus shown on a textbook case. */
    run_until(examiner, try_smallest_families, percent_of(trials, 10));
    cover_small_grids(examiner);
    run_until(examiner, try_longer_families, percent_of(trials, 10));
    run_until(examiner, try_sylvester, percent_of(trials, 15));
    run_until(examiner, try_landmarks, percent_of(trials, 20));
    run_until(examiner, try_intervals, percent_of(trials, 35));
    run_rounds(examiner, trials);
    run_until(examiner, climb_to_the_top, trials);
}
