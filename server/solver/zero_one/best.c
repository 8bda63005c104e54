#include "server/solver/zero_one/best.h"

#include "common/base/memory.h"

#include <string.h>

enum {
    /* Reporting a packing takes time for every row, so it waits for this much other work for each
     * row. */
    WORK_PER_ROW_REPORTED = 16,
    ROWS_COPIED_PER_WORK = 64,
    /* With rounded numbers, gains that agree in this many bits count as equal. The difference is
     * well above the margin of a relaxation. */
    NOISE_BITS = 44,
};

static void try_single_items(struct best *best, const struct word_instance *instance)
{
    for (size_t row = 0, chosen = 0; row < instance->count; row++) {
        if (instance->values[row] <= (uint64_t)best->gain || !worth_packing(instance, row))
            continue;
        if (chosen == 0)
            memset(best->packed, 0, best->count);
        else
            best->packed[chosen - 1] = false;
        best->packed[row] = true;
        best->gain = (int64_t)instance->values[row];
        chosen = row + 1;
    }
}

static void tell(const struct best *best, const bool *packed)
{
    int64_t unsought = best_least_better(best) - 1;
    best->listener.report(best->listener.context, packed,
                          (uint64_t)(best->upper_bound > unsought ? best->upper_bound : unsought));
}

void best_init(struct best *best, const struct relaxation *relaxation, struct meter *meter,
               struct best_listener listener)
{
    const struct word_instance *instance = relaxation->instance;
    const struct greedy *greedy = &relaxation->greedy;
    wide fraction = (wide)greedy->room * greedy->break_value / greedy->break_size;
    *best = (struct best){
        .packed = memory_resize(NULL, instance->count, sizeof *best->packed),
        .count = instance->count,
        .upper_bound = relaxation->gain + (int64_t)fraction,
        .meter = meter,
        .listener = listener,
    };
    best->stride = 1 + (instance->rounded ? best->upper_bound >> NOISE_BITS : 0);
    best_replace(best, relaxation->packed, relaxation->gain);
    best->gain += (int64_t)greedy_go_on(instance, greedy->room, best->packed);
    try_single_items(best, instance);
    /* The job ignores bounds once memory has been refused, so the first bound goes out at once. The
     * packing is accepted at any time, and can wait. */
    tell(best, NULL);
}

static void report(struct best *best)
{
    tell(best, best->changed ? best->packed : NULL);
    best->changed = false;
    meter_spend_work(best->meter, best->work - best->reported_work);
    best->reported_work = best->work;
}

void best_clear(struct best *best)
{
    report(best);
    free(best->packed);
}

void best_replace(struct best *best, const bool *packed, int64_t gain)
{
    memcpy(best->packed, packed, best->count);
    best->work += best->count / ROWS_COPIED_PER_WORK;
    best->gain = gain;
    best->changed = true;
}

void best_bound(struct best *best, int64_t upper_bound)
{
    if (upper_bound < best->least_sought)
        upper_bound = best->least_sought - 1;
    if (upper_bound < best->upper_bound)
        best->upper_bound = upper_bound;
}

bool best_spend(struct best *best, uint64_t work)
{
    best->work += work;
    if (best->upper_bound < best_target(best))
        return false;
    uint64_t wait = WORK_BETWEEN_CHECKS + (best->changed ? WORK_PER_ROW_REPORTED * best->count : 0);
    if (best->work - best->reported_work >= wait)
        report(best);
    return !meter_stopped(best->meter);
}
