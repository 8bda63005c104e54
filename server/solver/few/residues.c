/* Böcker and Lipták's round robin. The base is the densest item, and an item's loss is how much
 * less it is worth than at the base's density (shortlist.h). For each residue modulo the base's
 * size, a table holds the choice of other items that loses least, and of those the smallest. Copies
 * of the base fill the rest. The table ignores the capacity, so it proves the optimum only if its
 * best choice fits or if no item loses anything. */
#include "common/base/memory.h"
#include "common/instance/number.h"
#include "common/instance/quantity.h"
#include "server/solver/array.h"
#include "server/solver/few/method.h"
#include "server/solver/wide.h"

#include <assert.h>
#include <math.h>

enum {
    /* 160 MB. */
    MOST_RESIDUES = 10000000,
    KEY_BITS = 126,
    /* A step is one unit of work, and two in a table that outgrows the caches. */
    CACHED_RESIDUES = 1 << 21,
    STEPS_PER_SLICE = 1 << 12,
};

/* A key has a loss, in the integers of words/loss.h, above the bits of a size. So comparing keys
 * compares losses first, and adding keys adds both. A step is one copy of an item. */
struct step {
    wide key;
    uint64_t residue;
};

struct table {
    const struct shortlist *list;
    uint64_t base_size, base_value;
    unsigned size_bits;
    wide capacity;   /* if it is wider, then a number above every size in a key */
    uint64_t target; /* the capacity's residue */
    wide allowance;  /* a better packing loses less */
    wide *keys;
    struct step *steps; /* in the order of the list's by_loss */
};

/* False if the table would be too large, or its keys too wide. */
static bool measure(struct table *table, const struct shortlist *list)
{
    if (mpq_sgn(list->size_unit) == 0 || mpq_sgn(list->value_unit) == 0)
        return false;
    const struct candidate *base = list->by_loss[0], *largest = list->by_size[list->count - 1];
    *table = (struct table){list, shortlist_word(base->size, list->size_unit),
                            .base_value = shortlist_word(base->value, list->value_unit)};
    uint64_t most_size = shortlist_word(largest->size, list->size_unit);
    if (most_size == 0 || table->base_size > MOST_RESIDUES ||
        shortlist_word(largest->value, list->value_unit) == 0)
        return false;
    /* No choice in the table has as many items as there are residues. */
    while ((wide)most_size * table->base_size >> table->size_bits > 0)
        table->size_bits++;

    INTEGERS(capacity, loss);
    number_copies(capacity, instance_capacity(list->job->instance), list->size_unit);
    table->capacity = mpz_size(capacity) > 2 ? ~(wide)0 : wide_of(capacity);
    table->target = mpz_fdiv_ui(capacity, table->base_size);
    number_copies(loss, list->job->solution->optimum, list->value_unit);
    mpz_mul_si(loss, loss, -(long)table->base_size);
    mpz_addmul_ui(loss, capacity, table->base_value);
    table->allowance = mpz_sgn(loss) > 0 ? wide_of(loss) : 0;
    return mpz_sizeinbase(loss, 2) + table->size_bits <= KEY_BITS;
}

static uint64_t work_of_step(const struct table *table)
{
    return table->base_size > CACHED_RESIDUES ? 2 : 1;
}

static double estimate(const struct shortlist *list)
{
    struct table table;
    return measure(&table, list)
               ? (double)(work_of_step(&table) * table.base_size * (list->count + 1))
               : INFINITY;
}

static struct step step_of(const struct table *table, const struct candidate *item)
{
    uint64_t size = shortlist_word(item->size, table->list->size_unit);
    wide loss = (wide)size * table->base_value -
                (wide)shortlist_word(item->value, table->list->value_unit) * table->base_size;
    return (struct step){wide_min(loss, table->allowance) << table->size_bits | size,
                         size % table->base_size};
}

/* Lets the choices hold any copies of this item. Adding a copy leads from residue to residue in
 * cycles. This goes once round each, and then on for as long as that improves the table. False if
 * the meter stops it. */
