/* Theorem 10 names up to K = 1/delta large items, those above delta, where about 2 log K are
 * enough. The tape is an outline, as outline.h has it.
 *
 * Let 2^L >= K^2 (1 + ln K). While there are d > L large items, take the L + 1 with the fewest
 * copies. Two of their 2^(L+1) subsets have values within opt/2^L, and one is exchanged for the
 * other until d falls. There are under K copies in all, so that takes at most K/(d - L) exchanges,
 * and all rounds together lose under K (1 + ln K) opt/2^L <= opt/K.
 *
 * The small items lose under 2 opt/(K - 1), as in near-optimal. The ratio is thus at most
 * (K - 1)/(K - 4), and K = ceil(4 + 3/epsilon) makes that 1 + epsilon. */
#include "common/schemes/near_optimal.h"
#include "common/schemes/subsets.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    GRAIN_BITS = 62,
    MOST_TRIED = 16, /* large parts in a round of shortening */
};

/* ---- The exchange ----
 *
 * After Eisenbrand and Shmonin. Of two disjoint sets of large items with nearly the same value, the
 * one of smaller size takes the place of the other, until an item of that runs out. The outline
 * still fits, and has a large item fewer. */

struct exchanger {
    struct subset_search search;
    struct part **rarest;
    mpq_ptr grain;  /* values are searched as whole multiples of this */
    int64_t enough; /* in grains */
    mpq_ptr excess;
    mpz_ptr number;
};

/* Two values are close if they are within optimum / 2^precision. */
static struct exchanger exchanger_of(akp_context *context, akp_oracle *oracle, size_t precision)
{
    int64_t close = precision < GRAIN_BITS ? INT64_C(1) << (GRAIN_BITS - precision) : 0;
    struct exchanger exchanger = {
        .search = {.context = context},
        .rarest = akp_alloc(context, akp_packing_length(oracle), sizeof(struct part *)),
        .grain = akp_rational(context),
        .enough = close - MOST_NUMBERS, /* as each value is rounded by less than a grain */
        .excess = akp_rational(context),
        .number = akp_integer(context),
    };
    mpq_div_2exp(exchanger.grain, akp_optimum(oracle), GRAIN_BITS);
    return exchanger;
}

static int by_copies(const void *a, const void *b)
{
    const struct part *one = *(struct part *const *)a, *other = *(struct part *const *)b;
    int order = mpz_cmp(one->count, other->count);
    return order ? order : (one > other) - (one < other);
}

/* Puts the outline's large parts into `rarest`, the fewest copies first, and counts them. */
static size_t rank_large_parts(struct exchanger *exchanger, const struct outline *outline)
{
    size_t count = 0;
    for (size_t i = 0; i < outline->length; i++)
        if (!outline->parts[i].small && mpz_sgn(outline->parts[i].count) > 0)
            exchanger->rarest[count++] = &outline->parts[i];
    qsort(exchanger->rarest, count, sizeof(struct part *), by_copies);
    return count;
}

/* Two sets among the first `count` parts of `rarest`: close ones, or else the closest.
 * The optimal packing has all of these items, so their values sum to at most 2^GRAIN_BITS. */
static struct difference find_exchange(struct exchanger *exchanger, size_t count)
{
    int64_t values[MOST_NUMBERS];
    count = count < MOST_NUMBERS ? count : MOST_NUMBERS;
    for (size_t i = 0; i < count; i++) {
        akp_copies(exchanger->number, exchanger->rarest[i]->item->value, exchanger->grain);
        values[i] = mpz_get_si(exchanger->number);
    }
    return closest_subsets(&exchanger->search, values, count, exchanger->enough);
}

static bool is_close(const struct exchanger *exchanger, struct difference sets)
{
    return imaxabs(sets.gap) <= exchanger->enough;
}

static bool has(uint32_t set, size_t i)
{
    return set >> i & 1;
}

static bool first_is_larger(struct exchanger *exchanger, struct difference sets)
{
    mpq_set_ui(exchanger->excess, 0, 1);
    for (size_t i = 0; i < MOST_NUMBERS; i++)
        if (has(sets.plus, i))
            mpq_add(exchanger->excess, exchanger->excess, exchanger->rarest[i]->unit);
        else if (has(sets.minus, i))
            mpq_sub(exchanger->excess, exchanger->excess, exchanger->rarest[i]->unit);
    return mpq_sgn(exchanger->excess) > 0;
}

