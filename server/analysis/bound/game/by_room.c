/* The choices in a game where packing is final. A position's key is then the room left.
 *
 * Room that no later items could use is not told apart, and of the counts that leave the same
 * useful room only the largest is a choice. No member's gain is the worse for either, so the game
 * keeps its value, and an item that fits 10^30 times need not make 10^30 states. */
#include "server/analysis/bound/game/choices.h"

struct expansion {
    const struct scaled_tree *scaled;
    const struct rules *rules;
    mpz_t count, gain, left;
};

static void keep_useful(const struct scaled_tree *scaled, size_t node, mpz_ptr left)
{
    if (scaled_tree_is_last(scaled, node) || mpz_cmp(left, scaled->smallest[node]) < 0) {
        mpz_set_ui(left, 0);
        return;
    }
    mpz_fdiv_q(left, left, scaled->gcds[node]);
    mpz_mul(left, left, scaled->gcds[node]);
}

static bool expand(void *context, struct builder *builder, size_t node, mpz_srcptr room)
{
    struct expansion *expansion = context;
    const struct scaled_tree *scaled = expansion->scaled;
    mpz_ptr count = expansion->count, gain = expansion->gain, left = expansion->left;
    mpz_srcptr size = scaled->sizes[node];
    if (scaled->tree->nodes[node].parent == ROOT)
        scaled_tree_capacity(scaled, node, left);
    else
        mpz_set(left, room);

    if (mpz_sgn(size) == 0) {
        keep_useful(scaled, node, left);
        mpz_set_ui(count, 0);
        return builder_offer(builder, count, count, left);
    }
    for (bool at_most = false; !at_most && mpz_sgn(left) >= 0;) {
        keep_useful(scaled, node, left);
        mpz_sub(count, room, left);
        mpz_fdiv_q(count, count, size);
        at_most = rules_cap_copies(expansion->rules, count);
        mpz_mul(gain, count, scaled->values[node]);
        if (!builder_offer(builder, count, gain, left))
            return false;
        /* What one more copy would leave. */
        mpz_sub(left, room, size);
        mpz_submul(left, count, size);
    }
    return true;
}

struct graph *graph_by_room_new(const struct scaled_tree *scaled, const struct rules *rules,
                                const struct limits *limits, struct error *error)
{
    struct expansion expansion = {.scaled = scaled, .rules = rules};
    mpz_inits(expansion.count, expansion.gain, expansion.left, NULL);
    struct expander expander = {rules, scaled->value_scale, expand, &expansion};
    struct graph *graph = graph_build(scaled->tree, &expander, limits, error);
    mpz_clears(expansion.count, expansion.gain, expansion.left, NULL);
    return graph;
}
