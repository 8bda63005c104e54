/* Let r be the ratio, a the fee and R the total reserved. An item x is reserved while
 * x + (1 - a) R < 1/r. So R < 1/(r (1 - a)) <= 1, and all that is reserved fits together.
 *
 * Any other item stops play, with the reserved items that fit beside it, the largest first.
 * docs/reservation.md shows that this gains 1/r, unless just the largest is left out. Only then
 * may x be declined, so no subset is searched for: an item takes a few operations, and the stop one
 * sort. A declined x is below 1/r + aR less the other reserved items, and R is then so large that
 * the end, which packs all of it, is within r of any packing with x. */
#include "common/schemes/reservation/ratios.h"

#include <stdlib.h>

struct reserve {
    mpq_srcptr capacity;
    mpq_ptr total, largest;
    mpq_ptr goal; /* the load that gains 1/r, which is 1/r + aR */
    mpq_ptr load;
};

enum answer {
    RESERVE,
    DECLINE,
    STOP,
};

static enum answer answer_to(const struct reserve *reserve, mpq_srcptr size)
{
    mpq_ptr load = reserve->load;
    mpq_add(load, size, reserve->total);
    if (mpq_cmp(load, reserve->goal) < 0)
        return RESERVE;
    mpq_sub(load, load, reserve->largest);
    if (mpq_cmp(load, reserve->goal) >= 0)
        return STOP;
    mpq_add(load, size, reserve->largest);
    return mpq_cmp(load, reserve->capacity) <= 0 ? STOP : DECLINE;
}

static int by_index(const void *one, const void *other)
{
    const akp_item *a = one, *b = other;
    return (a->index > b->index) - (a->index < b->index);
}

static int by_falling_size(const void *one, const void *other)
{
    int order = mpq_cmp(((const akp_item *)other)->size, ((const akp_item *)one)->size);
    return order ? order : by_index(one, other);
}

/* It chooses them largest first, and packs them in order of arrival, which is quicker. */
static void pack_reserved_that_fit(akp_context *context, akp_player *player, mpz_srcptr one)
{
    size_t count = akp_reserved_length(player), chosen = 0;
    akp_item *items = akp_alloc(context, count + 1, sizeof *items);
    for (size_t entry = 0; entry < count; entry++)
        items[entry] = *akp_reserved_item(player, entry);
    qsort(items, count, sizeof *items, by_falling_size);
    mpq_ptr room = akp_rational(context);
    mpq_set(room, akp_room(player));
    for (size_t i = 0; i < count; i++)
        if (mpq_cmp(items[i].size, room) <= 0) {
            mpq_sub(room, room, items[i].size);
            items[chosen++] = items[i];
        }
    qsort(items, chosen, sizeof *items, by_index);
    for (size_t i = 0; i < chosen; i++)
        akp_pack_reserved(player, items[i].index, one);
}

static bool best_ratio(akp_context *context, mpq_ptr ratio)
{
    zero_one_reservation_ratio(ratio, akp_fee(context));
    return true;
}

static void decode(akp_context *context, akp_player *player)
{
    struct reserve reserve = {akp_capacity(context), akp_rational(context), akp_rational(context),
                              akp_rational(context), akp_rational(context)};
    best_ratio(context, reserve.goal);
    mpq_div(reserve.goal, reserve.capacity, reserve.goal);
    mpq_ptr fee = akp_rational(context);
    mpz_ptr one = akp_integer(context);
    mpz_set_ui(one, 1);
    for (const akp_item *item; (item = akp_next(player));) {
        enum answer answer = answer_to(&reserve, item->size);
        if (answer == DECLINE)
            continue;
        if (answer == STOP) {
            akp_fill(player);
            break;
        }
        akp_reserve(player, one);
        mpq_add(reserve.total, reserve.total, item->size);
        mpq_mul(fee, akp_fee(context), item->size);
        mpq_add(reserve.goal, reserve.goal, fee);
        if (mpq_cmp(item->size, reserve.largest) > 0)
            mpq_set(reserve.largest, item->size);
    }
    pack_reserved_that_fit(context, player, one);
}

const akp_scheme zero_one_reserve_scheme = {
    .name = "01-reserve",
    .version = 1,
    .source = "after Böckenhauer, Burjons, Frei, Hromkovič, Lotze and Rossmanith",
    .summary = "reserves items, until one and some of those reserved gain enough",
    .guarantee = {.formula = "2 or more, by the fee", .ratio = best_ratio, .simple_only = true},
    .decode = decode,
    .variant = "0-1-reservation",
};
