/* Decides which engine works on an unbounded problem, and for how long.
 *
 * The rounds (words/rounds.h) prove most instances, but nobody can tell beforehand how long they
 * will take. The methods for few items (few/method.h) can estimate their work. An attempt runs one
 * engine from its start, up to a limit of work. Only the best packing and the bound carry over.
 *
 * 1. The rounds have a short attempt, which ends most solves.
 * 2. Each method estimates its work for the items that are still in question.
 * 3. If every estimate is large, engines that may be lucky have a short attempt each.
 * 4. The rounds get an eighth of the least estimate, and then that method runs. If it overruns its
 *    estimate, outgrows the memory budget or ends without a proof, the choice is made again.
 * 5. Once no method applies, the rounds run to the end.
 *
 * None of this depends on the clock, so a proven packing depends only on the instance and on the
 * size of the memory budget. */
#include "server/solver/unbounded.h"

#include "common/base/memory.h"
#include "server/solver/branch.h"
#include "server/solver/few/method.h"
#include "server/solver/prefilter.h"
#include "server/solver/scaled.h"

#include <math.h>

enum {
    /* These are amounts of work. The first attempt allows for the probe to find an exact fill, and
     * is about twice the most that a benchmark family needs for each item. */
    FIRST_ATTEMPT_PER_ROOT = 1 << 15,
    FIRST_ATTEMPT_PER_ITEM = 1 << 9,
    SECOND_ATTEMPT = 1 << 20,
    SECOND_ATTEMPT_PER_ITEM = 1 << 12,
    LATTICE_ATTEMPT = 1 << 21,
    BRANCHING_ATTEMPT = 1 << 23,
    /* An attempt that may well fail gets one part in this many of the work that a safer one needs.
     */
    GAMBLE_SHARE = 8,
    /* A method gets between these multiples of its estimate. An estimate that counts on an exact
     * fill is far too low where none exists. */
    LEAST_PER_ESTIMATE = 2,
    MOST_PER_ESTIMATE = 16,
    /* A method that has overrun its estimate is chosen again only if it seems this many times as
     * fast as the others. */
    DISTRUST = 16,
    /* With more items than this, no method is faster than the rounds. */
    MOST_SHORTLISTED = 1 << 14,
};

static const struct method *const methods[] = {
    &lattice_method,
    &halves_method,
    &residues_method,
    &bitset_method,
};

struct plan {
    struct solver_job *job;
    struct shortlist list;
    size_t choice;       /* among the methods */
    double work;         /* its estimate; INFINITY if no method applies */
    double next_work;    /* the estimate of the second choice */
    double trusted_work; /* the least estimate of a method that has not failed yet */
    double least_work[COUNT_OF(methods)]; /* what each needs at least, once it has failed */
    double last_attempt;                  /* the work that the rounds were last given */
};

static void solve_beyond_words(struct solver_job *job, bool try_words)
{
    if (!meter_afford_memory(&job->meter, instance_count(job->instance) * sizeof(uint32_t)))
        return;
    struct prefilter prefilter;
    prefilter_init(&prefilter, job);
    prefilter_narrow(&prefilter, job);
    if (try_words && !job_over(job)) {
        solve_scaled_down(job, &prefilter.rows);
        prefilter_narrow(&prefilter, job);
    }
    if (!job_over(job))
        branch_and_bound(job, &prefilter.rows);
    prefilter_clear(&prefilter);
}

/* Runs the rounds if `try_words` is set, and branch and bound on what they leave undecided. */
static void attempt(struct solver_job *job, bool try_words, double work)
{
    size_t held = job->meter.bytes;
    meter_start_attempt(&job->meter, work);
    if (!job_over(job) && !(try_words && solve_in_words(job)))
        solve_beyond_words(job, try_words);
    meter_release_memory(&job->meter, held);
}

/* The list stays empty while too many items are in question. */
static void make_shortlist(struct shortlist *list, struct solver_job *job)
{
    if (!meter_afford_memory(&job->meter, instance_count(job->instance) * sizeof(uint32_t)))
        return;
    struct prefilter prefilter;
    prefilter_init(&prefilter, job);
    prefilter_narrow(&prefilter, job);
    if (!job_over(job) && prefilter.rows.count <= MOST_SHORTLISTED)
        shortlist_init(list, job, &prefilter.rows);
    prefilter_clear(&prefilter);
}

/* Between attempts, the list is all that holds memory. */
static void drop_shortlist(struct plan *plan)
{
    shortlist_clear(&plan->list);
    meter_release_memory(&plan->job->meter, 0);
}

/* The list is made once, and narrowed as the solution improves. False if there is none. */
static bool update_shortlist(struct plan *plan)
{
    struct solver_job *job = plan->job;
    struct shortlist *list = &plan->list;
    meter_start_attempt(&job->meter, INFINITY);
    if (list->count == 0 && !job_over(job))
        make_shortlist(list, job);
    if (list->count > 0 && !job_over(job))
        shortlist_narrow(list);
    if (list->count > 0 && !job_over(job))
        return true;
    drop_shortlist(plan);
    return false;
}

