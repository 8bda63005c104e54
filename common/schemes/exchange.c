#include "common/schemes/exchange.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    GRAIN_BITS = 62, /* worths are searched as whole multiples of V/2^62, called grains */
};

struct ranked_part {
    struct part *part;
    int64_t grains;
};

struct exchanger exchanger_for(akp_context *context, akp_oracle *oracle, mpz_srcptr k)
{
    mpz_ptr number = akp_integer(context);
    mpz_sub_ui(number, k, 1);
    size_t log_k = mpz_sizeinbase(number, 2);
    mpz_set_ui(number, (UINT64_C(1) << GRAIN_BITS) / log_k);
    mpz_fdiv_q(number, number, k);
    return (struct exchanger){
        .search = {.context = context},
        .few_parts = log_k + 2,
        .slack = mpz_get_si(number),
        .ranked = akp_alloc(context, akp_packing_length(oracle), sizeof(struct ranked_part)),
        .total = akp_rational(context),
        .each = akp_rational(context),
        .number = number,
    };
}

/* ---- The exchange ---- */

static int by_worth(const void *a, const void *b)
{
    const struct ranked_part *one = a, *other = b;
    if (one->grains != other->grains)
        return one->grains < other->grains ? -1 : 1;
    return (one->part > other->part) - (one->part < other->part);
}

static void rank_parts(struct exchanger *exchanger, const struct outline *outline)
{
    mpq_ptr grain = exchanger->total, worth = exchanger->each;
    mpq_set_ui(grain, 0, 1);
    for (size_t i = 0; i < outline->length; i++) {
        akp_times(worth, outline->parts[i].count, outline->parts[i].worth);
        mpq_add(grain, grain, worth);
    }
    mpq_div_2exp(grain, grain, GRAIN_BITS);
    for (size_t i = 0; i < outline->length; i++) {
        akp_times(worth, outline->parts[i].count, outline->parts[i].worth);
        akp_copies(exchanger->number, worth, grain);
        exchanger->ranked[i] =
            (struct ranked_part){&outline->parts[i], mpz_get_si(exchanger->number)};
    }
    qsort(exchanger->ranked, outline->length, sizeof(struct ranked_part), by_worth);
}

/* Two sets among the d ranked parts. False if none are as close in worth as the proof needs. */
static bool find_sets(struct exchanger *exchanger, size_t d, struct difference *sets)
{
    if (d < 2)
        return false;
    int64_t grains[MOST_NUMBERS];
    size_t count = d < MOST_NUMBERS ? d : MOST_NUMBERS;
    for (size_t i = 0; i < count; i++)
        grains[i] = exchanger->ranked[i].grains;
    /* The search may stop at `enough`, which allows for each worth's rounding by under a grain. By
     * the pigeonhole principle, two sets of all d parts are within `promised`. */
    int64_t enough = exchanger->slack / (int64_t)d - MOST_NUMBERS;
    int64_t promised = d < GRAIN_BITS ? (INT64_C(1) << GRAIN_BITS) / ((INT64_C(1) << d) - 1) : 0;
    *sets = closest_subsets(&exchanger->search, grains, count, enough);
    return imaxabs(sets->gap) <= promised + enough;
}

static bool has(uint32_t set, size_t i)
{
    return set >> i & 1;
}

static uint32_t larger_set(struct exchanger *exchanger, struct difference sets)
{
    mpq_ptr excess = exchanger->total, size = exchanger->each;
    mpq_set_ui(excess, 0, 1);
    for (size_t i = 0; i < MOST_NUMBERS; i++)
        if (has(sets.plus | sets.minus, i)) {
            akp_times(size, exchanger->ranked[i].part->count, exchanger->ranked[i].part->unit);
            (has(sets.plus, i) ? mpq_add : mpq_sub)(excess, excess, size);
        }
    return mpq_sgn(excess) > 0 ? sets.plus : sets.minus;
}

/* Sizes are positive, so the larger set is not empty. */
bool exchange(struct exchanger *exchanger, struct outline *outline)
{
    struct difference sets;
    rank_parts(exchanger, outline);
    if (!find_sets(exchanger, outline->length, &sets))
        return false;
    uint32_t going = larger_set(exchanger, sets);
    for (size_t i = 0; i < MOST_NUMBERS; i++)
        if (has(sets.plus | sets.minus, i)) {
            mpz_ptr count = exchanger->ranked[i].part->count;
            mpz_mul_ui(count, count, has(going, i) ? 0 : 2);
        }
    outline_drop_empty(outline);
    return true;
}

