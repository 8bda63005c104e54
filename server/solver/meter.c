#include "server/solver/meter.h"

#include "common/base/clock.h"
#include "common/base/least.h"

enum {
    /* Allows for rounding arrays up to whole huge pages. A solve that ends before its first check
     * has no such arrays. */
    LONG_SEARCH_BYTES = 8 << 20,
};

static const double seconds_between_reports = 0.1;
/* A fixed figure and not a measured one, so that the gap stops the same solves on every machine. */
static const double work_per_second = 1.5e8;
/* Without a time limit, a proof is waited for if it is likely within this many seconds. */
static const double longest_wait = 3600;

void meter_init(struct meter *meter, const struct solver_options *options,
                const struct solution *solution, uint64_t work_before_gap)
{
    *meter = (struct meter){
        .options = options,
        .solution = solution,
        .start = clock_now(),
        .next_check = WORK_BETWEEN_CHECKS,
        .work_before_gap = work_before_gap,
        .attempt_end = UINT64_MAX,
    };
}

void meter_clear(struct meter *meter)
{
    share_clear(&meter->share);
}

bool meter_cover_memory(struct meter *meter, struct share *share, size_t bytes)
{
    struct error refusal;
    if (meter->refused)
        return false;
    if (share_cover(share, bytes, &refusal))
        return true;
    if (meter->options->refusal)
        *meter->options->refusal = refusal;
    if (refusal.kind == ERROR_TOO_LARGE) {
        meter->went_without = true;
    } else {
        meter->refused = true;
        meter->stop = STOP_INTERRUPTED;
    }
    return false;
}

bool meter_afford_memory(struct meter *meter, size_t bytes)
{
    size_t fixed = meter->work >= WORK_BETWEEN_CHECKS ? LONG_SEARCH_BYTES : 0;
    if (meter_cover_memory(meter, &meter->share, fixed + meter->bytes + bytes)) {
        meter->bytes += bytes;
        return true;
    }
    meter->refused = meter->attempt_over = true;
    if (meter->stop == STOP_PROVEN)
        meter->stop = STOP_MEMORY;
    return false;
}

void meter_start_attempt(struct meter *meter, double work)
{
    if (meter->stop == STOP_MEMORY) {
        meter->stop = STOP_PROVEN;
        meter->refused = false;
    }
    meter->attempt_end = work < 0x1p62 ? meter->work + (uint64_t)work : UINT64_MAX;
    meter->attempt_over = false;
    meter->next_check = least(meter->next_check, meter->attempt_end);
}

bool meter_has_time_for(const struct meter *meter, double work)
{
    double seconds = meter->options->time_limit > 0 ? meter->options->time_limit : longest_wait;
    return (double)meter->work + work <= seconds * work_per_second;
}

static bool gap_reached(const struct meter *meter)
{
    return meter->work >= meter->work_before_gap && meter->options->gap > 0 &&
           relative_gap(meter->solution->optimum, meter->solution->upper_bound) <
               meter->options->gap;
}

static bool out_of_time(const struct meter *meter, double seconds)
{
    const struct solver_options *options = meter->options;
    return (options->time_limit > 0 && seconds >= options->time_limit) ||
           (options->cutoff > 0 && seconds >= options->cutoff) ||
           (options->work_limit > 0 && meter->work >= options->work_limit);
}

static bool report(struct meter *meter, double seconds)
{
    if (!meter->options->progress || seconds < meter->last_report + seconds_between_reports)
        return true;
    meter->last_report = seconds;
    struct solver_progress progress = {meter->solution->optimum, meter->solution->upper_bound,
                                       seconds};
    return meter->options->progress(meter->options->context, &progress);
}

void meter_check(struct meter *meter)
{
    meter->next_check = meter->work + WORK_BETWEEN_CHECKS;
    meter->attempt_over = meter->work >= meter->attempt_end;
    if (!meter->attempt_over)
        meter->next_check = least(meter->next_check, meter->attempt_end);
    double seconds = clock_now() - meter->start;
    if (gap_reached(meter))
        meter->stop = STOP_GAP;
    else if (out_of_time(meter, seconds))
        meter->stop = STOP_TIME_LIMIT;
    else if (!report(meter, seconds))
        meter->stop = STOP_INTERRUPTED;
    else
        meter_afford_memory(meter, 0);
}