static void attempt_method(struct plan *plan, const struct method *method, double work)
{
    struct meter *meter = &plan->job->meter;
    if (!update_shortlist(plan))
        return;
    size_t held = meter->bytes;
    meter_start_attempt(meter, work);
    method->run(&plan->list);
    meter_release_memory(meter, held);
}

static void choose_method(struct plan *plan)
{
    plan->work = plan->next_work = plan->trusted_work = INFINITY;
    if (!update_shortlist(plan))
        return;
    double least_cost = INFINITY;
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        /* The last estimate may have been refused memory, which must not stop this one. */
        meter_start_attempt(&plan->job->meter, INFINITY);
        double work = fmax(methods[i]->estimate(&plan->list), plan->least_work[i]);
        bool failed = plan->least_work[i] > 0;
        double cost = failed ? DISTRUST * work : work;
        if (!failed)
            plan->trusted_work = fmin(plan->trusted_work, work);
        plan->next_work = fmin(plan->next_work, fmax(cost, least_cost));
        if (cost < least_cost) {
            least_cost = cost;
            plan->choice = i;
            plan->work = work;
        }
    }
}

/* A method that runs out of work may get more later. One that fails otherwise is not run again. */
static void attempt_chosen_method(struct plan *plan)
{
    const struct meter *meter = &plan->job->meter;
    if (isinf(plan->work))
        return;
    double work = plan->work + WORK_BETWEEN_CHECKS, most = MOST_PER_ESTIMATE * work;
    attempt_method(plan, methods[plan->choice],
                   fmax(LEAST_PER_ESTIMATE * work, fmin(most, plan->next_work / GAMBLE_SHARE)));
    plan->least_work[plan->choice] = meter->attempt_over && !meter->refused ? most : INFINITY;
    choose_method(plan);
}

/* The rounds start afresh, so an attempt is made only if it is much longer than the last. */
static void attempt_rounds_again(struct plan *plan, double most)
{
    double work = fmin(plan->work / GAMBLE_SHARE, most);
    if (work < 2 * plan->last_attempt)
        return;
    plan->last_attempt = work;
    attempt(plan->job, true, work);
    choose_method(plan);
}

/* Sets when a small gap may stop the solve: never if a trusted estimate fits the time limit, and
 * at once if no estimate fits and the items are too alike for the rounds to do better. */
static void judge_gap(const struct plan *plan)
{
    struct meter *meter = &plan->job->meter;
    if (meter_has_time_for(meter, plan->trusted_work))
        meter->work_before_gap = UINT64_MAX;
    else if (plan->list.tied && !meter_has_time_for(meter, plan->work))
        meter->work_before_gap = 0;
    else
        meter->work_before_gap = plan->job->engines->work_before_gap;
}

static void make_limited_attempts(struct plan *plan)
{
    struct solver_job *job = plan->job;
    double items = (double)instance_count(job->instance);
    plan->last_attempt = FIRST_ATTEMPT_PER_ROOT * sqrt(items + 1) + FIRST_ATTEMPT_PER_ITEM * items;
    attempt(job, true, plan->last_attempt);
    if (!job->meter.attempt_over)
        return;
    choose_method(plan);
    attempt_rounds_again(plan,
                         SECOND_ATTEMPT + (plan->list.tied ? 0 : SECOND_ATTEMPT_PER_ITEM * items));
    if (plan->list.count > 0 && plan->work > GAMBLE_SHARE * pairs_method.estimate(&plan->list))
        attempt_method(plan, &pairs_method, INFINITY);
    /* On the items that lose least, the lattice often finds a packing that rules out the rest. */
    if (plan->work > GAMBLE_SHARE * LATTICE_ATTEMPT) {
        attempt_method(plan, &lattice_method, LATTICE_ATTEMPT);
        choose_method(plan);
    }
    judge_gap(plan);
    /* The rounds add one copy at a time, which is hopeless where a tiny item fills up after large
     * ones. Branch and bound takes all copies at once. */
    if (plan->work > GAMBLE_SHARE * BRANCHING_ATTEMPT)
        attempt(job, false, BRANCHING_ATTEMPT);
    for (; isfinite(plan->work); judge_gap(plan)) {
        attempt_rounds_again(plan, INFINITY);
        attempt_chosen_method(plan);
    }
}

void solve_unbounded(struct solver_job *job)
{
    struct plan plan = {.job = job};
    if (job->engines->method)
        attempt_method(&plan, job->engines->method, INFINITY);
    if (job->engines->limited_attempts)
        make_limited_attempts(&plan);
    drop_shortlist(&plan);
    attempt(job, job->engines->words, INFINITY);
}
