/* A free item has size 0 and a positive value. With one copy of each item it belongs in every
 * packing, so the solver and the referee each add it when they are done, and no scheme is told of
 * it. That adds the same to the gain and to the optimum, so any ratio that a scheme keeps on the
 * other items still holds. */
#pragma once

#include "common/game/variant.h"
#include "common/instance/instance.h"
#include "common/instance/packing.h"

/* Refuses a free item where any number of copies may be packed, as there is then no optimum. */
bool free_items_allowed(const struct instance *instance, enum variant variant, struct error *error);

size_t free_items_count(const struct instance *instance);
/* Adds those that the packing lacks, and their value to `gain`. */
void free_items_add(const struct instance *instance, struct packing *packing, mpq_ptr gain);
/* A copy of the packing without them. Their value is added to `worth`. */
struct packing free_items_omit(const struct instance *instance, const struct packing *packing,
                               mpq_ptr worth);
