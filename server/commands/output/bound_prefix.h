/* What a player has seen, for people: "1/3, 2/5 (3 times), 1/2 worth 4". */
#pragma once

#include "server/analysis/bound/game/tree.h"

/* Prints the items up to a node, and the capacity if the family has several. Unless in `full`, it
 * may round numbers and leave out the middle. It then names a member that has this prefix. */
void prefix_print(const struct tree *tree, size_t node, bool full);
/* The size, and the value where that is another. False if a number was rounded. */
bool prefix_print_item(const struct node *item, bool full);

/* The capacity of all members, or NULL if they differ. */
mpq_srcptr common_capacity(const struct tree *tree);
