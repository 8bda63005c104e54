#include "server/solver/shortlist.h"

#include "common/instance/number.h"
#include "server/solver/effort.h"
#include "server/solver/sort.h"

#include <math.h>

enum {
    MOST_LIMBS_OF_DIVISOR = 512,
};

static bool smaller(const void *left, const void *right)
{
    const struct candidate *a = left, *b = right;
    int order = mpq_cmp(a->size, b->size);
    return order < 0 || (order == 0 && mpq_cmp(a->value, b->value) > 0);
}

void shortlist_init(struct shortlist *list, struct solver_job *job, const struct rows *rows)
{
    struct meter *meter = &job->meter;
    struct candidates *all = &list->candidates;
    *list = (struct shortlist){.job = job};
    mpq_inits(list->size_unit, list->value_unit, NULL);
    candidates_init(all, job, rows);
    sort_pointers(all->order, all->count, (struct sorting){smaller, all->work_to_compare, meter});
    list->by_size = (const struct candidate **)all->order;
    for (size_t i = 0; i < all->count && meter_spend_work(meter, all->work_to_compare); i++) {
        const struct candidate *item = list->by_size[i];
        if (list->count == 0 || mpq_cmp(item->value, list->by_size[list->count - 1]->value) > 0)
            list->by_size[list->count++] = item;
    }
}

void shortlist_clear(struct shortlist *list)
{
    if (!list->job)
        return;
    mpq_clears(list->size_unit, list->value_unit, NULL);
    free(list->by_loss);
    candidates_clear(&list->candidates);
    *list = (struct shortlist){0};
}

uint64_t shortlist_word(mpq_srcptr number, mpq_srcptr unit)
{
    INTEGERS(units);
    number_copies(units, number, unit);
    return mpz_fits_ulong_p(units) ? mpz_get_ui(units) : 0;
}

/* Approximate, also where the two numbers are beyond the range of doubles. */
static double quotient(mpq_srcptr dividend, mpq_srcptr divisor)
{
    long above, below;
    INTEGERS(product);
    mpz_mul(product, mpq_numref(dividend), mpq_denref(divisor));
    double result = mpz_get_d_2exp(&above, product);
    mpz_mul(product, mpq_denref(dividend), mpq_numref(divisor));
    result /= mpz_get_d_2exp(&below, product);
    return scalbln(result, above - below);
}

double shortlist_share(const struct shortlist *list, const struct candidate *item)
{
    return quotient(item->size, instance_capacity(list->job->instance));
}

double shortlist_fineness(const struct shortlist *list)
{
    return mpq_sgn(list->size_unit) == 0
               ? INFINITY
               : quotient(instance_capacity(list->job->instance), list->size_unit);
}

static bool loses_less(const void *left, const void *right)
{
    const struct candidate *a = left, *b = right;
    return mpq_cmp(a->loss, b->loss) < 0;
}

/* Also drops each item that is worth no more than the copies of the base that fit into its size. */
static void order_by_loss(struct shortlist *list)
{
    struct meter *meter = &list->job->meter;
    const struct candidate *base = list->by_size[0];
    size_t count = list->count;
    for (size_t place = 1; place < count; place++)
        if (mpq_cmp(list->by_size[place]->density, base->density) > 0)
            base = list->by_size[place];
    list->by_loss = memory_new(count, sizeof(struct candidate *));
    list->count = 0;
    RATIONALS(replaced);
    INTEGERS(copies);
    for (size_t place = 0; place < count && !meter_stopped(meter); place++) {
        struct candidate *item =
            &list->candidates.items[list->by_size[place] - list->candidates.items];
        mpq_mul(item->loss, item->size, base->density);
        mpq_sub(item->loss, item->loss, item->value);
        number_copies(copies, item->size, base->size);
        number_times(replaced, copies, base->value);
        meter_spend_work(meter, 4 * effort(item->size, base->density));
        meter_afford_memory(meter, bytes_of(item->loss));
        if (item != base && mpq_cmp(item->value, replaced) <= 0)
            continue;
        list->by_loss[list->count] = list->by_size[list->count] = item;
        list->count++;
        list->lossless += mpq_sgn(item->loss) == 0;
    }
    sort_pointers((const void **)list->by_loss, list->count,
                  (struct sorting){loses_less, list->candidates.work_to_compare, meter});
}

/* The items that are dropped are the last of by_loss, so the new count is right for that too. */
static void drop_lossy(struct shortlist *list)
{
    RATIONALS(allowance);
    job_allowance(list->job, allowance, list->by_loss[0]->density);
    size_t kept = 0;
    list->tied = true;
    for (size_t place = 0; place < list->count; place++) {
        const struct candidate *item = list->by_size[place];
        if (mpq_cmp(item->loss, allowance) >= 0)
            continue;
        list->by_size[kept++] = item;
        if (mpq_sgn(item->loss) > 0 &&
            quotient(item->loss, allowance) >= shortlist_share(list, item))
            list->tied = false;
    }
    list->count = kept;
}

static void find_unit(mpq_ptr unit, const struct shortlist *list, bool of_sizes)
{
    mpq_set_ui(unit, 0, 1);
    for (size_t place = 0; place < list->count; place++) {
        mpq_srcptr number = of_sizes ? list->by_size[place]->size : list->by_size[place]->value;
        mpz_gcd(mpq_numref(unit), mpq_numref(unit), mpq_numref(number));
        mpz_lcm(mpq_denref(unit), mpq_denref(unit), mpq_denref(number));
        if (mpz_size(mpq_denref(unit)) > MOST_LIMBS_OF_DIVISOR ||
            !meter_spend_work(&list->job->meter, effort(unit, number))) {
            mpq_set_ui(unit, 0, 1);
            return;
        }
    }
}

/* No packing holds more copies than fit of the smallest item, and none of them is worth more than
 * the largest item. The engines on words have stronger bounds, but this one does not suffer from
 * rounding. */
static void bound_by_copies(const struct shortlist *list)
{
    RATIONALS(bound);
    INTEGERS(copies);
    number_copies(copies, instance_capacity(list->job->instance), list->by_size[0]->size);
    number_times(bound, copies, list->by_size[list->count - 1]->value);
    job_bound(list->job, bound);
}

void shortlist_narrow(struct shortlist *list)
{
    if (!list->by_loss)
        order_by_loss(list);
    if (job_over(list->job))
        return;
    drop_lossy(list);
    find_unit(list->size_unit, list, true);
    find_unit(list->value_unit, list, false);
    if (list->count > 0)
        bound_by_copies(list);
}
