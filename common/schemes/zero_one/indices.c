/* Step k of the 0-1 staircase, with k distances and log K + k + O(1) other bits.
 *
 * An item is small up to 1/(k + 2), so an optimal packing has at most k + 1 large ones. The tape is
 * that of small_items.h, without the last of them. That one is within delta of the room that is
 * neither taken nor set aside, and the decoder packs the first large item that is.
 *
 * If all small items fit, that loses under delta, of an optimum above 1/(k + 2). If one does not,
 * the load passes (k + 1)/(k + 2) - delta. K = 1/delta = ceil((k + 2)^2 + 4/epsilon) allows for
 * both. */
#include "common/schemes/outline.h"
#include "common/schemes/zero_one/small_items.h"

static mpz_srcptr k_of(akp_context *context)
{
    return mpq_numref(akp_param(context, "k"));
}

static struct small_items small_items_of(akp_context *context)
{
    unsigned long m = mpz_get_ui(k_of(context)) + 2;
    return (struct small_items){.largest = akp_share(context, 1, m),
                                .delta = precision_for(context, m * m, 4).delta};
}

static void encode(akp_context *context, akp_oracle *oracle)
{
    struct small_items small = small_items_of(context);
    write_large_items(context, oracle, &small, 1, k_of(context));
}

/* If the optimum has no large item, all the room is set aside, and there is none to wait for. */
static void pack_last_large_item(akp_context *context, akp_player *player,
                                 struct small_items *small)
{
    mpq_ptr space = akp_rational(context), above = akp_rational(context);
    mpq_sub(space, akp_room(player), small->room);
    if (mpq_cmp(space, small->largest) <= 0)
        return;
    mpq_sub(above, space, small->delta);
    if (mpq_cmp(above, small->largest) < 0)
        mpq_set(above, small->largest);
    akp_explain(player, "Pack the next item above {%Qd} and up to {%Qd}.", above, space);
    const akp_item *item;
    while ((item = akp_next_within(player, space)) && mpq_cmp(item->size, above) <= 0)
        pack_if_small(small, player, item);
    if (item)
        akp_fill(player);
}

static void decode(akp_context *context, akp_player *player)
{
    struct small_items small = small_items_of(context);
    akp_constants(player, "δ = %s/⌈(k + 2)² + 4/ε⌉ = {%Qd}", capacity_in_words(context),
                  small.delta);
    play_large_items(context, player, &small);
    pack_last_large_item(context, player, &small);
    pack_small_items(&small, player);
}

static bool step_plus_epsilon(akp_context *context, mpq_ptr ratio)
{
    unsigned long k = mpz_get_ui(k_of(context));
    mpq_set_ui(ratio, k + 2, k + 1);
    mpq_add(ratio, ratio, akp_param(context, "epsilon"));
    return true;
}

static const akp_parameter parameters[] = {
    {.name = "k",
     .help = "the most items that the tape names by their distance",
     .fallback = "1",
     .range = "[0, 1000000]",
     .integer = true},
    {.name = "epsilon",
     .help = "how far the ratio may lie above the step",
     .fallback = "1/100",
     .range = "(0, inf)"},
    {0},
};

const akp_scheme zero_one_indices_scheme = {
    .name = "01-indices",
    .version = 1,
    .source = "the paper's question on α log n bits",
    .summary = "k large items by their distance, one by its size, and small ones greedily",
    .parameters = parameters,
    .guarantee = {.formula = "1 + 1/(k + 1) + epsilon",
                  .ratio = step_plus_epsilon,
                  .simple_only = true},
    .encode = encode,
    .decode = decode,
    .variant = "0-1",
    .guide =
        "An item is small if it takes at most 1/(k + 2) of the knapsack. The first field is j + 1, "
        "in truncated binary. Pack each small item that fits into j·δ with the others.\n"
        "While the next bit is `1`, a large item is named. Pack it, after reading how many items "
        "on it is: " DELTA_CODE_GUIDE "\n"
        "After the `0`, pack the next large item that fills the room not set aside, to within δ.",
};
