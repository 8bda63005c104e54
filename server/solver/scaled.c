/* Rounding sizes down and values up favours every packing, so the rounded optimum bounds the true
 * one. Its packing usually fits in the exact numbers too. If not, a second solve with sizes rounded
 * up gives one that does.
 *
 * The base is the densest item, and W is its size. words/loss.h explains losses. */
#include "server/solver/scaled.h"

#include "server/solver/scale.h"
#include "server/solver/words/depth_first.h"
#include "server/solver/words/rounds.h"

enum {
    /* Beyond these, the packings that rounding cannot tell apart are left to other engines. */
    MOST_LISTED = 300,
    MOST_WORK_TO_LIST = 30000000,
};

struct scaled {
    struct solver_job *job;
    const struct rows *rows;
    size_t held; /* the meter's bytes at the start */
    struct scale sizes, values;
    struct word_instance instance;
    struct base base;
    mpz_t capacity;  /* it may be more than a word */
    mpz_t set_aside; /* copies of the base, packed beforehand to make it one */
    bool restricted; /* sizes were rounded up: all packings fit, but bounds do not hold */
    size_t listed;
    uint64_t listing_end; /* in work */
};

/* The smallest of the densest items, and the earliest of those. False if none is worth packing. */
static bool find_base(const struct word_instance *instance, struct base *base)
{
    struct base best = {.size = 1};
    for (size_t row = 0; row < instance->count; row++) {
        uint64_t size = instance->sizes[row], value = instance->values[row];
        wide worth = (wide)value * best.size, par = (wide)size * best.value;
        if (worth >= par && (worth > par || size < best.size) && worth_packing(instance, row))
            best = (struct base){row, size, value};
    }
    *base = best;
    return best.value > 0;
}

/* The first row with this one's size and value. */
static size_t earliest_equal(const struct word_instance *instance, size_t row)
{
    size_t first = 0;
    while (instance->sizes[first] != instance->sizes[row] ||
           instance->values[first] != instance->values[row])
        first++;
    return first;
}

static void offer(const struct scaled *scaled, const struct incumbent *incumbent)
{
    const struct word_instance *instance = &scaled->instance;
    struct packing packing = {0};
    for (size_t i = 0; i < incumbent->pick_count; i++) {
        const struct pick *pick = &incumbent->picks[i];
        /* The earliest of equal items takes the fewest advice bits to name. Items that are equal
         * only after rounding must not be exchanged. */
        size_t row = instance->rounded ? pick->row : earliest_equal(instance, pick->row);
        packing_add_ui(&packing, row_at(scaled->rows, row) + 1, pick->count);
    }
    job_offer_filled(scaled->job, &packing, row_at(scaled->rows, incumbent->base.row) + 1);
}

static void report(void *context, const struct incumbent *incumbent, wide upper_bound)
{
    struct scaled *scaled = context;
    offer(scaled, incumbent);
    if (scaled->restricted)
        return;
    RATIONALS(bound);
    wide_to_mpz(mpq_numref(bound), upper_bound);
    mpz_addmul_ui(mpq_numref(bound), scaled->set_aside, incumbent->base.value);
    mpq_div(bound, bound, scaled->values.factor);
    job_bound(scaled->job, bound);
}

/* Among any W items, some have a total size that W divides, and copies of the base can replace
 * them. So some optimal packing has fewer than W other items, and beyond the room that those can
 * take there is only the base. False if even that room is more than a word. */
static bool set_copies_aside(struct scaled *scaled)
{
    const struct base *base = &scaled->base;
    struct word_instance *instance = &scaled->instance;
    for (size_t place = 0; place < instance->count; place++)
        if ((wide)instance->sizes[place] * base->size > UINT64_MAX - base->size)
            return false;
    mpz_sub_ui(scaled->set_aside, scaled->capacity, UINT64_MAX);
    instance->capacity -= mpz_cdiv_q_ui(scaled->set_aside, scaled->set_aside, base->size);
    return true;
}

static bool run_rounds(struct scaled *scaled, bool rounded)
{
    struct solver_job *job = scaled->job;
    scale_apply(scaled->capacity, &scaled->sizes, instance_capacity(job->instance), ROUND_DOWN);
    bool huge = !mpz_fits_ulong_p(scaled->capacity);
    mpz_set_ui(scaled->set_aside, 0);
    scaled->instance = (struct word_instance){
        .sizes = scaled->sizes.words,
        .values = scaled->values.words,
        .count = scaled->rows->count,
        .capacity = huge ? UINT64_MAX : mpz_get_ui(scaled->capacity),
        .rounded = rounded,
    };
    if (!find_base(&scaled->instance, &scaled->base))
        job_prove(job);
    else if (huge && !set_copies_aside(scaled))
        return false;
    else
        solve_in_rounds(&scaled->instance, scaled->base, job->engines, &job->meter,
                        (struct listener){report, scaled});
    return true;
}

static void scaled_init(struct scaled *scaled, struct solver_job *job, const struct rows *rows)
{
    *scaled = (struct scaled){.job = job, .rows = rows, .held = job->meter.bytes};
    scale_init(&scaled->sizes);
    scale_init(&scaled->values);
    mpz_inits(scaled->capacity, scaled->set_aside, NULL);
}

