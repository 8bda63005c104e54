#include "server/analysis/audit/sampler.h"

#include "common/base/least.h"

enum {
    GRID = 1000,
    LONGEST_RUN_BITS = 10,
};

uint64_t draw_magnitude(struct sampler *sampler, uint64_t most)
{
    uint64_t doublings = 0;
    while (most >> doublings > 1)
        doublings++;
    uint64_t high = most >> draw_between(sampler, 0, doublings);
    return draw_between(sampler, high / 2 + 1, high);
}

/* How often the share fits, but at least 1 and at most `most`. */
static uint64_t times_fitting(mpq_srcptr share, uint64_t most)
{
    if (mpq_cmp_ui(share, 1, most) <= 0)
        return most;
    INTEGERS(times);
    mpz_fdiv_q(times, mpq_denref(share), mpq_numref(share));
    return greatest(mpz_get_ui(times), 1);
}

/* Often just past a power of 2, where a counter may overflow. */
size_t draw_long_count(struct sampler *sampler)
{
    uint64_t power = 1U << draw_between(sampler, 4, LONGEST_RUN_BITS);
    return power + draw_magnitude(sampler, power) - 1;
}

size_t draw_count(struct sampler *sampler, mpq_srcptr share)
{
    uint64_t fitting = times_fitting(share, 1U << LONGEST_RUN_BITS);
    if (fitting > 1 && fitting < 1U << LONGEST_RUN_BITS && one_in(sampler, 2))
        return one_in(sampler, 3) ? draw_between(sampler, 1, fitting)
                                  : fitting + draw_between(sampler, 0, 1);
    return one_in(sampler, 2) ? draw_magnitude(sampler, 16) : draw_long_count(sampler);
}

/* ---- Small changes ---- */

/* The digit, so many decimal places below the leading digit of `number`. */
static void set_digit_below(mpq_ptr step, mpq_srcptr number, uint64_t digit, uint64_t places)
{
    mpq_set_ui(step, 1, 1);
    while (mpq_cmp(step, number) < 0)
        mpz_mul_ui(mpq_numref(step), mpq_numref(step), 10);
    while (mpq_sgn(number) > 0 && mpq_cmp(step, number) > 0)
        mpz_mul_ui(mpq_denref(step), mpq_denref(step), 10);
    for (; places > 0; places--)
        mpz_mul_ui(mpq_denref(step), mpq_denref(step), 10);
    scale(step, digit, 1);
}

void draw_step(struct sampler *sampler, mpq_ptr step, mpq_srcptr number)
{
    static const uint64_t places[] = {0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 6};
    uint64_t digit = draw_magnitude(sampler, 9);
    set_digit_below(step, number, digit, places[draw_between(sampler, 0, COUNT_OF(places) - 1)]);
}

/* 10^-20 is past what a double can tell. */
void draw_hair(struct sampler *sampler, mpq_ptr hair, mpq_srcptr number)
{
    static const uint64_t places[] = {2, 3, 3, 4, 4, 6, 6, 9, 20};
    set_digit_below(hair, number, 1, places[draw_between(sampler, 0, COUNT_OF(places) - 1)]);
}

static void move_by(struct sampler *sampler, mpq_ptr number,
                    void (*draw)(struct sampler *, mpq_ptr, mpq_srcptr))
{
    RATIONALS(step);
    draw(sampler, step, number);
    (mpq_cmp(step, number) >= 0 || one_in(sampler, 2) ? mpq_add : mpq_sub)(number, number, step);
}

void shift(struct sampler *sampler, mpq_ptr number)
{
    move_by(sampler, number, draw_step);
}

void nudge(struct sampler *sampler, mpq_ptr number)
{
    if (!one_in(sampler, 3))
        move_by(sampler, number, draw_hair);
}

/* By a factor of at most `most`, and more often up than down: later items tend to be better. */
static void scale_widely(struct sampler *sampler, mpq_ptr number, uint64_t most)
{
    uint64_t tenths = 10 + draw_magnitude(sampler, 10 * most - 10);
    bool up = !one_in(sampler, 3);
    scale(number, up ? tenths : 10, up ? 10 : tenths);
}

/* ---- Sizes ---- */

