#include "server/analysis/bound/game/tree.h"

#include "common/base/memory.h"

static size_t add_node(struct tree *tree, size_t parent, size_t index)
{
    tree->nodes =
        memory_grow(tree->nodes, &tree->nodes_allocated, tree->node_count + 1, sizeof(struct node));
    struct node *node = &tree->nodes[tree->node_count];
    *node = (struct node){.parent = parent, .index = index, .member = tree->member_count};
    mpq_inits(node->size, node->value, NULL);
    node->next_sibling = tree->nodes[parent].first_child;
    tree->nodes[parent].first_child = tree->node_count;
    return tree->node_count++;
}

struct tree *tree_new(void)
{
    struct tree *tree = memory_new(1, sizeof *tree);
    add_node(tree, ROOT, 0);
    return tree;
}

void tree_free(struct tree *tree)
{
    for (size_t node = 0; node < tree->node_count; node++)
        mpq_clears(tree->nodes[node].size, tree->nodes[node].value, NULL);
    for (size_t member = 0; member < tree->member_count; member++)
        free(tree->members[member].name);
    free(tree->nodes);
    free(tree->members);
    free(tree);
}

static size_t descend(struct tree *tree, size_t parent, size_t index, mpq_srcptr size,
                      mpq_srcptr value)
{
    size_t child = tree->nodes[parent].first_child;
    for (; child != ROOT; child = tree->nodes[child].next_sibling)
        if (mpq_equal(tree->nodes[child].size, size) && mpq_equal(tree->nodes[child].value, value))
            return child;
    child = add_node(tree, parent, index);
    mpq_set(tree->nodes[child].size, size);
    mpq_set(tree->nodes[child].value, value);
    return child;
}

static void add_member(struct tree *tree, const char *name, size_t end)
{
    struct node *node = &tree->nodes[end];
    if (!node->is_end)
        node->member = tree->member_count;
    node->is_end = true;
    tree->members = memory_grow(tree->members, &tree->members_allocated, tree->member_count + 1,
                                sizeof(struct member));
    tree->members[tree->member_count++] = (struct member){memory_copy_string(name), end};
}

bool tree_add(struct tree *tree, const struct instance *instance, const char *name,
              const struct limits *limits, struct error *error)
{
    if (tree->member_count == BOUND_MAX_MEMBERS)
        return error_set(error, ERROR_TOO_LARGE, "more than %d instances, which is the limit",
                         BOUND_MAX_MEMBERS);
    RATIONALS(size, value);
    size_t node = descend(tree, ROOT, 0, instance_capacity(instance), value);
    bool ok = true;
    for (size_t index = 1; ok && index <= instance_count(instance); index++) {
        instance_size(instance, index, size);
        instance_value(instance, index, value);
        node = descend(tree, node, index, size, value);
        /* Each node but the root has a state at least. */
        ok = limits_allow_states(limits, tree->node_count - 1, error);
    }
    add_member(tree, name, node);
    return ok;
}
