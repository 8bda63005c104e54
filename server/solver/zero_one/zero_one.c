/* Brings a 0-1 problem into machine words, and solves it there (passes.h).
 *
 * That is exact if the capacity and the bound stay below 2^61 once a common factor is taken out of
 * the sizes and one out of the values. Else the numbers are rounded in every packing's favour. That
 * gives a bound and a packing, and settles for most items whether a better packing holds them. The
 * engine on rationals (rationals.h) decides the rest.
 *
 * Tiny items would be lost in the rounding, so they are set aside first. The others are solved with
 * the whole capacity for a bound, and with room left for all tiny items for a packing. That is a
 * proof if the others are exact in words, and all or none of the tiny items fit beside any packing
 * of them. */
#include "server/solver/zero_one/zero_one.h"

#include "common/base/memory.h"
#include "server/solver/prefilter.h"
#include "server/solver/scale.h"
#include "server/solver/zero_one/passes.h"
#include "server/solver/zero_one/rationals.h"

enum {
    /* A row has a mark in each of two packings, and a key for sorting. A packed row also has an
     * entry in each of two packings. */
    BYTES_PER_ROW = 2 * sizeof(bool) + sizeof(uint64_t),
    BYTES_PER_PACKED = 2 * sizeof(struct packing_entry),
    /* scale_rounded makes its top 2^62, and sums of rounded numbers may exceed the top a little. */
    HEADROOM_BITS = 62 - (RELAXATION_BITS - 1),
    TINY_BITS = 44, /* an item is tiny if its size is at most capacity / 2^TINY_BITS */
    /* A tiny item has a place in a list of rows, and an entry in two packings. */
    BYTES_PER_TINY = sizeof(uint32_t) + 2 * sizeof(struct packing_entry),
};

/* Items so small beside the capacity that rounding would leave little or nothing of their sizes. */
struct tiny {
    struct rows rows;
    mpq_t size, value; /* of all together */
};

/* Marks the rows that are no larger than this. */
static bool *mark_within(const struct rows *rows, const struct solver_job *job, mpq_srcptr room)
{
    bool *marks = memory_resize(NULL, rows->count, sizeof *marks);
    RATIONALS(size);
    for (size_t place = 0; place < rows->count; place++) {
        column_get(instance_sizes(job->instance), rows->list[place], size);
        marks[place] = mpq_cmp(size, room) <= 0;
    }
    return marks;
}

/* Moves the tiny items out of the list of rows. */
static void tiny_init(struct tiny *tiny, struct solver_job *job, struct rows *rows)
{
    mpq_t most;
    mpq_inits(most, tiny->size, tiny->value, NULL);
    mpq_div_2exp(most, instance_capacity(job->instance), TINY_BITS);
    SCOPED_MEMORY bool *marks = mark_within(rows, job, most);
    struct packing all = packing_of_marked(marks, rows->list, rows->count);
    meter_afford_memory(&job->meter, all.length * BYTES_PER_TINY);
    job_total(job, tiny->size, &all, instance_sizes(job->instance));
    job_total(job, tiny->value, &all, instance_values(job->instance));
    tiny->rows = (struct rows){memory_resize(NULL, all.length, sizeof *rows->list), 0};
    size_t count = rows->count;
    rows->count = 0;
    for (size_t place = 0; place < count; place++) {
        struct rows *kind = marks[place] ? &tiny->rows : rows;
        kind->list[kind->count++] = rows->list[place];
    }
    packing_clear(&all);
    mpq_clear(most);
}

static void tiny_clear(struct tiny *tiny)
{
    mpq_clears(tiny->size, tiny->value, NULL);
    free(tiny->rows.list);
}

/* The total value of the tiny items that each fit into this room. */
static void tiny_value_within(mpq_ptr value, const struct tiny *tiny, struct solver_job *job,
                              mpq_srcptr room)
{
    SCOPED_MEMORY bool *marks = mark_within(&tiny->rows, job, room);
    struct packing fitting = packing_of_marked(marks, tiny->rows.list, tiny->rows.count);
    job_total(job, value, &fitting, instance_values(job->instance));
    packing_clear(&fitting);
}

/* Offers a packing of other rows together with all tiny items. */
static void tiny_offer_with(const struct tiny *tiny, struct solver_job *job, const bool *packed,
                            const struct rows *rows)
{
    SCOPED_MEMORY bool *marks = memory_new(instance_count(job->instance), sizeof *marks);
    for (size_t place = 0; place < rows->count; place++)
        marks[row_at(rows, place)] = packed[place];
    for (size_t place = 0; place < tiny->rows.count; place++)
        marks[tiny->rows.list[place]] = true;
    struct packing packing = packing_of_marked(marks, NULL, instance_count(job->instance));
    job_offer(job, &packing);
}

/* Some rows as a problem in words. Every packing of the job gains at most the bound for these rows
 * plus the value of the tiny items, or else at most `elsewhere`. */