/* Sizes are positive, so the set that goes is not empty. Its rarest item is the one to run out. */
static void exchange(struct exchanger *exchanger, struct difference sets)
{
    uint32_t going = first_is_larger(exchanger, sets) ? sets.plus : sets.minus;
    uint32_t coming = (sets.plus | sets.minus) ^ going;
    struct part **parts = exchanger->rarest;
    mpz_ptr times = exchanger->number;
    mpz_set(times, parts[__builtin_ctz(going)]->count);
    for (size_t i = 0; i < MOST_NUMBERS; i++)
        if (has(going, i))
            mpz_sub(parts[i]->count, parts[i]->count, times);
        else if (has(coming, i))
            mpz_add(parts[i]->count, parts[i]->count, times);
}

/* ---- Shortening ----
 *
 * The proof allows for more loss than most packings suffer. This spends the rest: it takes out one
 * part after another, for as long as the exact gain stays within 1 + epsilon of the upper bound.
 * A round tries to drop the small part, to drop each of the rarest large ones, and to exchange
 * among those. It tops up what is left with one of its parts, and keeps the try that gains most. */

struct shortener {
    akp_context *context;
    struct outline *outline; /* in which each try is made */
    mpz_ptr *before, *best;  /* its counts before the round, and after the best try */
    mpq_ptr best_gain;
    bool found;
    mpq_ptr room, gain, scratch, added, most_added;
    mpz_ptr count, copies;
};

static mpz_ptr *blank_counts(akp_context *context, const struct outline *outline)
{
    mpz_ptr *counts = akp_alloc(context, outline->length, sizeof(mpz_ptr));
    for (size_t i = 0; i < outline->length; i++)
        counts[i] = akp_integer(context);
    return counts;
}

static void save(mpz_ptr *counts, const struct outline *outline)
{
    for (size_t i = 0; i < outline->length; i++)
        mpz_set(counts[i], outline->parts[i].count);
}

static void restore(struct outline *outline, mpz_ptr *counts)
{
    for (size_t i = 0; i < outline->length; i++)
        mpz_set(outline->parts[i].count, counts[i]);
}

/* The gain of `count` units of the part, valid until the next call. */
static mpq_srcptr gain_of(struct shortener *s, const struct part *part, mpz_srcptr count)
{
    part_copies(s->copies, part, count, s->scratch);
    akp_times(s->scratch, s->copies, part->item->value);
    return s->scratch;
}

static void measure(struct shortener *s)
{
    mpq_set(s->room, akp_capacity(s->context));
    mpq_set_ui(s->gain, 0, 1);
    for (size_t i = 0; i < s->outline->length; i++) {
        const struct part *part = &s->outline->parts[i];
        if (mpz_sgn(part->count) == 0)
            continue;
        mpq_add(s->gain, s->gain, gain_of(s, part, part->count));
        akp_times(s->scratch, part->count, part->unit);
        mpq_sub(s->room, s->room, s->scratch);
    }
}

/* The part's count, were it to take the room too. */
static mpz_srcptr topped_up(struct shortener *s, const struct part *part)
{
    akp_copies(s->count, s->room, part->unit);
    mpz_add(s->count, s->count, part->count);
    return s->count;
}

/* Gives the room to the part that adds the most to the gain. */
static void top_up(struct shortener *s)
{
    struct part *chosen = NULL;
    mpq_set_ui(s->most_added, 0, 1);
    for (size_t i = 0; i < s->outline->length; i++) {
        struct part *part = &s->outline->parts[i];
        if (mpz_sgn(part->count) == 0)
            continue;
        mpq_set(s->added, gain_of(s, part, topped_up(s, part)));
        mpq_sub(s->added, s->added, gain_of(s, part, part->count));
        if (mpq_cmp(s->added, s->most_added) > 0) {
            chosen = part;
            mpq_swap(s->most_added, s->added);
        }
    }
    if (chosen)
        mpz_set(chosen->count, topped_up(s, chosen));
    mpq_add(s->gain, s->gain, s->most_added);
}

/* Judges the change just made to the outline, and takes it back. */
static void finish_try(struct shortener *s)
{
    measure(s);
    top_up(s);
    if (mpq_cmp(s->gain, s->best_gain) >= 0) {
        s->found = true;
        mpq_set(s->best_gain, s->gain);
        save(s->best, s->outline);
    }
    restore(s->outline, s->before);
}

