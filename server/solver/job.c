#include "server/solver/job.h"

#include "common/base/least.h"
#include "common/instance/number.h"
#include "server/solver/effort.h"
#include "server/solver/wide.h"

/* Rounding numbers to words leaves a relative gap far below this. */
static const double noticeable_gap = 0x1p-40;

void candidates_init(struct candidates *candidates, struct solver_job *job, const struct rows *rows)
{
    struct meter *meter = &job->meter;
    *candidates = (struct candidates){0};
    /* An item has a place in up to four orders, and its loss has a denominator from the start. */
    size_t bytes = sizeof(struct candidate) + 4 * sizeof(void *) + memory_footprint(0);
    if (!meter_afford_memory(meter, rows->count * bytes))
        return;
    candidates->items = memory_new(rows->count, sizeof *candidates->items);
    candidates->order = memory_new(rows->count, sizeof *candidates->order);
    for (; candidates->count < rows->count && !meter_stopped(meter); candidates->count++) {
        struct candidate *item = &candidates->items[candidates->count];
        candidates->order[candidates->count] = item;
        item->index = row_at(rows, candidates->count) + 1;
        mpq_inits(item->size, item->value, item->density, item->loss, NULL);
        instance_size(job->instance, item->index, item->size);
        instance_value(job->instance, item->index, item->value);
        mpq_div(item->density, item->value, item->size);
        meter_spend_work(meter, 2 * effort(item->size, item->value));
        meter_afford_memory(meter,
                            bytes_of(item->size) + bytes_of(item->value) + bytes_of(item->density));
        candidates->work_to_compare =
            greatest(candidates->work_to_compare, effort_to_compare(item->size, item->value));
    }
}

void candidates_clear(struct candidates *candidates)
{
    for (size_t i = 0; i < candidates->count; i++) {
        struct candidate *item = &candidates->items[i];
        mpq_clears(item->size, item->value, item->density, item->loss, NULL);
    }
    free(candidates->order);
    free(candidates->items);
}

/* Speeds up the common case of a long packing: single copies of whole numbers. False if the packing
 * has other counts. */
static bool add_up_words(mpq_ptr sum, const struct packing_entry *entries, size_t length,
                         const struct column *column)
{
    wide total = 0;
    for (size_t i = 0; i < length; i++) {
        if (mpz_size(entries[i].count) != 1 || mpz_getlimbn(entries[i].count, 0) != 1)
            return false;
        total += column->numerators[entries[i].index - 1];
    }
    wide_to_mpz(mpq_numref(sum), total);
    mpz_set_ui(mpq_denref(sum), 1);
    return true;
}

/* Adds up each half first, since adding fractions one by one takes quadratic time if their
 * denominators differ. */
static void add_up(mpq_ptr sum, const struct packing_entry *entries, size_t length,
                   const struct column *column, struct meter *meter)
{
    if (length == 1) {
        column_get(column, entries->index - 1, sum);
        number_times(sum, entries->count, sum);
        return;
    }
    RATIONALS(rest);
    add_up(sum, entries, length / 2, column, meter);
    add_up(rest, entries + length / 2, length - length / 2, column, meter);
    meter_charge_work(meter, effort(sum, rest));
    mpq_add(sum, sum, rest);
}

void job_total(struct solver_job *job, mpq_ptr sum, const struct packing *packing,
               const struct column *column)
{
    if (packing->length == 0)
        mpq_set_ui(sum, 0, 1);
    else if (column->denominators || !add_up_words(sum, packing->entries, packing->length, column))
        add_up(sum, packing->entries, packing->length, column, &job->meter);
}

void job_offer(struct solver_job *job, struct packing *packing)
{
    struct solution *solution = job->solution;
    RATIONALS(sum);
    job_total(job, sum, packing, instance_sizes(job->instance));
    bool fits = mpq_cmp(sum, instance_capacity(job->instance)) <= 0;
    job_total(job, sum, packing, instance_values(job->instance));
    if (fits && mpq_cmp(sum, solution->optimum) > 0) {
        struct packing beaten = solution->packing;
        solution->packing = *packing;
        *packing = beaten;
        mpq_swap(solution->optimum, sum);
    }
    packing_clear(packing);
}

void job_offer_filled(struct solver_job *job, struct packing *packing, size_t index)
{
    RATIONALS(room, size);
    INTEGERS(copies);
    job_total(job, room, packing, instance_sizes(job->instance));
    mpq_sub(room, instance_capacity(job->instance), room);
    instance_size(job->instance, index, size);
    if (mpq_sgn(room) > 0)
        number_copies(copies, room, size);
    packing_add(packing, index, copies);
    job_offer(job, packing);
}

void job_bound(struct solver_job *job, mpq_srcptr upper_bound)
{
    struct solution *solution = job->solution;
    /* An engine that was refused memory may have left items out, so its bound does not hold. */
    if (job->meter.refused)
        return;
    if (mpq_cmp(upper_bound, solution->optimum) < 0)
        upper_bound = solution->optimum;
    if (!job->bounded || mpq_cmp(upper_bound, solution->upper_bound) < 0)
        mpq_set(solution->upper_bound, upper_bound);
    job->bounded = true;
}

void job_prove(struct solver_job *job)
{
    job_bound(job, job->solution->optimum);
}

void job_allowance(const struct solver_job *job, mpq_ptr allowance, mpq_srcptr density)
{
    mpq_mul(allowance, instance_capacity(job->instance), density);
    mpq_sub(allowance, allowance, job->solution->optimum);
}

bool job_proven(const struct solver_job *job)
{
    return job->bounded && mpq_equal(job->solution->optimum, job->solution->upper_bound);
}

bool job_over(const struct solver_job *job)
{
    return job_proven(job) || meter_stopped(&job->meter);
}

bool job_gap_exceeds_rounding(const struct solver_job *job)
{
    return relative_gap(job->solution->optimum, job->solution->upper_bound) > noticeable_gap;
}
