#include "server/analysis/audit/neighbours.h"

#include "common/base/least.h"

#include <math.h>

enum {
    /* A number that repeated changes have made longer than this is cut back. */
    MOST_BITS = 128,
    MOST_UNROLLED = 12,
    MANY_RUNS = 5,
    /* Shares that differ by less than one part in this many are taken to belong together. */
    CLOSE = 30,
};

/* ---- Adding and removing items ---- */

static void add_item(struct sampler *sampler, struct candidate *candidate, size_t place)
{
    (void)place;
    size_t last = candidate->length;
    struct run *run = candidate_append(candidate);
    draw_share(sampler, candidate, last);
    draw_density(sampler, candidate, last);
    run->optimal = one_in(sampler, 2);
    if (one_in(sampler, 2))
        candidate_move(candidate, last, draw_place(sampler, candidate));
}

/* Of a candidate with many runs, it may drop a whole stretch. */
static void drop_runs(struct sampler *sampler, struct candidate *candidate, size_t place)
{
    size_t rest = candidate->length - place;
    for (size_t left = candidate->length > MANY_RUNS ? draw_magnitude(sampler, rest) : 1; left > 0;
         left--)
        candidate_drop(candidate, place);
}

static void move_run(struct sampler *sampler, struct candidate *candidate, size_t place)
{
    candidate_move(candidate, place, draw_place(sampler, candidate));
}

static void repeat_run(struct sampler *sampler, struct candidate *candidate, size_t place)
{
    struct run *run = candidate_repeat(candidate, place);
    if (one_in(sampler, 2))
        (one_in(sampler, 2) ? shift : nudge)(sampler, run->share);
    draw_density(sampler, candidate, place + 1);
    if (one_in(sampler, 2))
        move_run(sampler, candidate, place + 1);
}

/* Into two items of the same total size. */
static void split_item(struct sampler *sampler, struct candidate *candidate, size_t place)
{
    struct run *second = candidate_repeat(candidate, place), *first = second - 1;
    number_set_fraction(second->share, one_in(sampler, 3) ? 50 : draw_magnitude(sampler, 99), 100);
    mpq_mul(second->share, second->share, first->share);
    mpq_sub(first->share, first->share, second->share);
    move_run(sampler, candidate, place + 1);
}

void add_decoys(struct sampler *sampler, struct candidate *candidate, size_t place)
{
    RATIONALS(hair);
    uint64_t sides = draw_between(sampler, 1, 3);
    for (size_t side = 2; side > 0; side--) {
        if (!(sides & side))
            continue;
        candidate_repeat(candidate, place);
        struct run *decoy = &candidate->runs[place + side - 1];
        draw_hair(sampler, hair, decoy->share);
        mpq_add(decoy->share, decoy->share, hair);
        decoy->count = 1;
        decoy->optimal = decoy->packed = 0;
        if (one_in(sampler, 2))
            draw_density(sampler, candidate, place + side - 1);
    }
}

/* Items that are unlikely to be worth packing. */
static void add_padding(struct sampler *sampler, struct candidate *candidate)
{
    /* Empty, tiny, as wasteful as a size can be, and too large. */
    static const uint64_t millionths[] = {0, 1, 501000, 501000, 2000000};
    struct run *run = candidate_append(candidate);
    number_set_fraction(run->share, millionths[draw_between(sampler, 0, COUNT_OF(millionths) - 1)],
                        1000000);
    if (!sampler->simple)
        mpq_div_2exp(run->density, run->density, draw_magnitude(sampler, 16));
}

void add_long_run(struct sampler *sampler, struct candidate *candidate, size_t place)
{
    if (one_in(sampler, 2)) {
        add_padding(sampler, candidate);
        place = one_in(sampler, 2) ? 0 : place;
        candidate_move(candidate, candidate->length - 1, place);
    }
    candidate->runs[place].count = draw_long_count(sampler);
}

/* ---- Runs ---- */

static void change_count(struct sampler *sampler, struct candidate *candidate, size_t place)
{
    struct run *run = &candidate->runs[place];
    size_t before = run->count, step = draw_magnitude(sampler, before + 1);
    if (one_in(sampler, 6))
        run->count = draw_count(sampler, run->share);
    else
        run->count = step < before && one_in(sampler, 2) ? before - step : before + step;
    if (run->optimal == before)
        run->optimal = run->count;
    if (one_in(sampler, 3)) /* The total size stays. */
        scale(run->share, before, run->count);
}