struct words {
    struct solver_job *job;
    struct rows *rows;
    const struct tiny *tiny; /* NULL if none are set aside */
    struct scale sizes, values;
    bool exact_sizes;
    struct word_instance instance;
    struct relaxation relaxation;
    mpq_t capacity, elsewhere;
    mpq_t bound; /* the latest for these rows alone */
};

static void words_init(struct words *words, struct solver_job *job, struct rows *rows,
                       const struct tiny *tiny)
{
    *words = (struct words){.job = job, .rows = rows, .tiny = tiny};
    scale_init(&words->sizes);
    scale_init(&words->values);
    mpq_inits(words->capacity, words->elsewhere, words->bound, NULL);
    mpq_set(words->capacity, instance_capacity(job->instance));
}

static void words_clear(struct words *words)
{
    mpq_clears(words->capacity, words->elsewhere, words->bound, NULL);
    relaxation_clear(&words->relaxation);
    scale_clear(&words->values);
    scale_clear(&words->sizes);
}

/* Uses the other's words without owning them. */
static void scale_share(struct scale *scale, const struct scale *other)
{
    scale->words = other->words;
    mpq_set(scale->factor, other->factor);
}

static void report(void *context, const bool *packed, uint64_t upper_bound)
{
    struct words *words = context;
    if (packed) {
        struct packing packing = packing_of_marked(packed, words->rows->list, words->rows->count);
        job_offer(words->job, &packing);
        if (words->tiny)
            tiny_offer_with(words->tiny, words->job, packed, words->rows);
    }
    mpq_set_ui(words->bound, upper_bound, 1);
    mpq_div(words->bound, words->bound, words->values.factor);
    RATIONALS(bound);
    mpq_set(bound, words->bound);
    if (words->tiny)
        mpq_add(bound, bound, words->tiny->value);
    job_bound(words->job, mpq_cmp(bound, words->elsewhere) > 0 ? bound : words->elsewhere);
}

/* False if the scaled numbers are too large. */
static bool relax(struct words *words, bool rounded)
{
    words->instance = (struct word_instance){
        .sizes = words->sizes.words,
        .values = words->values.words,
        .count = words->rows->count,
        .capacity = scale_word(&words->sizes, words->capacity, ROUND_DOWN),
        .rounded = rounded,
    };
    relaxation_clear(&words->relaxation);
    return relaxation_init(&words->relaxation, &words->instance);
}

static void run_passes(struct words *words)
{
    struct solver_job *job = words->job;
    size_t held = job->meter.bytes;
    if (meter_afford_memory(&job->meter, words->relaxation.greedy.count * BYTES_PER_PACKED))
        solve_in_passes(&words->relaxation, job->engines, &job->meter,
                        (struct best_listener){report, words});
    meter_release_memory(&job->meter, held);
}

/* Solves the job if its numbers become small enough words when multiplied by their common
 * denominator. Else false. */
static bool solve_over_denominators(struct solver_job *job)
{
    struct rows all = {.count = instance_count(job->instance)};
    struct words words;
    words_init(&words, job, &all, NULL);
    bool small = scale_by_denominator(&words.sizes, instance_sizes(job->instance)) &&
                 scale_by_denominator(&words.values, instance_values(job->instance)) &&
                 relax(&words, false);
    if (small)
        run_passes(&words);
    words_clear(&words);
    return small;
}

static bool round_column(struct words *words, struct scale *scale, const struct column *column,
                         mpq_srcptr most, enum rounding rounding)
{
    RATIONALS(top);
    mpq_mul_2exp(top, most, HEADROOM_BITS);
    return scale_rounded(scale, column, words->rows, top, rounding, &words->job->meter);
}

static bool round_sizes(struct words *words, enum rounding rounding)
{
    const struct instance *instance = words->job->instance;
    return round_column(words, &words->sizes, instance_sizes(instance), instance_capacity(instance),
                        rounding);
}

/* Scales each column by its greatest common divisor where that leaves it small, and else rounds it
 * in every packing's favour. Then relaxes the problem. */
static bool scale_favourably(struct words *words)
{
    struct solver_job *job = words->job;
    const struct column *values = instance_values(job->instance);
    mpq_srcptr bound = job->solution->upper_bound;
    words->exact_sizes =
        scale_by_divisor(&words->sizes, instance_sizes(job->instance), words->rows, &job->meter) &&
        scale_word(&words->sizes, instance_capacity(job->instance), ROUND_DOWN) >>
                RELAXATION_BITS ==
            0;
    if (!words->exact_sizes && !round_sizes(words, ROUND_DOWN))
        return false;
    if (scale_by_divisor(&words->values, values, words->rows, &job->meter) &&
        relax(words, !words->exact_sizes))
        return true;
    return round_column(words, &words->values, values, bound, ROUND_UP) && relax(words, true);
}

/* Keeps the rows that a better packing may or may not have, and marks those that it must have. A
 * packing that beats the solution beats it in the favourably rounded numbers too. */
