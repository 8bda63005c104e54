/* The choices in a game with removal. A position is then all that the knapsack holds.
 *
 * What is kept can still be thrown out later. So a choice removes no copy that would still fit, and
 * none that is as small and as valuable as the new item. Where nothing worth packing follows, only
 * the most valuable outcome is a choice. No member's gain is the worse for any of these.
 *
 * A position's key is 0 where nothing worth packing follows. Else it is 1, followed by two digits
 * for each item held, by rising size: its count, in the base capacity + 1, and its node. */
#include "server/analysis/bound/game/choices.h"

#include "common/base/memory.h"

/* The copies of one item that are at hand. */
struct lot {
    size_t node;
    mpz_t held;  /* before the choice */
    mpz_t open;  /* how many are up for choice; where 0, those held stay */
    mpz_t later; /* the size of all that are up for choice in later lots */
    mpz_t count, room_after, best_count;
};

struct expansion {
    const struct scaled_tree *scaled;
    const struct rules *rules;

    /* Of the state being expanded. */
    struct builder *builder;
    size_t node;
    struct lot *lots; /* by falling size, and then by age */
    size_t lot_count, lots_allocated;
    mpz_t base, room, gain, best_gain, key;
};

static struct lot *add_lot(struct expansion *expansion, size_t node)
{
    size_t ready = expansion->lots_allocated;
    expansion->lots = memory_grow(expansion->lots, &expansion->lots_allocated,
                                  expansion->lot_count + 1, sizeof(struct lot));
    for (; ready < expansion->lots_allocated; ready++) {
        struct lot *lot = &expansion->lots[ready];
        mpz_inits(lot->held, lot->open, lot->later, lot->count, lot->room_after, lot->best_count,
                  NULL);
    }
    expansion->lots[expansion->lot_count].node = node;
    return &expansion->lots[expansion->lot_count++];
}

static void add_new_item(struct expansion *expansion)
{
    mpz_t *sizes = expansion->scaled->sizes;
    struct lot *lot = add_lot(expansion, expansion->node);
    mpz_set_ui(lot->held, 0);
    mpz_fdiv_q(lot->open, expansion->room, sizes[lot->node]);
    rules_cap_copies(expansion->rules, lot->open);
    for (; lot > expansion->lots && mpz_cmp(sizes[lot[-1].node], sizes[lot->node]) < 0; lot--) {
        struct lot smaller = lot[-1];
        lot[-1] = *lot;
        *lot = smaller;
    }
}

/* Sets out the lots of a state, and the room for those that are up for choice. */
static void set_out(struct expansion *expansion, mpz_srcptr held)
{
    const struct scaled_tree *scaled = expansion->scaled;
    size_t nodes = scaled->tree->node_count;
    mpz_ptr number = expansion->key;
    expansion->lot_count = 0;
    scaled_tree_capacity(scaled, expansion->node, expansion->room);
    mpz_add_ui(expansion->base, expansion->room, 1);
    for (mpz_set(number, held); mpz_cmp_ui(number, 1) > 0;) {
        struct lot *lot = add_lot(expansion, mpz_fdiv_q_ui(number, number, nodes));
        mpz_fdiv_qr(number, lot->held, number, expansion->base);
        mpz_set(lot->open, lot->held);
        if (mpz_cmp(scaled->sizes[lot->node], scaled->sizes[expansion->node]) <= 0 &&
            mpz_cmp(scaled->values[lot->node], scaled->values[expansion->node]) >= 0) {
            mpz_set_ui(lot->open, 0);
            mpz_submul(expansion->room, lot->held, scaled->sizes[lot->node]);
        }
    }
    add_new_item(expansion);
    mpz_set_ui(number, 0);
    for (size_t i = expansion->lot_count; i-- > 0;) {
        struct lot *lot = &expansion->lots[i];
        mpz_set(lot->best_count, lot->held);
        mpz_set(lot->later, number);
        mpz_addmul(number, lot->open, scaled->sizes[lot->node]);
    }
}

/* Of the lots' counts as they stand. */
static void find_gain(struct expansion *expansion)
{
    mpz_set_ui(expansion->gain, 0);
    for (const struct lot *lot = expansion->lots; lot < expansion->lots + expansion->lot_count;
         lot++) {
        mpz_addmul(expansion->gain, lot->count, expansion->scaled->values[lot->node]);
        mpz_submul(expansion->gain, lot->held, expansion->scaled->values[lot->node]);
    }
}

static void find_key(struct expansion *expansion)
{
    mpz_ptr number = expansion->key;
    mpz_set_ui(number, 1);
    for (size_t i = expansion->lot_count; i-- > 0;) {
        const struct lot *lot = &expansion->lots[i];
        if (mpz_sgn(lot->count) == 0)
            continue;
        mpz_mul(number, number, expansion->base);
        mpz_add(number, number, lot->count);
        mpz_mul_ui(number, number, expansion->scaled->tree->node_count);
        mpz_add_ui(number, number, lot->node);
    }
}