static void change_run(struct sampler *sampler, struct candidate *candidate, size_t place)
{
    struct run *run = &candidate->runs[place];
    if (run->count == 1 || one_in(sampler, 2))
        change_count(sampler, candidate, place);
    else if (run->count <= MOST_UNROLLED && one_in(sampler, 2))
        candidate_unroll(candidate, place);
    else if (one_in(sampler, 2))
        draw_growth(sampler, run);
    else
        shift(sampler,
              sampler->simple || one_in(sampler, 2) ? run->share_growth : run->density_growth);
}

/* ---- Sizes ---- */

/* Half of the time, the item keeps its value and not its density. */
static void shift_share(struct sampler *sampler, struct candidate *candidate, size_t place)
{
    struct run *run = &candidate->runs[place];
    bool keep_value = !sampler->simple && mpq_sgn(run->share) > 0 && one_in(sampler, 2);
    if (keep_value)
        mpq_mul(run->density, run->density, run->share);
    shift(sampler, run->share);
    if (keep_value)
        mpq_div(run->density, run->density, run->share);
}

/* To the nearest landmark, or to an end of the stretch in which the item fits as often as now. */
static void snap_share(struct sampler *sampler, struct candidate *candidate, size_t place)
{
    mpq_ptr share = candidate->runs[place].share;
    if (mpq_sgn(share) > 0 && mpq_cmp_ui(share, 1, 1) < 0 && one_in(sampler, 2)) {
        mpz_fdiv_q(mpq_denref(share), mpq_denref(share), mpq_numref(share));
        mpz_add_ui(mpq_denref(share), mpq_denref(share), draw_between(sampler, 0, 1));
        mpz_set_ui(mpq_numref(share), 1);
    } else {
        mpq_set(share, nearest_landmark(&sampler->landmarks, share));
    }
    nudge(sampler, share);
}

static bool are_close(mpq_srcptr a, mpq_srcptr b)
{
    return CLOSE * fabs(mpq_get_d(a) - mpq_get_d(b)) <= mpq_get_d(a);
}

/* The items of about this size move by one step. Those that about complement them move against
 * them, and so may any others. A worst case is a corner where several sums are tight, and only a
 * move that keeps most of them leads along an edge to it. */
static void shift_together(struct sampler *sampler, struct candidate *candidate, size_t place)
{
    RATIONALS(step, share, complement);
    mpq_set(share, candidate->runs[place].share);
    mpq_set_ui(complement, 1, 1);
    mpq_sub(complement, complement, share);
    draw_step(sampler, step, share);
    if (one_in(sampler, 2))
        mpq_neg(step, step);
    bool by_size = one_in(sampler, 2);
    size_t partner = draw_place(sampler, candidate);
    for (size_t other = 0; other < candidate->length; other++) {
        mpq_ptr moved = candidate->runs[other].share;
        if (other == place || (by_size && are_close(share, moved)))
            mpq_add(moved, moved, step);
        else if (by_size ? are_close(complement, moved) : other == partner)
            mpq_sub(moved, moved, step);
        else if (one_in(sampler, 3))
            (one_in(sampler, 2) ? mpq_add : mpq_sub)(moved, moved, step);
        mpq_abs(moved, moved);
    }
}

/* ---- Values ---- */

/* Of one run, or by one factor of all from there on, or of all that the scheme declined. */
static void shift_densities(struct sampler *sampler, struct candidate *candidate, size_t place)
{
    RATIONALS(factor);
    mpq_set_ui(factor, 1, 1);
    shift(sampler, factor);
    uint64_t way = draw_between(sampler, 1, 4);
    for (size_t other = 0; other < candidate->length; other++) {
        struct run *run = &candidate->runs[other];
        if (way == 1 ? other >= place : way == 2 ? run->packed == 0 : other == place)
            mpq_mul(run->density, run->density, factor);
    }
}

static void change_units(struct sampler *sampler, struct candidate *candidate, size_t place)
{
    (void)place;
    draw_units(sampler, candidate);
}

/* ---- A neighbour ---- */

