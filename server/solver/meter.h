/* Counts a solve's work and memory, and stops it at its limits.
 *
 * Engines report their work as they go, and the clock is read only now and then. All decisions
 * except the time limit go by work, so they are the same on every machine. An attempt is one
 * engine's try with a limit of work. When that is used up, the engine stops but the solve goes on.
 */
#pragma once

#include "common/base/budget.h"
#include "server/solver/solver.h"

enum {
    /* A unit of work takes a few nanoseconds. */
    WORK_BETWEEN_CHECKS = 1 << 17,
};

struct meter {
    const struct solver_options *options;
    const struct solution *solution;
    double start, last_report; /* in seconds */
    uint64_t work, next_check;
    uint64_t work_before_gap; /* until then, a small gap does not stop the solve */
    uint64_t charged;         /* the part of the work that went into adding up packings */
    enum solver_stop stop;    /* STOP_PROVEN while there is no reason to stop */
    uint64_t attempt_end;     /* in work */
    bool attempt_over;
    size_t bytes;       /* that the engines hold */
    struct share share; /* of the process's memory budget, which covers them */
    bool refused;       /* the current attempt did not get memory that it needs */
    bool went_without;  /* at some time, the solve asked for more than the whole budget */
};

void meter_init(struct meter *meter, const struct solver_options *options,
                const struct solution *solution, uint64_t work_before_gap);
void meter_clear(struct meter *meter);
/* Looks at the limits, and reports progress. meter_spend_work calls it when it is due. */
void meter_check(struct meter *meter);

/* A solve shares the process's memory budget with other requests. If an engine asks for more than
 * the whole budget, its attempt ends and the next engine is tried. If the memory is only held by
 * others, the solve waits for it, and is interrupted if that takes too long. So a smaller budget
 * can lead to another result, but a busy process cannot. */

/* Call this before an allocation that grows with the instance or with the work. False ends the
 * attempt. */
bool meter_afford_memory(struct meter *meter, size_t bytes);
/* Asks for a table that an engine can do without, so the attempt goes on if it exceeds the budget.
 * The table has a share of its own, which meter_release_memory leaves alone. */
bool meter_cover_memory(struct meter *meter, struct share *share, size_t bytes);

/* Tells that all has been freed that was asked for since meter->bytes was `held`. */
static inline void meter_release_memory(struct meter *meter, size_t held)
{
    meter->bytes = held;
}

/* Lets the next engine do about this much work, which may be INFINITY. If the last one was stopped
 * for memory, the solve goes on, since the next may need less. */
void meter_start_attempt(struct meter *meter, double work);
/* Whether this much more work is likely to end within the time limit. */
bool meter_has_time_for(const struct meter *meter, double work);

static inline bool meter_stopped(const struct meter *meter)
{
    return meter->stop != STOP_PROVEN || meter->attempt_over;
}

/* Counts the work of adding up a packing, which cannot be cut short. The limits are looked at in
 * the next meter_spend_work. */
static inline void meter_charge_work(struct meter *meter, uint64_t work)
{
    meter->work += work;
    meter->charged += work;
}

/* The work without that of adding up packings. Engines decide by this, so that their course does
 * not depend on how often they offer a packing. */
static inline uint64_t meter_searched(const struct meter *meter)
{
    return meter->work - meter->charged;
}

/* Counts work, and tells whether the engine may go on. The solution must have an upper bound by
 * now. */
static inline bool meter_spend_work(struct meter *meter, uint64_t work)
{
    meter->work += work;
    if (meter->work >= meter->next_check && !meter_stopped(meter))
        meter_check(meter);
    return !meter_stopped(meter);
}
