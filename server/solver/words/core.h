/* The question of one round (rounds.h): is there a packing whose loss (loss.h) is below a limit?
 * The core has the items that such a packing might hold, by rising loss. The engines add items from
 * the last towards the first. So the items that may still be added are always a prefix of the core,
 * and each prefix has a bound of its own. */
#pragma once

#include "server/solver/meter.h"
#include "server/solver/words/bound.h"
#include "server/solver/words/pool.h"

enum {
    WORK_OF_SLICE = 1 << 14,
};

/* What bounds a completion by the first few items. */
struct prefix {
    struct slopes slopes;
    uint64_t least_size;
};

struct core {
    struct incumbent *incumbent;
    wide limit;
    struct word_item *items;
    size_t count;
    struct bound bound;
    struct prefix *prefixes; /* for each length, from 0 to count */
    /* Set by the caller. An engine tells it of each slice of its work, and stops if it says false.
     */
    bool (*go_on)(void *context, const struct core *core, uint64_t work);
    void *context;
};

/* If the meter stops it, the core can only be cleared. */
void core_init(struct core *core, const struct pool *pool, struct incumbent *incumbent, wide limit,
               struct meter *meter);
void core_clear(struct core *core);

/* The loss that a packing must stay below. It falls as the best packing improves. */
static inline wide core_limit(const struct core *core)
{
    return wide_min(core->limit, core->incumbent->ceiling);
}

/* How many of the first `prefix` items keep the partial packing's loss below the limit. */
size_t core_affordable(const struct core *core, const struct partial *partial, size_t prefix);

/* Whether adding some of the first `prefix` items might give a packing below the limit. */
static inline bool core_promising(const struct core *core, const struct partial *partial,
                                  size_t prefix)
{
    return prefix > 0 && partial->room >= core->prefixes[prefix].least_size &&
           bound_allows(&core->bound, &core->prefixes[prefix].slopes, partial, core_limit(core));
}

/* The longest prefix, up to this one, for which core_promising is false. */
size_t core_hopeless(const struct core *core, const struct partial *partial, size_t prefix);
