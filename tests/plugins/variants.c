/* A decoder that does as its tape says, for a test that knows what must come of it. */
#include <advicekp.h>

#include <string.h>

static const akp_item *next_as_told(akp_player *player, mpq_ptr gain)
{
    mpq_set_ui(gain, akp_read_bits(player, 4), 1);
    return akp_next_gaining(player, gain, akp_read_bits(player, 2));
}

static void churn(akp_context *context, akp_player *player)
{
    mpq_ptr gain = akp_rational(context);
    mpz_ptr one = akp_integer(context);
    mpz_set_ui(one, 1);
    while (next_as_told(player, gain)) {
        uint64_t way = strstr(akp_variant(context), "removal") ? akp_read_bits(player, 2) : 0;
        if (way == 1 && akp_held_length(player) > 0)
            akp_remove(player, akp_held_item(player, 0)->index, one);
        else if (way == 2)
            akp_remove_all(player);
        akp_fill(player);
        if (way == 3 && akp_held_length(player) > 0)
            akp_remove(player, akp_held_item(player, akp_held_length(player) - 1)->index, one);
    }
    if (akp_read_bit(player) && strstr(akp_variant(context), "removal") &&
        akp_held_length(player) > 0)
        akp_remove(player, akp_held_item(player, 0)->index, one);
}

static const akp_scheme scheme = {
    .name = "churn-c",
    .decode = churn,
    .variant = "0-1-removal,unbounded-removal,0-1,unbounded",
};

/* At each item, and once more after the end, two bits each say how many copies to reserve, and of
 * the oldest reserved item to pack. */
static void hoard(akp_context *context, akp_player *player)
{
    mpz_ptr count = akp_integer(context);
    for (bool ended = false; !ended;) {
        ended = !akp_next(player);
        mpz_set_ui(count, ended ? 0 : akp_read_bits(player, 2));
        akp_reserve(player, count);
        mpz_set_ui(count, akp_read_bits(player, 2));
        if (mpz_sgn(count) > 0 && akp_reserved_length(player) > 0)
            akp_pack_reserved(player, akp_reserved_item(player, 0)->index, count);
        if (!ended && akp_read_bit(player))
            akp_fill(player);
    }
}

static const akp_scheme hoarder = {
    .name = "hoard-c",
    .decode = hoard,
    .variant = "unbounded-reservation,0-1-reservation",
};

AKP_PLUGIN(&scheme, &hoarder);
