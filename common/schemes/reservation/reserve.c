/* Let r be the ratio. Play stops as soon as it can gain 1/r, which is within r of any optimum.
 * Until then an item is reserved only if ending without it would break the ratio.
 *
 * docs/reservation.md shows that any size up to 1/2 stops play, and that so does any item that
 * would be the third reserved. So without a stop the optimum is one item, and is at most r times
 * the gain. */
#include "common/schemes/reservation/ratios.h"

struct play {
    akp_player *player;
    mpq_srcptr capacity;
    mpq_ptr goal; /* the load that gains 1/r */
    mpq_ptr load;
    mpz_ptr copies, one;
};

/* Packs copies of the item beside this reserved one, which may be NULL, if they reach the goal. */
static bool stop_with(struct play *play, const akp_item *item, const akp_item *reserved)
{
    mpq_set(play->load, play->capacity);
    if (reserved)
        mpq_sub(play->load, play->load, reserved->size);
    akp_copies(play->copies, play->load, item->size);
    akp_times(play->load, play->copies, item->size);
    if (reserved)
        mpq_add(play->load, play->load, reserved->size);
    if (mpq_cmp(play->load, play->goal) < 0)
        return false;
    if (reserved)
        akp_pack_reserved(play->player, reserved->index, play->one);
    akp_fill(play->player);
    return true;
}

static bool stop(struct play *play, const akp_item *item)
{
    for (size_t entry = akp_reserved_length(play->player); entry-- > 0;)
        if (stop_with(play, item, akp_reserved_item(play->player, entry)))
            return true;
    return stop_with(play, item, NULL);
}

static bool best_ratio(akp_context *context, mpq_ptr ratio)
{
    unbounded_reservation_ratio(ratio, akp_fee(context));
    return true;
}

static void decode(akp_context *context, akp_player *player)
{
    struct play play = {player,
                        akp_capacity(context),
                        akp_rational(context),
                        akp_rational(context),
                        akp_integer(context),
                        akp_integer(context)};
    mpq_ptr ratio = akp_rational(context), fee = akp_rational(context);
    mpq_ptr fees = akp_rational(context);
    mpq_ptr covered = akp_rational(context); /* r times what the end would gain */
    size_t largest = 0;
    best_ratio(context, ratio);
    mpq_div(play.goal, play.capacity, ratio);
    mpz_set_ui(play.one, 1);
    for (const akp_item *item; (item = akp_next(player));) {
        if (stop(&play, item))
            return;
        if (mpq_cmp(item->size, covered) <= 0)
            continue;
        akp_reserve(player, play.one);
        largest = item->index;
        mpq_mul(fee, akp_fee(context), item->size);
        mpq_add(fees, fees, fee);
        mpq_add(play.goal, play.goal, fee);
        mpq_sub(covered, item->size, fees);
        mpq_mul(covered, covered, ratio);
    }
    if (largest)
        akp_pack_reserved(player, largest, play.one);
}

const akp_scheme reserve_scheme = {
    .name = "reserve",
    .version = 1,
    .source = "the paper's question on reservation",
    .summary = "reserves at most two items, until copies of one and a reserved one gain enough",
    .guarantee = {.formula = "1.5 to 2, by the fee", .ratio = best_ratio, .simple_only = true},
    .decode = decode,
    .variant = "unbounded-reservation",
};
