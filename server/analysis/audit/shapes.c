#include "server/analysis/audit/shapes.h"

#include "server/analysis/audit/neighbours.h"
#include "server/analysis/generate/lower_bounds.h"

enum {
    FEW_ITEMS = 5,
    MOST_PARTS = 8,
    MOST_PHASES = 4,
    LONGEST_PROGRESSION = 32,
    MOST_ROUNDS = 40,
};

static struct run *append_item(struct sampler *sampler, struct candidate *candidate)
{
    size_t place = candidate->length;
    struct run *run = candidate_append(candidate);
    draw_share(sampler, candidate, place);
    draw_density(sampler, candidate, place);
    return run;
}

/* The runs stay as they are, or are reversed, or shuffled. */
static void draw_order(struct sampler *sampler, struct candidate *candidate)
{
    uint64_t order = draw_between(sampler, 0, 2);
    for (size_t place = 1; place < candidate->length && order > 0; place++)
        candidate_move(candidate, place, order == 1 ? 0 : draw_between(sampler, 0, place));
}

static void draw_few_items(struct sampler *sampler, struct candidate *candidate)
{
    for (uint64_t left = draw_between(sampler, 1, FEW_ITEMS); left > 0; left--)
        append_item(sampler, candidate);
    draw_order(sampler, candidate);
}

/* ---- Exact fills ---- */

/* Equal parts, parts that double, or parts in small or large whole proportions. */
static void draw_proportions(struct sampler *sampler, struct candidate *candidate, size_t parts)
{
    static const uint64_t greatest[] = {0, 1, 3, 8, 100};
    uint64_t most = greatest[draw_between(sampler, 0, COUNT_OF(greatest) - 1)], total = 0;
    bool copies = most > 0 && one_in(sampler, 4);
    for (size_t place = 0; place < parts; place++) {
        struct run *run = candidate_append(candidate);
        uint64_t weight = most ? draw_between(sampler, 1, most) : 1U << place;
        mpq_set_ui(run->share, weight, 1);
        run->optimal = copies ? draw_magnitude(sampler, 4) : 1;
        run->count = one_in(sampler, 2) ? run->optimal : 1;
        total += weight * run->optimal;
    }
    for (size_t place = 0; place < parts; place++) {
        mpq_ptr share = candidate->runs[place].share;
        number_set_fraction(share, mpz_get_ui(mpq_numref(share)), total);
    }
}

/* Parts of any size, as long as they leave room for the last. */
static void draw_parts(struct sampler *sampler, struct candidate *candidate, size_t parts)
{
    RATIONALS(room);
    for (size_t tries = 0; tries < 2 * parts && candidate->length + 1 < parts; tries++) {
        struct run *run = candidate_append(candidate);
        draw_share(sampler, candidate, candidate->length - 1);
        run->optimal = 1;
        candidate_room(room, candidate, true);
        if (mpq_sgn(room) <= 0 || mpq_sgn(run->share) == 0)
            candidate->length--;
    }
    candidate_append(candidate)->optimal = 1;
}

/* All parts but the last move by one hair, or each by its own. The last takes what is left, so that
 * no other way to fill the knapsack survives. Now and then the sum misses by a hair. */
static void draw_fill(struct sampler *sampler, struct candidate *candidate)
{
    size_t parts = draw_between(sampler, 2, draw_between(sampler, 4, MOST_PARTS));
    (one_in(sampler, 3) ? draw_parts : draw_proportions)(sampler, candidate, parts);
    size_t last = candidate->length - 1;
    RATIONALS(hair, no_room);
    draw_hair(sampler, hair, candidate->runs[0].share);
    uint64_t way = draw_between(sampler, 1, 4);
    for (size_t place = 0; place < last; place++) {
        mpq_ptr share = candidate->runs[place].share;
        if (way <= 2)
            mpq_add(share, share, hair);
        else if (way == 3)
            nudge(sampler, share);
    }
    candidate_refill(candidate, last, no_room);
    if (one_in(sampler, 4))
        nudge(sampler, candidate->runs[last].share);

    for (size_t place = 0; place <= last; place++)
        draw_density(sampler, candidate, place);
    draw_order(sampler, candidate);
}

static void draw_fill_with_decoys(struct sampler *sampler, struct candidate *candidate)
{
    draw_fill(sampler, candidate);
    uint64_t rarity = draw_between(sampler, 1, 3);
    for (size_t place = candidate->length; place-- > 0;)
        if (one_in(sampler, rarity))
            add_decoys(sampler, candidate, place);
}

/* ---- Long instances ---- */

/* An adversary ends with an item that the scheme would have liked to have room for: often one that
 * fills the knapsack, at the density of the last. */