void thin_out(struct exchanger *exchanger, struct outline *outline)
{
    while (outline->length > exchanger->few_parts && exchange(exchanger, outline))
        continue;
}

/* ---- Shortening ---- */

/* Gives the room left to the part that gains most from it. */
static void top_up(akp_context *context, struct outline *outline)
{
    mpq_srcptr room = outline_room(context, outline);
    mpq_ptr most_added = akp_rational(context);
    struct part *chosen = NULL;
    mpz_ptr chosen_count = NULL;
    for (size_t i = 0; i < outline->length; i++) {
        struct part *part = &outline->parts[i], filled = *part;
        filled.count = akp_integer(context);
        akp_copies(filled.count, room, part->unit);
        mpz_add(filled.count, filled.count, part->count);
        mpq_ptr added = part_gain(context, &filled);
        mpq_sub(added, added, part_gain(context, part));
        if (mpq_cmp(added, most_added) > 0) {
            most_added = added;
            chosen = part;
            chosen_count = filled.count;
        }
    }
    if (chosen)
        chosen->count = chosen_count;
}

/* The exchange among single units, repeated until a part runs out. Its losses do not telescope,
 * but it often moves less than the exchange of whole parts. For up to MOST_NUMBERS parts. */
static bool exchange_units(struct exchanger *exchanger, struct outline *outline)
{
    struct outline units = outline_copy(exchanger->search.context, outline);
    for (size_t i = 0; i < units.length; i++)
        mpz_set_ui(units.parts[i].count, 1);
    struct difference sets;
    rank_parts(exchanger, &units);
    if (!find_sets(exchanger, units.length, &sets))
        return false;
    uint32_t going = larger_set(exchanger, sets);
    mpz_ptr counts[MOST_NUMBERS] = {0}, times = exchanger->number;
    mpz_set_ui(times, 0);
    for (size_t i = 0; i < units.length; i++) {
        counts[i] = outline->parts[exchanger->ranked[i].part - units.parts].count;
        if (has(going, i) && (mpz_sgn(times) == 0 || mpz_cmp(counts[i], times) < 0))
            mpz_set(times, counts[i]);
    }
    for (size_t i = 0; i < units.length; i++)
        if (has(sets.plus | sets.minus, i))
            (has(going, i) ? mpz_sub : mpz_add)(counts[i], counts[i], times);
    return true;
}

struct shortening {
    akp_context *context;
    mpq_srcptr least_gain;
    outline_taker *take;
    void *taker;
    struct outline best; /* of this round */
    mpq_srcptr best_gain;
};

static void judge(struct shortening *shortening, struct outline tried)
{
    outline_drop_empty(&tried);
    top_up(shortening->context, &tried);
    mpq_srcptr gain = outline_gain(shortening->context, &tried);
    if (mpq_cmp(gain, shortening->least_gain) >= 0)
        shortening->take(shortening->taker, &tried);
    if (mpq_cmp(gain, shortening->best_gain) >= 0) {
        shortening->best = tried;
        shortening->best_gain = gain;
    }
}

void shorten(struct exchanger *exchanger, struct outline outline, mpq_srcptr least_gain,
             outline_taker *take, void *taker)
{
    akp_context *context = exchanger->search.context;
    struct shortening alone = {context, least_gain, take, taker, .best_gain = least_gain};
    for (size_t i = 0; i < outline.length; i++)
        judge(&alone, outline_copy(context, &(struct outline){&outline.parts[i], 1}));

    /* A round takes memory for the square of the length, so a long outline is left as it is. After
     * thin_out, only a tiny epsilon leaves one. The rounds end once no try gains `least_gain`. */
    while (outline.length > 2 && outline.length <= MOST_NUMBERS) {
        struct shortening round = {context, least_gain, take, taker, .best_gain = least_gain};
        for (size_t i = 0; i < outline.length; i++) {
            struct outline without = outline_copy(context, &outline);
            mpz_set_ui(without.parts[i].count, 0);
            judge(&round, without);
        }
        struct outline exchanged = outline_copy(context, &outline);
        if (exchange_units(exchanger, &exchanged))
            judge(&round, exchanged);
        outline = round.best;
    }
}
