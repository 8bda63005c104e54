#include "server/analysis/audit/candidate.h"

#include "common/base/memory.h"
#include "common/instance/number.h"

#include <assert.h>

void scale(mpq_ptr number, uint64_t above, uint64_t below)
{
    mpz_mul_ui(mpq_numref(number), mpq_numref(number), above);
    mpz_mul_ui(mpq_denref(number), mpq_denref(number), below);
    mpq_canonicalize(number);
}

void candidate_init(struct candidate *candidate)
{
    *candidate = (struct candidate){0};
    mpq_init(candidate->capacity);
    candidate_reset(candidate);
}

void candidate_reset(struct candidate *candidate)
{
    mpq_set_ui(candidate->capacity, 1, 1);
    candidate->length = 0;
}

void candidate_clear(struct candidate *candidate)
{
    mpq_clear(candidate->capacity);
    for (size_t place = 0; place < candidate->allocated; place++)
        for (size_t i = 0; i < RUN_NUMBERS; i++)
            mpq_clear(candidate->runs[place].numbers[i]);
    free(candidate->runs);
}

/* The numbers of all allocated runs are initialized, and are used again. */
static void set_length(struct candidate *candidate, size_t length)
{
    if (length > candidate->allocated)
        candidate->runs = memory_resize(candidate->runs, length, sizeof *candidate->runs);
    for (; candidate->allocated < length; candidate->allocated++)
        for (size_t i = 0; i < RUN_NUMBERS; i++)
            mpq_init(candidate->runs[candidate->allocated].numbers[i]);
    candidate->length = length;
}

static void run_copy(struct run *copy, const struct run *run)
{
    copy->count = run->count;
    copy->optimal = run->optimal;
    copy->packed = run->packed;
    for (size_t i = 0; i < RUN_NUMBERS; i++)
        mpq_set(copy->numbers[i], run->numbers[i]);
}

void run_flatten(struct run *run)
{
    mpq_set_ui(run->share_growth, 1, 1);
    mpq_set_ui(run->density_growth, 1, 1);
}

void candidate_copy(struct candidate *copy, const struct candidate *candidate)
{
    mpq_set(copy->capacity, candidate->capacity);
    set_length(copy, candidate->length);
    for (size_t place = 0; place < candidate->length; place++)
        run_copy(&copy->runs[place], &candidate->runs[place]);
}

/* ---- As an instance ---- */

void candidate_load(struct candidate *candidate, const struct instance *instance)
{
    candidate_reset(candidate);
    for (size_t index = 1; index <= instance_count(instance); index++) {
        struct run *run = candidate_append(candidate);
        instance_size(instance, index, run->share);
        instance_value(instance, index, run->density);
        mpq_div(run->density, run->density, run->share);
    }
}

/* The items of a run, one after the other. */
struct cursor {
    mpq_t size, value, size_step, value_step;
};

/* Turns the last of `count` numbers into the step that leads to it. */
static void set_step(mpq_ptr last, mpq_srcptr first, size_t count)
{
    mpq_sub(last, last, first);
    scale(last, 1, count - 1);
}

static void cursor_start(struct cursor *cursor, const struct run *run, mpq_srcptr capacity)
{
    mpq_mul(cursor->size, run->share, capacity);
    mpq_mul(cursor->value, run->density, cursor->size);
    if (run->count == 1)
        return;
    mpq_mul(cursor->size_step, cursor->size, run->share_growth);
    mpq_mul(cursor->value_step, cursor->value, run->share_growth);
    mpq_mul(cursor->value_step, cursor->value_step, run->density_growth);
    set_step(cursor->size_step, cursor->size, run->count);
    set_step(cursor->value_step, cursor->value, run->count);
}

static void cursor_advance(struct cursor *cursor)
{
    mpq_add(cursor->size, cursor->size, cursor->size_step);
    mpq_add(cursor->value, cursor->value, cursor->value_step);
}