static const struct {
    void (*make)(struct sampler *sampler, struct candidate *candidate, size_t place);
    unsigned weight;
    bool of_values; /* so that it does not suit a simple instance */
} changes[] = {
    {add_item, 10, false},    {drop_runs, 8, false},       {move_run, 6, false},
    {repeat_run, 5, false},   {split_item, 4, false},      {add_decoys, 3, false},
    {add_long_run, 2, false}, {change_run, 6, false},      {shift_share, 16, false},
    {snap_share, 8, false},   {shift_together, 14, false}, {draw_share, 6, false},
    {change_units, 1, false}, {shift_densities, 20, true}, {draw_density, 12, true},
};

static void change(struct sampler *sampler, struct candidate *candidate, size_t place)
{
    size_t chosen = 0;
    unsigned total = 0;
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        if (changes[i].of_values && sampler->simple)
            continue;
        total += changes[i].weight;
        if (draw_between(sampler, 1, total) <= changes[i].weight)
            chosen = i;
    }
    if (candidate->runs[place].count > 1 && one_in(sampler, 4))
        change_run(sampler, candidate, place);
    else if (candidate->length > MANY_RUNS && one_in(sampler, 6))
        drop_runs(sampler, candidate, place);
    else
        changes[chosen].make(sampler, candidate, place);
}

/* Resizes another of the optimum's items, so that the optimum leaves this room again. It takes the
 * larger of two random ones, which can shrink by more. */
static void restore_room(struct sampler *sampler, struct candidate *candidate, size_t changed,
                         mpq_srcptr room)
{
    const struct run *runs = candidate->runs, *chosen = NULL;
    size_t seen = 0;
    for (size_t tries = 0; tries < 4 * candidate->length && seen < 2; tries++) {
        const struct run *run = &runs[draw_place(sampler, candidate)];
        if (run->optimal > 0 && run != runs + changed &&
            (seen++ == 0 || mpq_cmp(run->share, chosen->share) > 0))
            chosen = run;
    }
    if (chosen)
        candidate_refill(candidate, (size_t)(chosen - runs), room);
}

static void keep_short(mpq_ptr number)
{
    size_t shorter =
        least(mpz_sizeinbase(mpq_numref(number), 2), mpz_sizeinbase(mpq_denref(number), 2));
    if (shorter <= MOST_BITS)
        return;
    mpz_fdiv_q_2exp(mpq_numref(number), mpq_numref(number), shorter - MOST_BITS / 2);
    mpz_fdiv_q_2exp(mpq_denref(number), mpq_denref(number), shorter - MOST_BITS / 2);
    mpq_canonicalize(number);
}

void draw_neighbour(struct sampler *sampler, struct candidate *candidate)
{
    sampler->simple = sampler->domain->simple || one_in(sampler, 4);
    RATIONALS(room);
    if (!one_in(sampler, 4))
        candidate_room(room, candidate, true);
    size_t changed = 0;
    do {
        if (candidate->length == 0)
            add_item(sampler, candidate, 0);
        else
            change(sampler, candidate, changed = draw_place(sampler, candidate));
    } while (one_in(sampler, 4));
    if (one_in(sampler, 2))
        restore_room(sampler, candidate, changed, room);
    for (size_t place = 0; place < candidate->length; place++)
        for (size_t i = 0; i < RUN_NUMBERS; i++)
            keep_short(candidate->runs[place].numbers[i]);
}

bool extrapolate(struct candidate *next, const struct candidate *from, const struct candidate *to,
                 int exponent)
{
    if (from->length != to->length)
        return false;
    candidate_copy(next, to);
    for (size_t place = 0; place < to->length; place++) {
        if (from->runs[place].count != to->runs[place].count)
            return false;
        for (size_t i = 0; i < RUN_NUMBERS; i++) {
            mpq_ptr number = next->runs[place].numbers[i];
            mpq_srcptr reached = to->runs[place].numbers[i];
            mpq_sub(number, reached, from->runs[place].numbers[i]);
            (exponent < 0 ? mpq_div_2exp : mpq_mul_2exp)(number, number,
                                                         (mp_bitcnt_t)abs(exponent));
            mpq_add(number, number, reached);
            if (mpq_sgn(number) < mpq_sgn(reached))
                return false;
            keep_short(number);
        }
    }
    return true;
}
