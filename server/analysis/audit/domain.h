/* The instances that an audit may try. */
#pragma once

#include "common/game/algorithm.h"
#include "common/game/assumptions.h"
#include "server/analysis/audit/candidate.h"

struct domain {
    struct assumptions assumptions;
    bool simple; /* all items have one density */
    /* The units of new candidates, and the shares that an item of that density may then have. */
    mpq_t capacity, density, least_share, largest_share;
};

/* The assumptions are those of the scheme, and those `given`. Clear it whatever the result. */
bool domain_init(struct domain *domain, const struct algorithm *algorithm,
                 const struct assumptions *given, bool simple, struct error *error);
void domain_clear(struct domain *domain);

/* Moves each item to a near one that is allowed, and is false if it finds none. Where anything is
 * assumed, an item that cannot be packed is not allowed. Capacity 0 never is. */
bool domain_confine(const struct domain *domain, struct candidate *candidate);
/* Takes a new candidate from the units of capacity 1 and density 1 to those of the domain, and cuts
 * items that are too large into equal pieces, which keeps a fill exact. */
void domain_adopt(const struct domain *domain, struct candidate *candidate);