static bool add_item(struct table *table, struct step step)
{
    if (step.key >= table->keys[step.residue])
        return true; /* earlier items do as well */
    uint64_t cycles = word_gcd(table->base_size, step.residue), length = table->base_size / cycles;
    uint64_t back = table->base_size - step.residue, taken = 0;
    uint64_t back_from_ahead = back * PREFETCH_DISTANCE % table->base_size;
    for (uint64_t start = 0; start < cycles; start++) {
        wide key = table->keys[start];
        for (uint64_t residue = start, i = 1;; i++) {
            residue = minus_modulo(residue, back, table->base_size);
            __builtin_prefetch(
                &table->keys[minus_modulo(residue, back_from_ahead, table->base_size)]);
            key += step.key;
            if (i >= length && key >= table->keys[residue])
                break;
            key = wide_min(key, table->keys[residue]);
            table->keys[residue] = key;
            if (++taken % STEPS_PER_SLICE == 0 &&
                !meter_spend_work(&table->list->job->meter, work_of_step(table) * STEPS_PER_SLICE))
                return false;
        }
    }
    return true;
}

/* Whether this step leads to the residue's key. */
static bool ends_with(const struct table *table, uint64_t residue, const struct step *step)
{
    uint64_t before = minus_modulo(residue, step->residue, table->base_size);
    return table->keys[before] + step->key == table->keys[residue];
}

static void offer(const struct table *table, uint64_t residue, size_t items)
{
    struct packing packing = {0};
    for (size_t place = 1; place < items; place++) {
        const struct step *step = &table->steps[place];
        uint64_t count = 0;
        for (; ends_with(table, residue, step); count++)
            residue = minus_modulo(residue, step->residue, table->base_size);
        packing_add_ui(&packing, table->list->by_loss[place]->index, count);
    }
    job_offer_filled(table->list->job, &packing, table->list->by_loss[0]->index);
}

/* Offers the best choice that fits. False if a choice that does not fit loses less, since it may
 * have displaced a better one that does. */
static bool offer_best(struct table *table, size_t items)
{
    wide least_unfit = table->allowance, size_mask = ((wide)1 << table->size_bits) - 1;
    uint64_t best = table->base_size, slack = 0;
    for (; slack < table->base_size && (wide)slack * table->base_value < table->allowance;
         slack++) {
        uint64_t residue = minus_modulo(table->target, slack, table->base_size);
        wide key = table->keys[residue];
        wide loss = (key >> table->size_bits) + (wide)slack * table->base_value;
        if ((key & size_mask) > table->capacity) {
            least_unfit = wide_min(least_unfit, loss);
        } else if (loss < table->allowance) {
            table->allowance = loss;
            best = residue;
        }
    }
    meter_spend_work(&table->list->job->meter, slack);
    if (best < table->base_size)
        offer(table, best, items);
    return least_unfit >= table->allowance || table->list->lossless == table->list->count;
}

static void run(const struct shortlist *list)
{
    struct solver_job *job = list->job;
    struct table table;
    if (!measure(&table, list) ||
        !meter_afford_memory(&job->meter,
                             table.base_size * sizeof(wide) + list->count * sizeof(struct step)))
        return;
    assert(table.base_size > 0); /* it is no more than the largest size, which is a word */
    table.steps = memory_new(list->count, sizeof *table.steps);
    table.keys = array_new(table.base_size, sizeof *table.keys);
    for (uint64_t residue = 0; residue < table.base_size; residue++)
        table.keys[residue] = residue == 0 ? 0 : table.allowance << table.size_bits;

    /* Offering after each item means that, of several optima, one among the fewest items is kept.
     */
    bool exact = offer_best(&table, 1);
    for (size_t place = 1; place < list->count && !job_over(job); place++) {
        table.steps[place] = step_of(&table, list->by_loss[place]);
        exact = add_item(&table, table.steps[place]) && offer_best(&table, place + 1);
    }
    if (exact && !job_over(job))
        job_prove(job);
    free(table.keys);
    free(table.steps);
}

const struct method residues_method = {estimate, run};