static void scaled_clear(struct scaled *scaled)
{
    mpz_clears(scaled->capacity, scaled->set_aside, NULL);
    scale_clear(&scaled->values);
    scale_clear(&scaled->sizes);
    meter_release_memory(&scaled->job->meter, scaled->held);
}

bool solve_in_words(struct solver_job *job)
{
    struct rows all = {.count = instance_count(job->instance)};
    const struct column *sizes = instance_sizes(job->instance);
    const struct column *values = instance_values(job->instance);
    struct scaled scaled;
    scaled_init(&scaled, job, &all);
    bool done = !meter_afford_memory(&job->meter, scale_by_denominator_bytes(job->instance)) ||
                (scale_by_denominator(&scaled.sizes, sizes) &&
                 scale_by_denominator(&scaled.values, values) && run_rounds(&scaled, false));
    scaled_clear(&scaled);
    return done;
}

static bool solve_with_rounded_sizes(struct scaled *scaled, enum rounding rounding)
{
    struct solver_job *job = scaled->job;
    scaled->restricted = rounding == ROUND_UP;
    return scale_rounded(&scaled->sizes, instance_sizes(job->instance), scaled->rows,
                         instance_capacity(job->instance), rounding, &job->meter) &&
           run_rounds(scaled, true);
}

static bool offer_listed(void *context, const struct core *core, uint64_t work)
{
    struct scaled *scaled = context;
    struct meter *meter = &scaled->job->meter;
    if (meter_spend_work(meter, work) && core->incumbent->changed) {
        core->incumbent->changed = false;
        offer(scaled, core->incumbent);
        scaled->listed++;
    }
    return !meter_stopped(meter) && scaled->listed < MOST_LISTED &&
           meter_searched(meter) < scaled->listing_end;
}

/* Offers every packing below the incumbent's ceiling. False if it gave up. */
static bool list_packings(struct scaled *scaled, struct incumbent *incumbent, struct pool *pool)
{
    const struct word_instance *instance = &scaled->instance;
    struct meter *meter = &scaled->job->meter;
    offer(scaled, incumbent);
    for (size_t row = 0; row < instance->count; row++) {
        wide loss = loss_of_row(instance, row, &scaled->base);
        if (row != scaled->base.row && loss < incumbent->ceiling && worth_packing(instance, row) &&
            !pool_add(pool, item_of(row, instance->sizes[row], loss, &scaled->base), meter))
            return false;
    }
    pool_narrow(pool, incumbent);
    if (incumbent_proven(incumbent))
        return true;
    struct core core;
    core_init(&core, pool, incumbent, incumbent->ceiling, meter);
    core.go_on = offer_listed;
    core.context = scaled;
    incumbent->changed = false;
    scaled->listing_end = meter_searched(meter) + MOST_WORK_TO_LIST;
    bool complete = !meter_stopped(meter) && depth_first(&core) && !meter_stopped(meter);
    core_clear(&core);
    return complete;
}

/* For numbers that were rounded in every packing's favour. A packing that beats the solution does
 * so in the rounded numbers too. Usually few do, and adding those up exactly proves the optimum. */
static void confirm(struct scaled *scaled)
{
    struct solver_job *job = scaled->job;
    if (job_over(job) || mpz_sgn(scaled->set_aside) > 0)
        return;
    INTEGERS(gain);
    scale_apply(gain, &scaled->values, job->solution->optimum, ROUND_DOWN);
    wide most = (wide)scaled->instance.capacity * scaled->base.value;
    SCOPED(pool_clear) struct pool pool = {0};
    struct incumbent incumbent;
    incumbent_init(&incumbent, scaled->base, scaled->instance.capacity, 0);
    incumbent.ceiling = most - wide_min(most, wide_of(gain) * scaled->base.size);
    incumbent.exhaustive = true;
    if (list_packings(scaled, &incumbent, &pool))
        job_prove(job);
    incumbent_clear(&incumbent);
}

/* Scales each column exactly where it can, and rounds it where it cannot. */
static void scale_and_solve(struct scaled *scaled)
{
    struct solver_job *job = scaled->job;
    const struct column *sizes = instance_sizes(job->instance);
    const struct column *values = instance_values(job->instance);
    bool exact_values = scale_by_divisor(&scaled->values, values, scaled->rows, &job->meter);
    if (!exact_values && !scale_rounded(&scaled->values, values, scaled->rows,
                                        job->solution->upper_bound, ROUND_UP, &job->meter))
        return;
    if ((scale_by_divisor(&scaled->sizes, sizes, scaled->rows, &job->meter) &&
         run_rounds(scaled, !exact_values)) ||
        solve_with_rounded_sizes(scaled, ROUND_DOWN))
        confirm(scaled);
    if (!job_over(job) && job_gap_exceeds_rounding(job))
        solve_with_rounded_sizes(scaled, ROUND_UP);
}

void solve_scaled_down(struct solver_job *job, const struct rows *rows)
{
    struct scaled scaled;
    scaled_init(&scaled, job, rows);
    if (meter_afford_memory(&job->meter, 2 * rows->count * sizeof(uint64_t)))
        scale_and_solve(&scaled);
    scaled_clear(&scaled);
}
