/* The prefix tree of a family: each node is all that an online algorithm may have seen.
 *
 * Below the root come the capacities, which the player knows from the start, and below those the
 * items. An item that cannot be packed is a node like any other, since it can be seen. */
#pragma once

#include "common/instance/instance.h"
#include "server/analysis/bound/limits.h"

enum {
    ROOT = 0, /* never a child or a sibling, so it also ends their lists */
};

struct node {
    size_t parent, first_child, next_sibling;
    size_t index;  /* of the item; 0 for a capacity, which is held in `size` */
    size_t member; /* one that has this prefix, and that ends here, if any does */
    bool is_end;   /* of some member */
    mpq_t size, value;
};

static inline bool node_is_free(const struct node *node)
{
    return mpq_sgn(node->size) == 0 && mpq_sgn(node->value) > 0;
}

struct member {
    char *name;
    size_t end;
};

/* A node comes after its parent. */
struct tree {
    struct node *nodes;
    size_t node_count, nodes_allocated;
    struct member *members;
    size_t member_count, members_allocated;
};

struct tree *tree_new(void);
void tree_free(struct tree *tree);

/* Keeps no reference to the instance. After an error the tree is fit only to be freed. */
bool tree_add(struct tree *tree, const struct instance *instance, const char *name,
              const struct limits *limits, struct error *error);
