/* The choices in a game with reservation. A position is then the room left and what is reserved.
 *
 * Waiting costs nothing once the fee is paid, so reserved copies are packed only at the end. A
 * choice's gain is the change in what the player would have if the member ended there: all that is
 * packed, and the best that fits of what is reserved, less the fees.
 *
 * No more copies are reserved, or kept in a position, than the room could take. Where nothing worth
 * packing follows, only the best count to pack is a choice. Neither rule costs any gain.
 *
 * A position's key is 0 where nothing worth packing follows. Else it is 1, followed by two digits
 * for each item reserved: its count, in the base capacity + 1, and its node. The room comes last.
 */
#include "server/analysis/bound/game/choices.h"

#include "common/base/memory.h"

/* The reserved copies of one item. */
struct lot {
    size_t node;
    mpz_t count;
    mpz_t tried, best; /* how many of them the end packs: as being tried, and at best */
};

struct expansion {
    const struct scaled_tree *scaled;
    const struct rules *rules;

    /* Of the state being expanded. The last lot is of its own item. */
    struct builder *builder;
    size_t node;
    struct lot *lots;
    size_t lot_count, lots_allocated;
    mpz_t base, room;
    mpz_t before, best; /* the value that the end would add: before the choice, and after */
};

static struct lot *add_lot(struct expansion *expansion, size_t node)
{
    size_t ready = expansion->lots_allocated;
    expansion->lots = memory_grow(expansion->lots, &expansion->lots_allocated,
                                  expansion->lot_count + 1, sizeof(struct lot));
    for (struct lot *lot = &expansion->lots[ready]; ready++ < expansion->lots_allocated; lot++)
        mpz_inits(lot->count, lot->tried, lot->best, NULL);
    expansion->lots[expansion->lot_count].node = node;
    return &expansion->lots[expansion->lot_count++];
}

static void read_key(struct expansion *expansion, mpz_srcptr key)
{
    const struct scaled_tree *scaled = expansion->scaled;
    INTEGERS(rest);
    expansion->lot_count = 0;
    scaled_tree_capacity(scaled, expansion->node, expansion->room);
    mpz_add_ui(expansion->base, expansion->room, 1);
    if (scaled->tree->nodes[expansion->node].parent != ROOT)
        mpz_fdiv_qr(rest, expansion->room, key, expansion->base);
    while (mpz_cmp_ui(rest, 1) > 0) {
        struct lot *lot = add_lot(expansion, mpz_fdiv_q_ui(rest, rest, scaled->tree->node_count));
        mpz_fdiv_qr(rest, lot->count, rest, expansion->base);
    }
    mpz_set_ui(add_lot(expansion, expansion->node)->count, 0);
}

/* The copies of a lot that fit into this room. */
static void find_fitting(const struct expansion *expansion, const struct lot *lot, mpz_srcptr room,
                         mpz_ptr fitting)
{
    mpz_set(fitting, lot->count);
    if (mpz_sgn(fitting) == 0)
        return;
    mpz_fdiv_q(fitting, room, expansion->scaled->sizes[lot->node]);
    if (mpz_cmp(fitting, lot->count) > 0)
        mpz_set(fitting, lot->count);
}

static void write_key(const struct expansion *expansion, mpz_srcptr room, mpz_ptr key)
{
    INTEGERS(count);
    mpz_set_ui(key, 1);
    for (size_t i = expansion->lot_count; i-- > 0;) {
        find_fitting(expansion, &expansion->lots[i], room, count);
        if (mpz_sgn(count) == 0)
            continue;
        mpz_mul(key, key, expansion->base);
        mpz_add(key, key, count);
        mpz_mul_ui(key, key, expansion->scaled->tree->node_count);
        mpz_add_ui(key, key, expansion->lots[i].node);
    }
    mpz_mul(key, key, expansion->base);
    mpz_add(key, key, room);
}

/* ---- The end ---- */

/* Tries each count of this lot and the later ones, given the room and the value so far. The last
 * lot takes all that fit. */
static bool try_counts(struct expansion *expansion, size_t place, mpz_srcptr room, mpz_srcptr value)
{
    if (place == expansion->lot_count) {
        if (mpz_cmp(value, expansion->best) > 0) {
            mpz_set(expansion->best, value);
            for (size_t i = 0; i < expansion->lot_count; i++)
                mpz_set(expansion->lots[i].best, expansion->lots[i].tried);
        }
        return builder_try(expansion->builder);
    }
    struct lot *lot = &expansion->lots[place];
    INTEGERS(left, more);
    find_fitting(expansion, lot, room, lot->tried);
    for (bool last = false; !last; mpz_sub_ui(lot->tried, lot->tried, 1)) {
        mpz_set(left, room);
        mpz_submul(left, lot->tried, expansion->scaled->sizes[lot->node]);
        mpz_set(more, value);
        mpz_addmul(more, lot->tried, expansion->scaled->values[lot->node]);
        if (!try_counts(expansion, place + 1, left, more))
            return false;
        last = mpz_sgn(lot->tried) == 0 || place + 1 == expansion->lot_count;
    }
    return true;
}

/* Finds the best that the end could pack into this room. False past a limit. */
static bool find_end(struct expansion *expansion, mpz_srcptr room)
{
    INTEGERS(none);
    mpz_set_si(expansion->best, -1);
    return try_counts(expansion, 0, room, none);
}

