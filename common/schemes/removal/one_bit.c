/* With t = 1/sqrt(2), a size is small up to 1 - t, medium up to 1/2, and large above. Play stops
 * as soon as the load can reach t, which is within sqrt(2) of any optimum. Until then the knapsack
 * has all small items. Beside them it keeps the smallest large item or the two smallest medium
 * ones: whichever kind comes first in an optimal packing.
 *
 * If that packing has a large and a medium item, or three medium ones, the last of them fits with
 * what is kept, and play stops. If it has one large item, that is below t, and the one kept is
 * above 1/2. If it has medium items that are not kept, each was below t together with another, so
 * it is below 2t - 1 = sqrt(2) (1 - t). */
#include <advicekp_strategies.h>

enum kind {
    SMALL,
    MEDIUM,
    LARGE,
};

struct scale {
    mpq_srcptr capacity, half;
    mpq_ptr half_capacity_squared, scratch;
};

static struct scale scale_of(akp_context *context)
{
    struct scale scale = {akp_capacity(context), akp_share(context, 1, 2), akp_rational(context),
                          akp_rational(context)};
    mpq_mul(scale.half_capacity_squared, scale.half, scale.capacity);
    return scale;
}

static bool reaches_t(const struct scale *scale, mpq_srcptr size)
{
    mpq_mul(scale->scratch, size, size);
    return mpq_cmp(scale->scratch, scale->half_capacity_squared) >= 0;
}

static enum kind kind_of(const struct scale *scale, mpq_srcptr size)
{
    if (mpq_cmp(size, scale->half) > 0)
        return LARGE;
    mpq_sub(scale->scratch, scale->capacity, size);
    return reaches_t(scale, scale->scratch) ? SMALL : MEDIUM;
}

static void encode(akp_context *context, akp_oracle *oracle)
{
    struct scale scale = scale_of(context);
    enum kind first = SMALL;
    for (size_t entry = 0; first == SMALL && entry < akp_packing_length(oracle); entry++)
        first = kind_of(&scale, akp_item_at(oracle, akp_packing_index(oracle, entry))->size);
    akp_write_bit(oracle, "keep medium items", first == MEDIUM);
    akp_claim_bits(oracle, 1);
}

/* ---- The decoder ---- */

/* An item that is held and is not small. An empty place has the index 0 and the size 0. */
struct place {
    size_t index;
    mpq_ptr size;
};

struct play {
    akp_player *player;
    struct scale scale;
    enum kind kept;
    struct place smaller, larger;
    mpq_ptr load;
    mpz_ptr one;
};

static void empty(struct play *play, struct place *place)
{
    if (place->index)
        akp_remove(play->player, place->index, play->one);
    place->index = 0;
    mpq_set_ui(place->size, 0, 1);
}

/* Packs the item with as much of what is kept as fits beside it, if the load then reaches t. */
static bool stop_with(struct play *play, const akp_item *item)
{
    struct place *smaller = &play->smaller, *larger = &play->larger;
    mpq_ptr room = play->load;
    mpq_sub(room, play->scale.capacity, item->size);
    bool with_larger = mpq_cmp(larger->size, room) <= 0;
    if (with_larger)
        mpq_sub(room, room, larger->size);
    bool with_smaller = mpq_cmp(smaller->size, room) <= 0;

    mpq_sub(play->load, play->scale.capacity, akp_room(play->player));
    mpq_add(play->load, play->load, item->size);
    if (!with_larger)
        mpq_sub(play->load, play->load, larger->size);
    if (!with_smaller)
        mpq_sub(play->load, play->load, smaller->size);
    if (!reaches_t(&play->scale, play->load))
        return false;

    if (!with_larger)
        empty(play, larger);
    if (!with_smaller)
        empty(play, smaller);
    /* If a small item has to go, less room than its own is left in the end. */
    akp_player *player = play->player;
    for (size_t entry = akp_held_length(player); mpq_cmp(akp_room(player), item->size) < 0;) {
        size_t index = akp_held_item(player, --entry)->index;
        if (index != smaller->index && index != larger->index)
            akp_remove(player, index, play->one);
    }
    akp_fill(player);
    return true;
}

/* The item fits, as play would have stopped otherwise. */
static void keep_if_smaller(struct play *play, const akp_item *item)
{
    struct place *place =
        play->kept == MEDIUM && play->smaller.index ? &play->larger : &play->smaller;
    if (place->index && mpq_cmp(item->size, place->size) >= 0)
        return;
    empty(play, place);
    akp_fill(play->player);
    place->index = item->index;
    mpq_set(place->size, item->size);
    if (play->larger.index && mpq_cmp(play->larger.size, play->smaller.size) < 0) {
        struct place other = play->smaller;
        play->smaller = play->larger;
        play->larger = other;
    }
}

static enum kind read_kind(akp_player *player)
{
    akp_field(player, "keep medium items");
    bool medium = akp_read_bit(player);
    akp_explain(player, "Beside the small items, keep %s.",
                medium ? "the two smallest medium ones" : "the smallest large one");
    akp_mark(player, (akp_marks){.last = true});
    return medium ? MEDIUM : LARGE;
}

static void decode(akp_context *context, akp_player *player)
{
    struct play play = {
        .player = player,
        .scale = scale_of(context),
        .kept = read_kind(player),
        .smaller = {.size = akp_rational(context)},
        .larger = {.size = akp_rational(context)},
        .load = akp_rational(context),
        .one = akp_integer(context),
    };
    mpz_set_ui(play.one, 1);
    /* The room is small just when the load reaches t. Until then, any small item fits. */
    for (const akp_item *item;
         kind_of(&play.scale, akp_room(player)) != SMALL && (item = akp_next(player));) {
        enum kind kind = kind_of(&play.scale, item->size);
        if (kind == SMALL)
            akp_fill(player);
        else if (!stop_with(&play, item) && kind == play.kept)
            keep_if_smaller(&play, item);
    }
}

CONSTANT_RATIO(root_of_two_rounded_up, 14143, 10000)

const akp_scheme removal_one_bit_scheme = {
    .name = "removal-one-bit",
    .version = 1,
    .source = "after Böckenhauer, Frei and Rossmanith",
    .summary = "one bit chooses between the smallest large item and the two smallest medium ones",
    .guarantee = {.formula = "1.4143", .ratio = root_of_two_rounded_up, .simple_only = true},
    .encode = encode,
    .decode = decode,
    .variant = "0-1-removal",
    .guide = "An item is small up to 0.2928 of the knapsack, medium up to half, and large above. "
             "Pack each small item.\n"
             "`0`: also keep the smallest large item so far. `1`: the two smallest medium ones.\n"
             "As soon as a new item and some that you hold can fill 0.7072 or more, keep those "
             "and stop.",
};