struct instance *candidate_instance_new(const struct candidate *candidate)
{
    struct instance *instance = instance_new();
    instance_set_capacity(instance, candidate->capacity);
    struct error error;
    struct cursor at;
    mpq_inits(at.size, at.value, at.size_step, at.value_step, NULL);
    for (size_t place = 0; place < candidate->length; place++) {
        cursor_start(&at, &candidate->runs[place], candidate->capacity);
        for (size_t i = 0; i < candidate->runs[place].count; i++) {
            if (i > 0)
                cursor_advance(&at);
            bool added = instance_add_numbers(instance, at.size, at.value, &error);
            assert(added && "a candidate is far below the limit on items");
            (void)added;
        }
    }
    mpq_clears(at.size, at.value, at.size_step, at.value_step, NULL);
    return instance;
}

size_t candidate_items(const struct candidate *candidate)
{
    size_t items = 0;
    for (size_t place = 0; place < candidate->length; place++)
        items += candidate->runs[place].count;
    return items;
}

/* ---- Editing ---- */

struct run *candidate_append(struct candidate *candidate)
{
    size_t place = candidate->length;
    set_length(candidate, place + 1);
    struct run *run = &candidate->runs[place];
    run->count = 1;
    run->optimal = run->packed = 0;
    mpq_set_ui(run->share, 0, 1);
    mpq_set_ui(run->density, 1, 1);
    if (place > 0)
        mpq_set(run->density, run[-1].density);
    run_flatten(run);
    return run;
}

struct run *candidate_repeat(struct candidate *candidate, size_t place)
{
    set_length(candidate, candidate->length + 1);
    run_copy(&candidate->runs[candidate->length - 1], &candidate->runs[place]);
    candidate_move(candidate, candidate->length - 1, place + 1);
    return &candidate->runs[place + 1];
}

void candidate_unroll(struct candidate *candidate, size_t place)
{
    struct run *run = &candidate->runs[place];
    size_t count = run->count;
    struct cursor at;
    mpq_inits(at.size, at.value, at.size_step, at.value_step, NULL);
    cursor_start(&at, run, candidate->capacity);
    run->count = 1;
    run_flatten(run);
    for (size_t i = 1; i < count; i++) {
        uint64_t optimal = run->optimal, packed = run->packed;
        run->optimal = optimal > 0;
        run->packed = packed > 0;
        run = candidate_repeat(candidate, place++);
        run->optimal = optimal - run->optimal;
        run->packed = packed - run->packed;
        cursor_advance(&at);
        mpq_div(run->share, at.size, candidate->capacity);
        if (mpq_sgn(at.size) > 0)
            mpq_div(run->density, at.value, at.size);
    }
    mpq_clears(at.size, at.value, at.size_step, at.value_step, NULL);
}

void candidate_move(struct candidate *candidate, size_t from, size_t to)
{
    struct run moved = candidate->runs[from];
    for (; from < to; from++)
        candidate->runs[from] = candidate->runs[from + 1];
    for (; from > to; from--)
        candidate->runs[from] = candidate->runs[from - 1];
    candidate->runs[to] = moved;
}

void candidate_drop(struct candidate *candidate, size_t place)
{
    candidate_move(candidate, place, --candidate->length);
}

/* ---- Fills ---- */

void candidate_room(mpq_ptr room, const struct candidate *candidate, bool optimal)
{
    RATIONALS(taken);
    mpq_set_ui(room, 1, 1);
    for (size_t place = 0; place < candidate->length; place++) {
        const struct run *run = &candidate->runs[place];
        mpq_set_ui(taken, optimal ? run->optimal : run->packed, 1);
        mpq_mul(taken, taken, run->share);
        mpq_sub(room, room, taken);
    }
}

void candidate_refill(struct candidate *candidate, size_t place, mpq_srcptr room)
{
    struct run *run = &candidate->runs[place];
    RATIONALS(share);
    candidate_room(share, candidate, true);
    mpq_sub(share, share, room);
    scale(share, 1, run->optimal);
    mpq_add(share, share, run->share);
    if (mpq_sgn(share) > 0)
        mpq_swap(run->share, share);
}