static void settle(const struct words *words, bool *settled)
{
    struct rows *open = words->rows;
    mpq_t rest;
    mpq_init(rest);
    mpq_set(rest, words->job->solution->optimum);
    if (words->tiny)
        mpq_sub(rest, rest, words->tiny->value);
    double target = mpq_sgn(rest) > 0 ? (double)scale_word(&words->values, rest, ROUND_DOWN) : 0;
    mpq_clear(rest);
    open->count = 0;
    for (size_t place = 0; place < words->instance.count; place++) {
        uint32_t row = open->list[place];
        if (relaxation_leaves_open(&words->relaxation, place, target))
            open->list[open->count++] = row;
        else
            settled[row] = words->relaxation.packed[place];
    }
}

/* Bounds the packings that leave too little room for all tiny items together. This works if the
 * other sizes are exact multiples of a unit and the tiny ones add up to at most that unit: such a
 * packing then leaves just the capacity's remainder modulo the unit. False if it does not work. */
static bool bound_crowded(mpq_ptr bound, const struct words *favoured)
{
    if (!favoured->tiny || !favoured->exact_sizes)
        return false;
    RATIONALS(unit, remainder);
    mpq_inv(unit, favoured->sizes.factor);
    mpq_set_ui(remainder, favoured->instance.capacity, 1);
    mpq_mul(remainder, remainder, unit);
    mpq_sub(remainder, favoured->capacity, remainder);
    mpq_srcptr total = favoured->tiny->size;
    bool applies = mpq_cmp(remainder, total) < 0 && mpq_cmp(total, unit) <= 0;
    if (applies) {
        tiny_value_within(bound, favoured->tiny, favoured->job, remainder);
        mpq_add(bound, bound, favoured->bound);
    }
    return applies;
}

/* Seeks the best among the packings that are sure to fit in exact numbers, with all tiny items
 * added. */
static void solve_fitting(const struct words *favoured)
{
    struct solver_job *job = favoured->job;
    struct words fitting;
    words_init(&fitting, job, favoured->rows, favoured->tiny);
    if (favoured->tiny)
        mpq_sub(fitting.capacity, fitting.capacity, favoured->tiny->size);
    bool bounds = bound_crowded(fitting.elsewhere, favoured);
    if (!bounds)
        mpq_set(fitting.elsewhere, job->solution->upper_bound);
    scale_share(&fitting.values, &favoured->values);
    scale_share(&fitting.sizes, &favoured->sizes);
    if ((bounds || job_gap_exceeds_rounding(job)) &&
        (favoured->exact_sizes || round_sizes(&fitting, ROUND_UP)) &&
        relax(&fitting, favoured->instance.rounded))
        run_passes(&fitting);
    words_clear(&fitting);
}

static void solve_rounded(struct solver_job *job, struct rows *rows, bool *settled)
{
    struct tiny tiny;
    struct words favoured;
    tiny_init(&tiny, job, rows);
    words_init(&favoured, job, rows, tiny.rows.count > 0 ? &tiny : NULL);
    if (scale_favourably(&favoured)) {
        run_passes(&favoured);
        if (!job_over(job))
            solve_fitting(&favoured);
        settle(&favoured, settled);
    }
    for (size_t place = 0; place < tiny.rows.count; place++)
        rows->list[rows->count++] = tiny.rows.list[place];
    words_clear(&favoured);
    tiny_clear(&tiny);
}

/* After the prefilter, the solution is the most valuable item. No packing gains more than `count`
 * times that. */
static void bound_by_count(struct solver_job *job, size_t count)
{
    RATIONALS(bound);
    mpq_set_ui(bound, count, 1);
    mpq_mul(bound, bound, job->solution->optimum);
    job_bound(job, bound);
}

static void solve_beyond_words(struct solver_job *job)
{
    size_t count = instance_count(job->instance);
    /* For each item: its place in the prefilter's list, three rounded numbers, and three more
     * marks. */
    if (!meter_afford_memory(&job->meter, count * (sizeof(uint32_t) + 3 * sizeof(uint64_t) + 3)))
        return;
    struct prefilter prefilter;
    prefilter_init(&prefilter, job);
    bound_by_count(job, prefilter.rows.count);
    SCOPED_MEMORY bool *settled = memory_new(count, sizeof *settled);
    if (job->engines->words && !job_over(job))
        solve_rounded(job, &prefilter.rows, settled);
    if (!job_over(job))
        solve_on_rationals(job, settled, &prefilter.rows);
    prefilter_clear(&prefilter);
}

void solve_zero_one(struct solver_job *job)
{
    size_t bytes =
        instance_count(job->instance) * BYTES_PER_ROW + scale_by_denominator_bytes(job->instance);
    if (meter_afford_memory(&job->meter, bytes) &&
        !(job->engines->words && solve_over_denominators(job)))
        solve_beyond_words(job);
}