static void try_dropping(struct shortener *s, struct part *part)
{
    mpz_set_ui(part->count, 0);
    finish_try(s);
}

static bool take_out_a_part(struct shortener *s, struct exchanger *exchanger, mpq_srcptr least_gain)
{
    s->found = false;
    mpq_set(s->best_gain, least_gain);
    save(s->before, s->outline);
    for (size_t i = 0; i < s->outline->length; i++)
        if (s->outline->parts[i].small && mpz_sgn(s->outline->parts[i].count) > 0)
            try_dropping(s, &s->outline->parts[i]);

    size_t large = rank_large_parts(exchanger, s->outline);
    size_t tried = large < MOST_TRIED ? large : MOST_TRIED;
    for (size_t i = 0; i < tried; i++)
        try_dropping(s, exchanger->rarest[i]);
    if (tried > 1) {
        exchange(exchanger, find_exchange(exchanger, tried));
        finish_try(s);
    }
    return s->found;
}

static void shorten(akp_context *context, akp_oracle *oracle, struct exchanger *exchanger,
                    struct outline *outline)
{
    struct shortener s = {
        .context = context,
        .outline = outline,
        .before = blank_counts(context, outline),
        .best = blank_counts(context, outline),
        .best_gain = akp_rational(context),
        .room = akp_rational(context),
        .gain = akp_rational(context),
        .scratch = akp_rational(context),
        .added = akp_rational(context),
        .most_added = akp_rational(context),
        .count = akp_integer(context),
        .copies = akp_integer(context),
    };
    mpq_ptr least_gain = akp_rational(context);
    ratio_one_plus_epsilon(context, least_gain);
    mpq_div(least_gain, akp_upper_bound(oracle), least_gain);
    while (take_out_a_part(&s, exchanger, least_gain))
        restore(outline, s.best);
}

/* ---- The scheme ---- */

static struct precision precision_of(akp_context *context)
{
    return precision_for(context, 4, 3);
}

/* L. Rounding does no harm, as the harmonic sum in the proof is well below 1 + ln K. */
static size_t most_large_items(mpz_srcptr k)
{
    long exponent;
    double fraction = mpz_get_d_2exp(&exponent, k), log_k = (double)exponent + log2(fraction);
    return (size_t)ceil(2 * log_k + log2(1 + M_LN2 * log_k));
}

static void thin_out(struct exchanger *exchanger, struct outline *outline, size_t most)
{
    while (rank_large_parts(exchanger, outline) > most) {
        struct difference sets = find_exchange(exchanger, most + 1);
        /* Only where L + 1 > MOST_NUMBERS, for an epsilon below 0.001. The ratio comes first. */
        if (!is_close(exchanger, sets))
            return;
        exchange(exchanger, sets);
    }
}

static void encode(akp_context *context, akp_oracle *oracle)
{
    struct precision precision = precision_of(context);
    size_t most = most_large_items(precision.k);
    struct outline outline = outline_of_optimum(context, oracle, precision.delta);
    struct exchanger exchanger = exchanger_of(context, oracle, most);
    thin_out(&exchanger, &outline, most);
    shorten(context, oracle, &exchanger, &outline);
    write_outline(context, oracle, &outline);

    /* L large parts and a small one, wherever the search is sure to find its exchange. */
    mpz_ptr parts = akp_integer(context);
    mpz_set(parts, precision.k);
    if (most + 1 <= MOST_NUMBERS && mpz_cmp_ui(parts, most + 1) > 0)
        mpz_set_ui(parts, most + 1);
    akp_claim_bits(oracle, most_outline_bits(context, oracle, precision, parts));
}

static void decode(akp_context *context, akp_player *player)
{
    play_outline(context, player, precision_of(context), 0, false);
}

const akp_scheme sparse_scheme = {
    .name = "sparse",
    .version = 1,
    .source = "Theorem 10, after Eisenbrand and Shmonin",
    .summary = "as near-optimal, with the large items exchanged for a few distinct ones",
    .parameters = epsilon_parameters,
    .guarantee = {.formula = "1 + epsilon", .ratio = ratio_one_plus_epsilon},
    .encode = encode,
    .decode = decode,
    .guide = OUTLINE_GUIDE("1/⌈4 + 3/ε⌉"),
};
