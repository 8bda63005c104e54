/* With t = 1/(1 + epsilon), a size is small up to 1 - t. Play stops once the load reaches t. It
 * does if a small item has to go, so otherwise the knapsack ends with all small items.
 *
 * The large sizes fall into classes, within which they differ by a factor under 1 + epsilon. The
 * tape lists the classes of an optimal packing's large copies, in order of arrival. A large copy
 * takes the next place in that list if it is of that class and fits with the large copies held.
 * Otherwise it replaces the largest copy of its class, if it is smaller.
 *
 * So once k optimal copies of a class have come, the k smallest held of that class are no larger
 * in total. Hence each optimal copy fits into its place, unless that is taken, and in the end every
 * place has a copy of its class. */
#include "common/schemes/near_optimal.h"

#include <string.h>

/* With K = ceil(1/epsilon), each range (2^-(h+1), 2^-h] of shares is cut into K equal classes,
 * which are numbered from 1 by falling size. A large size exceeds 1/(K + 1). */
struct classes {
    mpq_srcptr capacity;
    mpq_ptr largest_small;
    mpz_ptr k, count;
    mpz_ptr number; /* the class of the size that was last classified */
    mpq_ptr width;
};

static struct classes classes_of(akp_context *context)
{
    mpq_srcptr epsilon = akp_param(context, "epsilon");
    struct classes classes = {
        .capacity = akp_capacity(context),
        .largest_small = akp_rational(context),
        .k = akp_integer(context),
        .count = akp_integer(context),
        .number = akp_integer(context),
        .width = akp_rational(context),
    };
    ratio_one_plus_epsilon(context, classes.largest_small);
    mpq_div(classes.largest_small, epsilon, classes.largest_small);
    mpq_mul(classes.largest_small, classes.largest_small, classes.capacity);
    mpz_cdiv_q(classes.k, mpq_denref(epsilon), mpq_numref(epsilon));
    mpz_mul_ui(classes.count, classes.k, mpz_sizeinbase(classes.k, 2));
    return classes;
}

static bool is_small(const struct classes *classes, mpq_srcptr size)
{
    return mpq_cmp(size, classes->largest_small) <= 0;
}

static void classify(struct classes *classes, mpq_srcptr size)
{
    akp_copies(classes->number, classes->capacity, size);
    size_t h = mpz_sizeinbase(classes->number, 2) - 1;
    mpq_set_z(classes->width, classes->k);
    mpq_div(classes->width, classes->capacity, classes->width);
    mpq_div_2exp(classes->width, classes->width, h + 1);

    /* Rounded up, the size is from K + 1 to 2K widths. */
    mpq_div(classes->width, size, classes->width);
    mpz_cdiv_q(classes->number, mpq_numref(classes->width), mpq_denref(classes->width));
    mpz_ui_sub(classes->number, 1, classes->number);
    mpz_addmul_ui(classes->number, classes->k, h + 2);
}

/* At most K large copies fit. */
static uint64_t most_bits(akp_context *context, const struct classes *classes)
{
    mpz_ptr bits = akp_integer(context);
    mpz_sub_ui(bits, classes->count, 1);
    mpz_mul_ui(bits, classes->k, 1 + (mpz_sgn(bits) ? mpz_sizeinbase(bits, 2) : 0));
    mpz_add_ui(bits, bits, 1);
    return mpz_fits_ulong_p(bits) ? mpz_get_ui(bits) : UINT64_MAX;
}

static void encode(akp_context *context, akp_oracle *oracle)
{
    struct classes classes = classes_of(context);
    for (size_t entry = 0; entry < akp_packing_length(oracle); entry++) {
        const akp_item *item = akp_item_at(oracle, akp_packing_index(oracle, entry));
        if (is_small(&classes, item->size))
            continue;
        classify(&classes, item->size);
        for (size_t copy = 0; mpz_cmp_ui(akp_packing_count(oracle, entry), copy) > 0; copy++) {
            akp_write_bit(oracle, "another place", true);
            akp_write_bounded(oracle, "class", classes.number, classes.count);
        }
    }
    akp_write_bit(oracle, "another place", false);
    akp_claim_bits(oracle, most_bits(context, &classes));
}

/* ---- The decoder ---- */

struct place {
    mpz_ptr class;
    size_t index; /* of the large copy that has taken it */
    mpq_ptr size;
    struct place *next;
};

struct play {
    akp_player *player;
    struct classes classes;
    struct place *places, *first_empty;
    mpq_ptr large_room; /* what the large copies leave */
    mpz_ptr one;
};

