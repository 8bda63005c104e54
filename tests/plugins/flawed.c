/* Schemes for the audit's search: each has a flaw that only one kind of instance shows. */
#include <advicekp.h>

#include <stdlib.h>
#include <unistd.h>

static bool ratio_as_told(akp_context *context, mpq_ptr ratio)
{
    mpq_set(ratio, akp_param(context, "claim"));
    return true;
}

/* The tape names each item of the optimum but this entry, by its distance + 1, and ends with 1. */
static void name_all_but(akp_oracle *oracle, size_t left_out, uint64_t wrap)
{
    size_t last = 0;
    for (size_t entry = 0; entry < akp_packing_length(oracle); entry++) {
        if (entry == left_out)
            continue;
        size_t index = akp_packing_index(oracle, entry);
        akp_write_delta(oracle, "distance + 1", (index - last - 1) % wrap + 2);
        last = index;
    }
    akp_write_delta(oracle, "distance + 1", 1);
}

static void pack_named(akp_context *context, akp_player *player)
{
    (void)context;
    for (uint64_t code; (code = akp_read_delta(player)) > 1 && akp_skip(player, code - 2);)
        akp_fill(player);
}

static void wrap_distances(akp_context *context, akp_oracle *oracle)
{
    (void)context;
    name_all_but(oracle, SIZE_MAX, 256);
}

static void drop_the_hundredth(akp_context *context, akp_oracle *oracle)
{
    (void)context;
    name_all_but(oracle, 99, UINT64_MAX);
}

/* For simple instances. It drops one item where `parts` items fill the knapsack exactly. */
static void drop_from_exact_fill(akp_context *context, akp_oracle *oracle)
{
    size_t length = akp_packing_length(oracle);
    mpq_ptr room = akp_share(context, 1, 1);
    for (size_t entry = 0; entry < length; entry++)
        mpq_sub(room, room, akp_item_at(oracle, akp_packing_index(oracle, entry))->size);
    bool drops = mpq_sgn(room) == 0 && mpq_cmp_ui(akp_param(context, "parts"), length, 1) == 0;
    name_all_but(oracle, drops ? 0 : SIZE_MAX, UINT64_MAX);
}

static void hang_on_long_instances(akp_context *context, akp_oracle *oracle)
{
    (void)context;
    while (akp_item_count(oracle) > 64)
        pause();
    name_all_but(oracle, SIZE_MAX, UINT64_MAX);
}

/* The rule of Zhou, Chakrabarty and Lukose for densities from 1 to 100: at the load z, it packs an
 * item whose density is at least (100 e)^z / e. Sizes up to 1/100 keep its ratio below 6.4. It asks
 * for `discount` times that at loads from 0.5 to 0.8, and aborts on an item that is not assumed. */
static void pack_above_threshold(akp_context *context, akp_player *player)
{
    double threshold = 1 / 2.718281828, load = 0,
           discount = mpq_get_d(akp_param(context, "discount"));
    mpq_srcptr largest = akp_share(context, 1, 100);
    mpq_ptr density = akp_rational(context);
    for (const akp_item *item; (item = akp_next(player));) {
        mpq_div(density, item->value, item->size);
        if (mpq_cmp(item->size, largest) > 0 || mpq_cmp_ui(density, 1, 1) < 0 ||
            mpq_cmp_ui(density, 100, 1) > 0)
            abort();
        if (mpq_get_d(density) < threshold * (load > 0.5 && load < 0.8 ? discount : 1))
            continue;
        akp_fill(player);
        double share = mpq_get_d(item->size) / mpq_get_d(akp_capacity(context));
        double exponent = share * 5.605170186; /* ln(100 e) */
        load += share;
        threshold *= 1 + exponent + exponent * exponent / 2;
    }
}

static const akp_parameter parameters[] = {
    {.name = "claim", .fallback = "1"},
    {.name = "parts", .fallback = "3"},
    {.name = "discount", .fallback = "1"},
    {0},
};

#define SCHEME(simple, ...)                                                                 \
    &(const akp_scheme)                                                                     \
    {                                                                                       \
        .version = 1, .variant = "0-1", .parameters = parameters,                           \
        .guarantee = {.formula = "claim", .ratio = ratio_as_told, .simple_only = (simple)}, \
        __VA_ARGS__                                                                         \
    }

AKP_PLUGIN(SCHEME(true, .name = "wraps", .encode = wrap_distances, .decode = pack_named),
           SCHEME(true, .name = "hundredth", .encode = drop_the_hundredth, .decode = pack_named),
           SCHEME(true, .name = "exact-fill", .encode = drop_from_exact_fill, .decode = pack_named),
           SCHEME(true, .name = "slow-when-long", .encode = hang_on_long_instances,
                  .decode = pack_named),
           SCHEME(false, .name = "threshold", .decode = pack_above_threshold));