static void maybe_append_last_item(struct sampler *sampler, struct candidate *candidate)
{
    if (one_in(sampler, 3)) {
        append_item(sampler, candidate);
    } else if (one_in(sampler, 2)) {
        struct run *run = candidate_append(candidate);
        mpq_set_ui(run->share, 1, 1);
        mpq_mul(run->density, run->density, run[-1].density_growth);
    }
}

static void draw_phases(struct sampler *sampler, struct candidate *candidate)
{
    for (uint64_t left = draw_magnitude(sampler, MOST_PHASES); left > 0; left--) {
        struct run *run = append_item(sampler, candidate);
        run->count = draw_count(sampler, run->share);
        /* Together, its items fill the knapsack. */
        if (one_in(sampler, 4))
            mpq_set_ui(run->share, 1, run->count);
        draw_growth(sampler, run);
    }
    maybe_append_last_item(sampler, candidate);
}

/* Each run is the one before, with its density times a constant factor, or its size over that. A
 * rise in density may be smooth, or go in phases of equal items. */
static void draw_progression(struct sampler *sampler, struct candidate *candidate)
{
    struct run *run = candidate_append(candidate);
    bool of_sizes = sampler->simple || one_in(sampler, 4), smooth = !of_sizes && one_in(sampler, 2);
    run->count = one_in(sampler, 2) ? draw_magnitude(sampler, LONGEST_PROGRESSION) : 1;
    if (of_sizes || one_in(sampler, 4))
        draw_share(sampler, candidate, 0);
    else
        mpq_set_ui(run->share, 1, run->count * draw_magnitude(sampler, MOST_PARTS));
    uint64_t below = draw_magnitude(sampler, 10);
    RATIONALS(factor);
    number_set_fraction(factor, below + draw_magnitude(sampler, 3), below);
    if (smooth)
        mpq_set(run->density_growth, factor);
    for (uint64_t left = 1 + draw_magnitude(sampler, LONGEST_PROGRESSION); left > 0; left--) {
        run = candidate_repeat(candidate, candidate->length - 1);
        if (of_sizes)
            mpq_div(run->share, run->share, factor);
        else
            mpq_mul(run->density, run->density, factor);
    }
    if (of_sizes || one_in(sampler, 4))
        draw_order(sampler, candidate);
    maybe_append_last_item(sampler, candidate);
}

/* A few sizes that come again and again, each time with other values. */
static void draw_rounds(struct sampler *sampler, struct candidate *candidate)
{
    draw_few_items(sampler, candidate);
    size_t period = candidate->length;
    for (size_t left = period * draw_magnitude(sampler, MOST_ROUNDS / period); left > 0; left--) {
        struct run *run = candidate_append(candidate);
        mpq_set(run->share, (run - period)->share);
        draw_density(sampler, candidate, candidate->length - 1);
    }
    maybe_append_last_item(sampler, candidate);
}

/* In a lower-bound family every decision matters, so a lapse on a long instance shows there. */
static void draw_stretched(struct sampler *sampler, struct candidate *candidate)
{
    size_t count = 0;
    while (constructions[count].name)
        count++;
    const struct construction *construction = &constructions[draw_magnitude(sampler, count) - 1];
    struct family *family =
        one_in(sampler, 3)
            ? NULL
            : family_new(construction, (struct family_parameters){.n = draw_between(sampler, 2, 3)},
                         &(struct error){0});
    struct instance *member =
        family ? family_member_new(family, draw_between(sampler, 0, family->member_count - 1))
               : NULL;
    if (member && instance_count(member) > 1 && (!sampler->simple || instance_is_simple(member)))
        candidate_load(candidate, member);
    else
        (one_in(sampler, 2) ? draw_few_items : draw_fill)(sampler, candidate);
    add_long_run(sampler, candidate, draw_place(sampler, candidate));
    instance_free(member);
    family_free(family);
}

void draw_shape(struct sampler *sampler, struct candidate *candidate)
{
    static void (*const short_shapes[])(struct sampler *, struct candidate *) = {
        draw_few_items, draw_fill, draw_fill_with_decoys};
    static void (*const long_shapes[])(struct sampler *, struct candidate *) = {
        draw_phases, draw_phases,    draw_progression, draw_progression,
        draw_rounds, draw_stretched, draw_stretched,   draw_stretched};
    candidate_reset(candidate);
    sampler->simple = sampler->domain->simple || one_in(sampler, 3);
    /* Small items leave little to a short shape but its densities. */
    bool small = mpq_cmp_ui(sampler->domain->largest_share, 1, MOST_PARTS) < 0;
    if (draw_between(sampler, 1, 3) <= (small ? 2 : 1))
        long_shapes[draw_between(sampler, 0, COUNT_OF(long_shapes) - 1)](sampler, candidate);
    else
        short_shapes[draw_between(sampler, 0, COUNT_OF(short_shapes) - 1)](sampler, candidate);

    if (one_in(sampler, 8))
        draw_units(sampler, candidate);
    domain_adopt(sampler->domain, candidate);
}
