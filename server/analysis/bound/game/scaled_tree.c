#include "server/analysis/bound/game/scaled_tree.h"

#include "common/base/memory.h"
#include "server/analysis/bound/numbers.h"

/* Fills `capacities` on the way. */
static bool *worth_packing_new(const struct tree *tree, size_t *capacities)
{
    bool *worth = memory_new(tree->node_count, sizeof *worth);
    for (size_t i = ROOT + 1; i < tree->node_count; i++) {
        const struct node *node = &tree->nodes[i];
        capacities[i] = node->parent == ROOT ? i : capacities[node->parent];
        worth[i] =
            mpq_sgn(node->value) > 0 && mpq_cmp(node->size, tree->nodes[capacities[i]].size) <= 0;
    }
    return worth;
}

static bool find_scales(struct scaled_tree *scaled, const bool *worth, const struct limits *limits,
                        struct error *error)
{
    const struct tree *tree = scaled->tree;
    for (size_t i = 0; i < tree->node_count; i++) {
        if (!worth[i])
            continue;
        scaled->spare += node_is_free(&tree->nodes[i]);
        mpz_lcm(scaled->size_scale, scaled->size_scale, mpq_denref(tree->nodes[i].size));
        mpz_lcm(scaled->value_scale, scaled->value_scale, mpq_denref(tree->nodes[i].value));
        size_t limbs = mpz_size(scaled->size_scale) + mpz_size(scaled->value_scale);
        if (!limits_allow_bytes(limits, tree->node_count * limbs * sizeof(mp_limb_t), error))
            return false;
    }
    return true;
}

static void lower_to(mpz_ptr smallest, mpz_srcptr size)
{
    if (mpz_sgn(size) > 0 && (mpz_sgn(smallest) == 0 || mpz_cmp(size, smallest) < 0))
        mpz_set(smallest, size);
}

static void scale_items(struct scaled_tree *scaled, const bool *worth)
{
    for (size_t i = scaled->tree->node_count - 1; i > ROOT; i--) {
        const struct node *node = &scaled->tree->nodes[i];
        if (worth[i]) {
            set_scaled(scaled->sizes[i], node->size, scaled->size_scale);
            mpz_mul_ui(scaled->sizes[i], scaled->sizes[i], scaled->spare + 1);
            mpz_add_ui(scaled->sizes[i], scaled->sizes[i], node_is_free(node));
            set_scaled(scaled->values[i], node->value, scaled->value_scale);
        }
        mpz_ptr smallest = scaled->smallest[node->parent], gcd = scaled->gcds[node->parent];
        lower_to(smallest, scaled->sizes[i]);
        lower_to(smallest, scaled->smallest[i]);
        mpz_gcd(gcd, gcd, scaled->sizes[i]);
        mpz_gcd(gcd, gcd, scaled->gcds[i]);
    }
}

struct scaled_tree *scaled_tree_new(const struct tree *tree, const struct limits *limits,
                                    struct error *error)
{
    size_t nodes = tree->node_count;
    struct scaled_tree *scaled = memory_new(1, sizeof *scaled);
    *scaled = (struct scaled_tree){.tree = tree,
                                   .sizes = integers_new(nodes),
                                   .values = integers_new(nodes),
                                   .smallest = integers_new(nodes),
                                   .gcds = integers_new(nodes),
                                   .capacities = memory_new(nodes, sizeof(size_t))};
    mpz_init_set_ui(scaled->size_scale, 1);
    mpz_init_set_ui(scaled->value_scale, 1);
    bool *worth = worth_packing_new(tree, scaled->capacities);
    bool ok = find_scales(scaled, worth, limits, error);
    if (ok)
        scale_items(scaled, worth);
    free(worth);
    if (ok)
        return scaled;
    scaled_tree_free(scaled);
    return NULL;
}

void scaled_tree_free(struct scaled_tree *scaled)
{
    size_t nodes = scaled->tree->node_count;
    mpz_clears(scaled->size_scale, scaled->value_scale, NULL);
    integers_free(scaled->sizes, nodes);
    integers_free(scaled->values, nodes);
    integers_free(scaled->smallest, nodes);
    integers_free(scaled->gcds, nodes);
    free(scaled->capacities);
    free(scaled);
}

void scaled_tree_capacity(const struct scaled_tree *scaled, size_t node, mpz_ptr capacity)
{
    set_scaled(capacity, scaled->tree->nodes[scaled->capacities[node]].size, scaled->size_scale);
    mpz_mul_ui(capacity, capacity, scaled->spare + 1);
    mpz_add_ui(capacity, capacity, scaled->spare);
}
