/* The instances that an audit may try. */
#ifndef SERVER_ANALYSIS_AUDIT_DOMAIN_H
#define SERVER_ANALYSIS_AUDIT_DOMAIN_H

#include "common/game/algorithm.h"
#include "common/game/assumptions.h"
#include "server/analysis/audit/candidate.h"

struct domain {
    struct assumptions assumptions;
    bool simple; /* all items have one density */
    /* A capacity and a density at which an item may have the largest share that is allowed. They
     * are 1 where the assumptions permit. */
    mpq_t capacity, density, largest_share;
};

/* The assumptions are those of the scheme, and those `given`. Clear it whatever the result. */
bool domain_init(struct domain *domain, const struct algorithm *algorithm,
                 const struct assumptions *given, bool simple, struct error *error);
void domain_clear(struct domain *domain);

/* Where anything is assumed, it has no item that cannot be packed. */
bool domain_has(const struct domain *domain, const struct candidate *candidate);
/* Moves each item to a near one that is allowed. That may fail, so ask domain_has after. */
void domain_confine(const struct domain *domain, struct candidate *candidate);
/* Takes a new candidate from the units of capacity 1 and density 1 to those of the domain, and cuts
 * items that are too large into equal pieces, which keeps a fill exact. */
void domain_adopt(const struct domain *domain, struct candidate *candidate);

#endif
