/* A prefix tree in whole numbers. */
#pragma once

#include "server/analysis/bound/game/tree.h"

/* The arrays are by node. Capacities, and items not worth packing, have size and value 0. */
struct scaled_tree {
    const struct tree *tree;
    mpz_t size_scale, value_scale;
    mpz_t *sizes, *values;
    /* The least and the greatest common divisor of the sizes below a node; 0 where none is. */
    mpz_t *smallest, *gcds;
    size_t *capacities; /* the node of the capacity above it */
    /* The number of free items. Each gets the size 1, and the capacity has room for them all, but
     * that room is less than any other item needs, and less than any two loads differ by. */
    size_t spare;
};

/* Gives NULL past a limit. */
struct scaled_tree *scaled_tree_new(const struct tree *tree, const struct limits *limits,
                                    struct error *error);
void scaled_tree_free(struct scaled_tree *scaled);

/* The capacity at a node. It is rounded down, which keeps out no packing. */
void scaled_tree_capacity(const struct scaled_tree *scaled, size_t node, mpz_ptr capacity);

/* Whether no item below the node is worth packing. */
static inline bool scaled_tree_is_last(const struct scaled_tree *scaled, size_t node)
{
    return mpz_sgn(scaled->smallest[node]) == 0;
}
