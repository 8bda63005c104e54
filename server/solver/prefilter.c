#include "server/solver/prefilter.h"

#include "common/base/memory.h"
#include "common/instance/number.h"

#include <math.h>

/* Doubles serve only to skip the exact test for items that fail it by this factor, which far
 * exceeds their rounding errors. */
static const double margin = 1 + 0x1p-40;

/* NAN, which fails every comparison, where a product of three might leave the range of doubles. */
static double estimate(mpq_srcptr number)
{
    const size_t most_bits = 300;
    size_t above = mpz_sizeinbase(mpq_numref(number), 2);
    size_t below = mpz_sizeinbase(mpq_denref(number), 2);
    return above > below + most_bits || below > above + most_bits ? NAN : mpq_get_d(number);
}

static double estimate_row(const struct column *column, size_t row)
{
    uint64_t denominator = column_denominator(column, row);
    return denominator ? (double)column->numerators[row] / (double)denominator
                       : estimate(column->bigs[column->numerators[row]]);
}

/* Notes the item's density, and packs it as often as it fits and may be packed. */
static void try_item(struct prefilter *prefilter, struct solver_job *job, size_t index)
{
    RATIONALS(size, value, gain);
    INTEGERS(copies);
    instance_size(job->instance, index, size);
    instance_value(job->instance, index, value);
    if (job->meter.options->single_copies)
        mpz_set_ui(copies, 1);
    else
        number_copies(copies, instance_capacity(job->instance), size);
    number_times(gain, copies, value);
    if (mpq_cmp(gain, job->solution->optimum) > 0) {
        struct packing packing = {0};
        packing_add(&packing, index, copies);
        job_offer(job, &packing);
    }
    mpq_div(value, value, size);
    if (mpq_cmp(value, prefilter->density) > 0)
        mpq_swap(prefilter->density, value);
}

void prefilter_init(struct prefilter *prefilter, struct solver_job *job)
{
    const struct instance *instance = job->instance;
    const struct column *sizes = instance_sizes(instance), *values = instance_values(instance);
    struct rows *rows = &prefilter->rows;
    *rows = (struct rows){memory_resize(NULL, instance_count(instance), sizeof *rows->list), 0};
    mpq_init(prefilter->density);
    double capacity = estimate(instance_capacity(instance)), gain = 0, density = 0;
    for (size_t row = 0; row < instance_count(instance); row++) {
        if (column_is_zero(values, row) || !instance_packable(instance, row + 1))
            continue;
        rows->list[rows->count++] = (uint32_t)row;
        double size = estimate_row(sizes, row), value = estimate_row(values, row) * margin;
        if (job->meter.options->single_copies ? value < gain && value < density * size
                                              : capacity * value < gain * size)
            continue;
        try_item(prefilter, job, row + 1);
        gain = estimate(job->solution->optimum);
        density = estimate(prefilter->density);
    }
    RATIONALS(bound);
    mpq_mul(bound, instance_capacity(instance), prefilter->density);
    job_bound(job, bound);
}

void prefilter_clear(struct prefilter *prefilter)
{
    free(prefilter->rows.list);
    mpq_clear(prefilter->density);
}

void prefilter_narrow(struct prefilter *prefilter, struct solver_job *job)
{
    const struct column *sizes = instance_sizes(job->instance);
    const struct column *values = instance_values(job->instance);
    mpq_t most_loss;
    mpq_init(most_loss);
    job_allowance(job, most_loss, prefilter->density);
    double allowance = estimate(most_loss), density = estimate(prefilter->density);
    mpq_clear(most_loss);

    struct rows *rows = &prefilter->rows;
    size_t kept = 0;
    for (size_t place = 0; place < rows->count; place++) {
        uint32_t row = rows->list[place];
        bool lossy =
            (estimate_row(values, row) + allowance) * margin < estimate_row(sizes, row) * density;
        if (!lossy)
            rows->list[kept++] = row;
    }
    rows->count = kept;
}