/* ---- Choices ---- */

/* For packing this count and reserving the last lot: the room left, and the gain. */
static bool find_outcome(struct expansion *expansion, mpz_srcptr count, mpz_ptr left, mpz_ptr gain)
{
    mpz_srcptr value = expansion->scaled->values[expansion->node];
    mpz_set(left, expansion->room);
    mpz_submul(left, count, expansion->scaled->sizes[expansion->node]);
    if (!find_end(expansion, left))
        return false;
    mpz_sub(gain, expansion->best, expansion->before);
    mpz_addmul(gain, count, value);
    mpz_mul(gain, gain, mpq_denref(expansion->rules->fee));
    INTEGERS(reserved);
    mpz_mul(reserved, expansion->lots[expansion->lot_count - 1].count, value);
    mpz_submul(gain, reserved, mpq_numref(expansion->rules->fee));
    return true;
}

static bool offer(struct expansion *expansion, mpz_srcptr count)
{
    const struct scaled_tree *scaled = expansion->scaled;
    INTEGERS(left, gain, key);
    if (!find_outcome(expansion, count, left, gain))
        return false;
    if (!scaled_tree_is_last(scaled, expansion->node))
        write_key(expansion, left, key);
    mpz_srcptr reserved = expansion->lots[expansion->lot_count - 1].count;
    if (mpz_sgn(reserved) > 0)
        builder_add_action(expansion->builder, ACTION_RESERVE, 0, reserved);
    bool declines = mpz_sgn(count) == 0 && mpz_sgn(reserved) == 0;
    for (size_t i = 0; !declines && i < expansion->lot_count; i++)
        if (mpz_sgn(expansion->lots[i].best) > 0)
            builder_add_action(expansion->builder, ACTION_PACK_RESERVED,
                               scaled->tree->nodes[expansion->lots[i].node].index,
                               expansion->lots[i].best);
    return builder_offer(expansion->builder, count, gain, key);
}

static bool offer_best(struct expansion *expansion, mpz_srcptr most)
{
    INTEGERS(count, left, gain, best_count, best_gain);
    if (expansion->lot_count == 1)
        return offer(expansion, most);
    for (mpz_set(count, most); mpz_sgn(count) > 0; mpz_sub_ui(count, count, 1)) {
        if (!find_outcome(expansion, count, left, gain))
            return false;
        if (mpz_cmp(gain, best_gain) > 0) {
            mpz_set(best_gain, gain);
            mpz_set(best_count, count);
        }
    }
    return offer(expansion, best_count);
}

static bool expand(void *context, struct builder *builder, size_t node, mpz_srcptr key)
{
    struct expansion *expansion = context;
    const struct scaled_tree *scaled = expansion->scaled;
    INTEGERS(most, count);
    expansion->builder = builder;
    expansion->node = node;
    read_key(expansion, key);
    if (mpz_sgn(scaled->sizes[node]) > 0)
        mpz_fdiv_q(most, expansion->room, scaled->sizes[node]);
    rules_cap_copies(expansion->rules, most);
    if (!find_end(expansion, expansion->room))
        return false;
    mpz_set(expansion->before, expansion->best);
    if (scaled_tree_is_last(scaled, node))
        return offer_best(expansion, most);
    mpz_ptr reserved = expansion->lots[expansion->lot_count - 1].count;
    for (; mpz_sgn(most) >= 0; mpz_add_ui(count, count, 1), mpz_sub_ui(most, most, 1))
        for (mpz_set_ui(reserved, 0); mpz_cmp(reserved, most) <= 0;
             mpz_add_ui(reserved, reserved, 1))
            if (!offer(expansion, count))
                return false;
    return true;
}

/* No strategy loses more than each stage's worst loss. */
static void find_debt(struct graph *graph)
{
    INTEGERS(worst);
    for (size_t node = ROOT + 1; node < graph->tree->node_count; node++) {
        struct range choices = graph->stages[node].choices;
        mpz_set_ui(worst, 0);
        for (size_t i = choices.first; i < choices.end; i++)
            if (mpz_cmp(graph->choices[i].gain, worst) < 0)
                mpz_set(worst, graph->choices[i].gain);
        mpz_sub(graph->debt, graph->debt, worst);
    }
}

struct graph *graph_by_reserve_new(const struct scaled_tree *scaled, const struct rules *rules,
                                   const struct limits *limits, struct error *error)
{
    struct expansion expansion = {.scaled = scaled, .rules = rules};
    mpz_inits(expansion.base, expansion.room, expansion.before, expansion.best, NULL);
    INTEGERS(value_scale);
    mpz_mul(value_scale, scaled->value_scale, mpq_denref(rules->fee));
    struct expander expander = {rules, value_scale, expand, &expansion};
    struct graph *graph = graph_build(scaled->tree, &expander, limits, error);
    if (graph)
        find_debt(graph);
    mpz_clears(expansion.base, expansion.room, expansion.before, expansion.best, NULL);
    for (size_t i = 0; i < expansion.lots_allocated; i++)
        mpz_clears(expansion.lots[i].count, expansion.lots[i].tried, expansion.lots[i].best, NULL);
    free(expansion.lots);
    return graph;
}
