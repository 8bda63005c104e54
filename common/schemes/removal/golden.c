/* With t = 1/phi, a size is small up to 1 - t, large from t on, and medium between. Play stops once
 * the load reaches t, which is within phi of any optimum. A large item gets there alone, and so do
 * two medium ones, as 2 (1 - t) > t. So does a medium item for which a small one had to go, since
 * less room than that small one's is then left.
 *
 * If the load never reaches t, the knapsack thus ends with all small items and the smallest medium
 * one, and no two medium ones fit together. The optimum differs at most in having a larger medium
 * item, by a factor under t/(1 - t) = phi. */
#include <advicekp_strategies.h>

struct golden {
    akp_player *player;
    mpq_srcptr capacity;
    size_t medium; /* the index of the medium item held, or 0 */
    mpq_ptr room_beside_medium, medium_size;
    mpz_ptr one;
    mpq_ptr capacity_squared, rest, product;
};

/* A share x is at least t just when x^2 + x >= 1. In sizes, that is x (x + c) >= c^2. */
static bool reaches_t(struct golden *golden, mpq_srcptr size)
{
    mpq_add(golden->product, size, golden->capacity);
    mpq_mul(golden->product, golden->product, size);
    return mpq_cmp(golden->product, golden->capacity_squared) >= 0;
}

/* The room is small just when the load reaches t. Until then, any small item fits. */
static bool is_small(struct golden *golden, mpq_srcptr size)
{
    mpq_sub(golden->rest, golden->capacity, size);
    return reaches_t(golden, golden->rest);
}

/* Small items go from the latest back, so that no other entry has to move. */
static void remove_small_items_until(struct golden *golden, mpq_srcptr room)
{
    akp_player *player = golden->player;
    for (size_t entry = akp_held_length(player); mpq_cmp(akp_room(player), room) < 0;) {
        size_t index = akp_held_item(player, --entry)->index;
        if (index != golden->medium)
            akp_remove(player, index, golden->one);
    }
}

/* Clears the way for a medium item. False if it is to be declined. */
static bool admit_medium(struct golden *golden, const akp_item *item)
{
    if (!golden->medium) {
        remove_small_items_until(golden, item->size);
    } else if (mpq_cmp(item->size, golden->room_beside_medium) <= 0) {
        remove_small_items_until(golden, golden->room_beside_medium);
    } else if (mpq_cmp(item->size, golden->medium_size) < 0) {
        akp_remove(golden->player, golden->medium, golden->one);
    } else {
        return false;
    }
    golden->medium = item->index;
    mpq_set(golden->medium_size, item->size);
    mpq_sub(golden->room_beside_medium, golden->capacity, item->size);
    return true;
}

static void decode(akp_context *context, akp_player *player)
{
    struct golden golden = {
        .player = player,
        .capacity = akp_capacity(context),
        .room_beside_medium = akp_rational(context),
        .medium_size = akp_rational(context),
        .one = akp_integer(context),
        .capacity_squared = akp_rational(context),
        .rest = akp_rational(context),
        .product = akp_rational(context),
    };
    mpz_set_ui(golden.one, 1);
    mpq_mul(golden.capacity_squared, golden.capacity, golden.capacity);
    for (const akp_item *item; !is_small(&golden, akp_room(player)) && (item = akp_next(player));) {
        if (reaches_t(&golden, item->size))
            akp_remove_all(player);
        else if (!is_small(&golden, item->size) && !admit_medium(&golden, item))
            continue;
        akp_fill(player);
    }
}

CONSTANT_RATIO(phi_rounded_up, 16181, 10000)

const akp_scheme golden_scheme = {
    .name = "golden",
    .version = 1,
    .source = "after Iwama and Taketomi",
    .summary = "small items and the smallest medium one, until the load can reach 1/phi",
    .guarantee = {.formula = "1.6181", .ratio = phi_rounded_up, .simple_only = true},
    .decode = decode,
    .variant = "0-1-removal",
};
