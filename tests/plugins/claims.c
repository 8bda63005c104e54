/* The twins of two schemes in claims.py. */
#include <advicekp_strategies.h>

static size_t whole_param(akp_context *context, const char *name)
{
    return mpz_get_ui(mpq_numref(akp_param(context, name)));
}

static akp_assumptions assumes(akp_context *context)
{
    return (akp_assumptions){.size = {.low = akp_share(context, 1, 100)},
                             .density = {akp_share(context, 1, 1), akp_param(context, "U")}};
}

static void claim(akp_context *context, akp_oracle *oracle)
{
    mpq_ptr ratio = akp_rational(context);
    mpq_set_ui(ratio, akp_is_simple(oracle) ? 2 : akp_item_count(oracle) + 2, 1);
    akp_claim_ratio(oracle, ratio);
    akp_claim_bits(oracle, akp_item_count(oracle));
}

static void read_then_greedy(akp_context *context, akp_player *player)
{
    akp_read_bits(player, (unsigned)whole_param(context, "reads"));
    play_greedily(context, player);
}

static const akp_scheme claimer = {
    .name = "claimer",
    .parameters = (const akp_parameter[]){{.name = "reads", .fallback = "0", .integer = true},
                                          {.name = "U", .fallback = "100"},
                                          {0}},
    .encode = claim,
    .decode = read_then_greedy,
    .assumes = assumes,
    .claims_only = true,
};

static mpz_srcptr long_number(akp_context *context)
{
    mpz_ptr number = akp_integer(context);
    mpz_setbit(number, 70);
    mpz_setbit(number, 0);
    return number;
}

static void write_numbers(akp_context *context, akp_oracle *oracle)
{
    akp_write_number(oracle, "x", akp_param(context, "x"), whole_param(context, "places"));
    akp_write_big_delta(oracle, "long", long_number(context));
    akp_write_big_bits(oracle, "wide", long_number(context), 72);
}

static void read_numbers(akp_context *context, akp_player *player)
{
    mpq_ptr x = akp_rational(context);
    mpz_ptr delta = akp_integer(context), wide = akp_integer(context);
    akp_read_number(player, x, whole_param(context, "places"));
    akp_read_big_delta(player, delta);
    akp_read_big_bits(player, wide, 72);
    if (mpq_equal(x, akp_param(context, "rounded")) && mpz_cmp(delta, long_number(context)) == 0 &&
        mpz_cmp(wide, delta) == 0 && akp_next(player))
        akp_fill(player);
}

static const akp_scheme numbers = {
    .name = "numbers",
    .parameters = (const akp_parameter[]){{.name = "x", .fallback = "1"},
                                          {.name = "places", .fallback = "4", .integer = true},
                                          {.name = "rounded", .fallback = "1"},
                                          {0}},
    .encode = write_numbers,
    .decode = read_numbers,
};

AKP_PLUGIN(&claimer, &numbers);
