/* Sets up a solve, and hands it to the engines for its problem. */
#include "server/solver/solver.h"

#include "common/base/clock.h"
#include "common/game/free_items.h"
#include "common/instance/number.h"
#include "server/solver/unbounded.h"
#include "server/solver/zero_one/zero_one.h"

enum {
    /* About 200 MB. */
    MOST_ZERO_ONE_STATES = 1 << 21,
    /* The array of states then stays at 64 MiB, and the process within 256 MiB of address space. */
    MOST_STEP_OFF_STATES = 1390000,
    /* About a second. */
    WORK_BEFORE_GAP = 110000000,
};

/* The engines pass over all items of size 0. */
static void add_free_items(struct solution *solution, const struct instance *instance)
{
    RATIONALS(worth);
    free_items_add(instance, &solution->packing, worth);
    mpq_add(solution->optimum, solution->optimum, worth);
    mpq_add(solution->upper_bound, solution->upper_bound, worth);
}

struct solution *solve_with(const struct instance *instance, const struct solver_options *options,
                            const struct engines *engines)
{
    struct solver_job job = {.instance = instance, .engines = engines, .solution = solution_new()};
    meter_init(&job.meter, options, job.solution, engines->work_before_gap);
    if (options->single_copies) {
        solve_zero_one(&job);
        add_free_items(job.solution, instance);
    } else {
        solve_unbounded(&job);
    }
    job.solution->stop = job_proven(&job) ? STOP_PROVEN : job.meter.stop;
    if (job.solution->stop == STOP_TIME_LIMIT && job.meter.went_without)
        job.solution->stop = STOP_MEMORY;
    /* If other requests held memory that an engine needed, even a proof is discarded: with that
     * engine, the solve might have given another optimal packing. */
    if (job.meter.refused && (!job.bounded || job.meter.stop == STOP_INTERRUPTED))
        job.solution->stop = STOP_INTERRUPTED;
    job.solution->work = job.meter.work;
    job.solution->seconds = clock_now() - job.meter.start;
    meter_clear(&job.meter);
    return job.solution;
}

struct solution *solve(const struct instance *instance, const struct solver_options *options)
{
    const struct engines all = {
        .words = true,
        .shortcuts = true,
        .limited_attempts = true,
        .most_states = options->single_copies ? MOST_ZERO_ONE_STATES : MOST_STEP_OFF_STATES,
        .work_before_gap = WORK_BEFORE_GAP,
    };
    return solve_with(instance, options, &all);
}
