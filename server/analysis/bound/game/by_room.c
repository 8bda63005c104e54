/* The choices in a game where packing is final. A position's key is then the room left.
 *
 * Room that no later items could use is not told apart, and of the counts that leave the same
 * useful room only the largest is a choice. No member's gain is the worse for either, so the game
 * keeps its value, and an item that fits 10^30 times need not make 10^30 states. */
#include "server/analysis/bound/game/choices.h"

#include "common/base/memory.h"
#include "server/analysis/bound/numbers.h"

enum {
    /* How many loads are worked out for one node, and how many limbs of them for all. */
    MOST_LOADS = 1 << 11,
    MOST_LIMBS = 1 << 18,
};

/* All that the items below a node can add up to within the capacity, in rising order. */
struct loads {
    mpz_t *sums;
    size_t count; /* 0 where they are too many to list */
};

struct expansion {
    const struct scaled_tree *scaled;
    const struct rules *rules;
    struct loads *loads; /* by node */
    mpz_t *found;        /* MOST_LOADS of them */
    size_t found_count, limbs;
    mpz_t count, gain, left;
};

/* ---- The useful room ---- */

/* Finds the loads of this node's item and those below it. False if they are too many, or if those
 * below it are not listed. */
static bool find_loads_from(struct expansion *expansion, size_t node)
{
    const struct loads *later = &expansion->loads[node];
    mpz_srcptr size = expansion->scaled->sizes[node];
    mpz_ptr most = expansion->count;
    for (size_t i = 0; i < later->count; i++) {
        scaled_tree_capacity(expansion->scaled, node, most);
        mpz_sub(most, most, later->sums[i]);
        if (mpz_sgn(size) > 0)
            mpz_fdiv_q(most, most, size);
        else
            mpz_set_ui(most, 0);
        rules_cap_copies(expansion->rules, most);
        for (unsigned long copies = 0; mpz_cmp_ui(most, copies) >= 0; copies++) {
            if (expansion->found_count == MOST_LOADS || expansion->limbs > MOST_LIMBS)
                return false;
            mpz_ptr load = expansion->found[expansion->found_count++];
            mpz_set(load, later->sums[i]);
            mpz_addmul_ui(load, size, copies);
            expansion->limbs += 1 + mpz_size(load);
        }
    }
    return later->count > 0;
}

static int compare_integers(const void *a, const void *b)
{
    return mpz_cmp(a, b);
}

static void list_loads(struct expansion *expansion, size_t node)
{
    const struct node *nodes = expansion->scaled->tree->nodes;
    mpz_t *found = expansion->found;
    mpz_set_ui(found[0], 0);
    expansion->found_count = 1;
    for (size_t child = nodes[node].first_child; child != ROOT; child = nodes[child].next_sibling)
        if (!find_loads_from(expansion, child))
            return;
    qsort(found, expansion->found_count, sizeof *found, compare_integers);
    struct loads *loads = &expansion->loads[node];
    loads->sums = memory_new(expansion->found_count, sizeof *found);
    for (size_t i = 0; i < expansion->found_count; i++)
        if (i == 0 || mpz_cmp(found[i - 1], found[i]) != 0)
            mpz_init_set(loads->sums[loads->count++], found[i]);
}

static mpz_srcptr greatest_load_within(const struct loads *loads, mpz_srcptr room)
{
    size_t low = 0, high = loads->count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(mpz_cmp(loads->sums[middle], room) <= 0 ? &low : &high) = middle;
    }
    return loads->sums[low];
}

/* Where the loads are not listed, each is still a multiple of the later sizes' common divisor. */
static void keep_useful(const struct expansion *expansion, size_t node, mpz_ptr left)
{
    const struct scaled_tree *scaled = expansion->scaled;
    if (scaled_tree_is_last(scaled, node) || mpz_cmp(left, scaled->smallest[node]) < 0) {
        mpz_set_ui(left, 0);
    } else if (expansion->loads[node].count > 0) {
        mpz_set(left, greatest_load_within(&expansion->loads[node], left));
    } else {
        mpz_fdiv_q(left, left, scaled->gcds[node]);
        mpz_mul(left, left, scaled->gcds[node]);
    }
}

/* ---- The choices ---- */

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
        keep_useful(expansion, node, left);
        mpz_set_ui(count, 0);
        return builder_offer(builder, count, count, left);
    }
    for (bool at_most = false; !at_most && mpz_sgn(left) >= 0;) {
        keep_useful(expansion, node, left);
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
    size_t nodes = scaled->tree->node_count;
    struct expansion expansion = {.scaled = scaled,
                                  .rules = rules,
                                  .loads = memory_new(nodes, sizeof(struct loads)),
                                  .found = integers_new(MOST_LOADS)};
    mpz_inits(expansion.count, expansion.gain, expansion.left, NULL);
    for (size_t node = nodes - 1; node > ROOT; node--)
        list_loads(&expansion, node);
    struct expander expander = {rules, scaled->value_scale, expand, &expansion};
    struct graph *graph = graph_build(scaled->tree, &expander, limits, error);
    for (size_t node = 0; node < nodes; node++)
        integers_free(expansion.loads[node].sums, expansion.loads[node].count);
    free(expansion.loads);
    integers_free(expansion.found, MOST_LOADS);
    mpz_clears(expansion.count, expansion.gain, expansion.left, NULL);
    return graph;
}