static bool offer(struct expansion *expansion)
{
    mpz_srcptr packed = NULL;
    INTEGERS(removed);
    for (const struct lot *lot = expansion->lots; lot < expansion->lots + expansion->lot_count;
         lot++) {
        mpz_sub(removed, lot->held, lot->count);
        if (lot->node == expansion->node)
            packed = lot->count;
        else if (mpz_sgn(removed) > 0)
            builder_add_action(expansion->builder, ACTION_REMOVE,
                               expansion->scaled->tree->nodes[lot->node].index, removed);
    }
    return builder_offer(expansion->builder, packed, expansion->gain, expansion->key);
}

static bool take_outcome(struct expansion *expansion)
{
    find_gain(expansion);
    if (!scaled_tree_is_last(expansion->scaled, expansion->node)) {
        find_key(expansion);
        return offer(expansion);
    }
    if (mpz_cmp(expansion->gain, expansion->best_gain) > 0) {
        mpz_set(expansion->best_gain, expansion->gain);
        for (size_t i = 0; i < expansion->lot_count; i++)
            mpz_set(expansion->lots[i].best_count, expansion->lots[i].count);
    }
    return builder_try(expansion->builder);
}

/* Tries the counts of this lot and of all later ones. Below the first count tried, one more copy
 * would fit whatever those take. So every try ends in an outcome to which nothing can be added. */
static bool choose(struct expansion *expansion, size_t position, mpz_srcptr room)
{
    if (position == expansion->lot_count)
        return take_outcome(expansion);
    struct lot *lot = &expansion->lots[position];
    if (mpz_sgn(lot->open) == 0) {
        mpz_set(lot->count, lot->held);
        return choose(expansion, position + 1, room);
    }
    mpz_srcptr size = expansion->scaled->sizes[lot->node];
    mpz_sub(lot->count, room, lot->later);
    mpz_fdiv_q(lot->count, lot->count, size);
    if (mpz_sgn(lot->count) < 0)
        mpz_set_ui(lot->count, 0);
    if (mpz_cmp(lot->count, lot->open) > 0)
        mpz_set(lot->count, lot->open);
    mpz_set(lot->room_after, room);
    mpz_submul(lot->room_after, lot->count, size);
    while (mpz_sgn(lot->room_after) >= 0 && mpz_cmp(lot->count, lot->open) <= 0) {
        if (!choose(expansion, position + 1, lot->room_after))
            return false;
        mpz_add_ui(lot->count, lot->count, 1);
        mpz_sub(lot->room_after, lot->room_after, size);
    }
    return true;
}

static bool offer_best(struct expansion *expansion)
{
    for (size_t i = 0; i < expansion->lot_count; i++)
        mpz_set(expansion->lots[i].count, expansion->lots[i].best_count);
    mpz_set(expansion->gain, expansion->best_gain);
    mpz_set_ui(expansion->key, 0);
    return offer(expansion);
}

static bool expand(void *context, struct builder *builder, size_t node, mpz_srcptr held)
{
    struct expansion *expansion = context;
    const struct scaled_tree *scaled = expansion->scaled;
    bool is_last = scaled_tree_is_last(scaled, node);
    if (mpz_sgn(scaled->sizes[node]) == 0) {
        mpz_set_ui(expansion->gain, 0);
        mpz_set(expansion->key, held);
        if (is_last || scaled->tree->nodes[node].parent == ROOT)
            mpz_set_ui(expansion->key, !is_last);
        return builder_offer(builder, expansion->gain, expansion->gain, expansion->key);
    }
    expansion->builder = builder;
    expansion->node = node;
    mpz_set_ui(expansion->best_gain, 0);
    set_out(expansion, held);
    return choose(expansion, 0, expansion->room) && (!is_last || offer_best(expansion));
}

struct graph *graph_by_contents_new(const struct scaled_tree *scaled, const struct rules *rules,
                                    const struct limits *limits, struct error *error)
{
    struct expansion expansion = {.scaled = scaled, .rules = rules};
    mpz_inits(expansion.base, expansion.room, expansion.gain, expansion.best_gain, expansion.key,
              NULL);
    struct expander expander = {rules, scaled->value_scale, expand, &expansion};
    struct graph *graph = graph_build(scaled->tree, &expander, limits, error);
    mpz_clears(expansion.base, expansion.room, expansion.gain, expansion.best_gain, expansion.key,
               NULL);
    for (size_t i = 0; i < expansion.lots_allocated; i++) {
        struct lot *lot = &expansion.lots[i];
        mpz_clears(lot->held, lot->open, lot->later, lot->count, lot->room_after, lot->best_count,
                   NULL);
    }
    free(expansion.lots);
    return graph;
}