static void draw_share_alone(struct sampler *sampler, mpq_ptr share)
{
    const struct landmarks *landmarks = &sampler->landmarks;
    uint64_t k = draw_magnitude(sampler, landmarks->finest);
    switch (draw_between(sampler, 1, 8)) {
    case 1:
    case 2:
        mpq_set(share, landmarks->shares[draw_magnitude(sampler, landmarks->count) - 1]);
        nudge(sampler, share);
        break;
    case 3:
        number_set_fraction(share, one_in(sampler, 2) ? 1 : draw_between(sampler, 1, k), k);
        nudge(sampler, share);
        break;
    case 4:
    case 5: /* It fits k times. */
        number_set_fraction(share, GRID, k * GRID + draw_between(sampler, 0, GRID - 1));
        break;
    case 6:
        number_set_fraction(share, 1, GRID);
        scale_widely(sampler, share, 50);
        break;
    default: /* Now and then it is empty, or too large. */
        k = one_in(sampler, 30) ? 0 : draw_between(sampler, 1, GRID + 20);
        number_set_fraction(share, k, GRID);
    }
    /* A bound on the sizes is a landmark too, and so are its parts. */
    mpq_srcptr largest = sampler->domain->largest_share;
    if (mpq_cmp_ui(largest, 1, 1) < 0 && one_in(sampler, 3))
        mpq_set(share, largest);
    else if (one_in(sampler, 3))
        mpq_mul(share, share, largest);
}

/* What some copies of another item leave of the knapsack. */
static void draw_complement(struct sampler *sampler, mpq_ptr share, mpq_srcptr other)
{
    uint64_t most = times_fitting(other, UINT32_MAX), few = draw_magnitude(sampler, most);
    mpq_set(share, other);
    scale(share, one_in(sampler, 2) ? 1 : one_in(sampler, 2) ? few : most + 1 - few, 1);
    mpz_sub(mpq_numref(share), mpq_denref(share), mpq_numref(share));
}

void draw_share(struct sampler *sampler, struct candidate *candidate, size_t place)
{
    mpq_ptr share = candidate->runs[place].share;
    const struct run *other = &candidate->runs[draw_place(sampler, candidate)];
    RATIONALS(related);
    switch (draw_between(sampler, 1, 10)) {
    case 1:
        mpq_mul(related, other->share, other->share_growth);
        break;
    case 2:
    case 3:
        mpq_mul(related, other->share, other->share_growth);
        draw_complement(sampler, related, related);
        break;
    case 4:
    case 5: /* It just fits in the room that is left, or just fails to. */
        mpq_set_ui(share, 0, 1);
        candidate_room(related, candidate, one_in(sampler, 3));
        break;
    default: /* It stays 0, and is drawn alone below. */
        break;
    }
    mpq_swap(share, related);
    if (mpq_sgn(share) <= 0) {
        draw_share_alone(sampler, share);
        return;
    }
    if (one_in(sampler, 4))
        scale(share, 1, draw_between(sampler, 2, 4));
    nudge(sampler, share);
}

/* ---- Values ---- */

/* The item gets the other's value, or gains what the other does if each is packed alone. */
static void match_value(struct run *run, const struct run *other, bool alone)
{
    mpq_mul(run->density, other->density, other->share);
    mpq_div(run->density, run->density, run->share);
    if (alone)
        scale(run->density, times_fitting(other->share, UINT32_MAX),
              times_fitting(run->share, UINT32_MAX));
}

void draw_density(struct sampler *sampler, struct candidate *candidate, size_t place)
{
    struct run *run = &candidate->runs[place];
    const struct run *other = &candidate->runs[draw_place(sampler, candidate)];
    if (sampler->simple || mpq_sgn(run->share) == 0)
        return;
    mpq_set(run->density, other->density);
    if (mpq_sgn(run->density) == 0)
        mpq_set_ui(run->density, 1, 1);
    switch (draw_between(sampler, 1, 8)) {
    case 1:
        scale(run->density, draw_between(sampler, 0, 12), 4);
        break;
    case 2:
    case 3:
        scale_widely(sampler, run->density, one_in(sampler, 8) ? 1000000000 : 200);
        break;
    case 4:
    case 5:
        match_value(run, other, one_in(sampler, 2));
        nudge(sampler, run->density);
        break;
    case 6:
        nudge(sampler, run->density);
        break;
    default:
        shift(sampler, run->density);
    }
}

void draw_growth(struct sampler *sampler, struct run *run)
{
    run_flatten(run);
    for (int round = 0; round < (sampler->simple ? 1 : 2); round++) {
        mpq_ptr growth = round ? run->density_growth : run->share_growth;
        if (one_in(sampler, round ? 2 : 4))
            scale_widely(sampler, growth, round ? 200 : 10);
        else if (one_in(sampler, 3))
            move_by(sampler, growth, one_in(sampler, 2) ? draw_hair : draw_step);
    }
}

void draw_units(struct sampler *sampler, struct candidate *candidate)
{
    RATIONALS(factor);
    mpq_set_ui(factor, 1, 1);
    scale_widely(sampler, factor, one_in(sampler, 4) ? 1000000000000 : GRID);
    if (one_in(sampler, 2))
        mpq_mul(candidate->capacity, candidate->capacity, factor);
    else
        for (size_t place = 0; place < candidate->length; place++)
            mpq_mul(candidate->runs[place].density, candidate->runs[place].density, factor);
}