static bool read_another_place(akp_player *player)
{
    akp_field(player, "another place");
    bool another = akp_read_bit(player);
    akp_explain(player, "There is %s place for a large item.", another ? "a" : "no further");
    akp_mark(player, (akp_marks){.last = !another});
    return another;
}

static void read_places(akp_context *context, struct play *play)
{
    akp_player *player = play->player;
    for (struct place **end = &play->places; read_another_place(player); end = &(*end)->next) {
        struct place *place = *end = akp_alloc(context, 1, sizeof *place);
        *place = (struct place){.class = akp_integer(context), .size = akp_rational(context)};
        akp_field(player, "class");
        akp_read_bounded(player, place->class, play->classes.count);
        akp_explain(player, "It is for an item of class {%Zd}.", place->class);
    }
    play->first_empty = play->places;
}

static bool is_over(const struct play *play)
{
    return is_small(&play->classes, akp_room(play->player));
}

/* In the unbounded game a small item ends play, so any that is held here has one copy. */
static void put(struct play *play, struct place *place, const akp_item *item)
{
    akp_player *player = play->player;
    for (size_t entry = akp_held_length(player); mpq_cmp(akp_room(player), item->size) < 0;) {
        const akp_item *held = akp_held_item(player, --entry);
        if (is_small(&play->classes, held->size))
            akp_remove(player, held->index, play->one);
    }
    akp_pack(player, play->one);
    place->index = item->index;
    mpq_set(place->size, item->size);
    mpq_sub(play->large_room, play->large_room, item->size);
}

static bool take_next_place(struct play *play, const akp_item *item)
{
    struct place *place = play->first_empty;
    if (!place || mpz_cmp(play->classes.number, place->class) != 0 ||
        mpq_cmp(item->size, play->large_room) > 0)
        return false;
    put(play, place, item);
    play->first_empty = place->next;
    return true;
}

static bool replace_larger(struct play *play, const akp_item *item)
{
    struct place *largest = NULL;
    for (struct place *place = play->places; place != play->first_empty; place = place->next)
        if (mpz_cmp(place->class, play->classes.number) == 0 &&
            mpq_cmp(place->size, largest ? largest->size : item->size) > 0)
            largest = place;
    if (!largest)
        return false;
    akp_remove(play->player, largest->index, play->one);
    mpq_add(play->large_room, play->large_room, largest->size);
    put(play, largest, item);
    return true;
}

static void decode(akp_context *context, akp_player *player)
{
    struct play play = {
        .player = player,
        .classes = classes_of(context),
        .large_room = akp_share(context, 1, 1),
        .one = akp_integer(context),
    };
    mpz_set_ui(play.one, 1);
    bool unbounded = strstr(akp_variant(context), "unbounded");
    akp_constants(player, "K = ⌈1/ε⌉ = {%Zd}, {%Zd} classes, small up to {%Qd}", play.classes.k,
                  play.classes.count, play.classes.largest_small);
    read_places(context, &play);
    for (const akp_item *item; !is_over(&play) && (item = akp_next(player));) {
        if (is_small(&play.classes, item->size)) {
            akp_fill(player);
            continue;
        }
        classify(&play.classes, item->size);
        for (bool again = true; again && !is_over(&play);)
            again = (take_next_place(&play, item) || replace_larger(&play, item)) && unbounded;
    }
}

const akp_scheme removal_near_optimal_scheme = {
    .name = "removal-near-optimal",
    .version = 1,
    .source = "after Böckenhauer, Frei and Rossmanith",
    .summary = "small items, and the smallest large ones in the classes of an optimal packing",
    .parameters = epsilon_parameters,
    .guarantee = {.formula = "1 + epsilon", .ratio = ratio_one_plus_epsilon, .simple_only = true},
    .encode = encode,
    .decode = decode,
    .variant = "0-1-removal, unbounded-removal",
    .guide =
        "An item is small up to ε/(1 + ε) of the knapsack. Pack each small item, and stop once "
        "the room left is small.\n"
        "With K = ⌈1/ε⌉, classes 1 to K cut the sizes from the whole knapsack down to half into "
        "equal parts, the next K those down to a quarter, and so on.\n"
        "The tape lists places for large items. Each is a `1`, and its class in truncated binary. "
        "A `0` ends the list.\n"
        "A large copy takes the first empty place if it has that class and fits with the large "
        "items. Small ones make way.\n"
        "Any other large copy replaces the largest of its class, if it is smaller.",
};
