/* Heads plays greedily. Tails starts to do so at the first item that heads declines.
 *
 * If there is no such item, heads is optimal. If there is, that item and what heads had packed
 * before it exceed the capacity. Either way the two gains add up to at least the optimum. */
#include <advicekp_strategies.h>

/* Passes the items that greedy would pack. False if that is all of them. */
static bool find_first_declined(akp_context *context, akp_player *player)
{
    mpq_ptr room = akp_share(context, 1, 1);
    while (mpq_sgn(room) >= 0) {
        const akp_item *item = akp_next(player);
        if (!item)
            return false;
        mpq_sub(room, room, item->size);
    }
    return true;
}

static void decode(akp_context *context, akp_player *player)
{
    mpq_ptr fair = akp_rational(context);
    mpq_set_ui(fair, 1, 2);
    if (!akp_flip(player, fair)) {
        if (!find_first_declined(context, player))
            return;
        akp_fill(player);
    }
    play_greedily(context, player);
}

const akp_scheme zero_one_random_bit_scheme = {
    .name = "01-random-bit",
    .version = 1,
    .source = "after Böckenhauer, Komm, Královič and Rossmanith",
    .summary = "a fair coin chooses greedy, or greedy from the first item that greedy declines",
    .guarantee = {.formula = "2", .ratio = ratio_two, .simple_only = true, .in_expectation = true},
    .decode = decode,
    .variant = "0-1",
};
