/* The incumbent is the best packing found so far, which all engines on words share. A better
 * packing has a loss (loss.h) between two limits, the floor and the ceiling. Better packings lower
 * the ceiling, bounds raise the floor, and the optimum is proven when the two meet. */
#pragma once

#include "server/solver/words/loss.h"

struct pick {
    size_t row;
    uint64_t count;
};

struct incumbent {
    struct base base;
    uint64_t capacity;
    struct partial empty; /* no items; room that no better packing can fill counts as lost */
    wide stride;          /* a packing is better only if it loses at least this much less */
    wide floor, ceiling;  /* a better packing has floor <= loss < ceiling */
    struct pick *picks;   /* the items other than the base */
    size_t pick_count, allocated;
    bool changed;    /* the packing or the floor has, since a caller last reset this */
    bool exhaustive; /* to list all packings below the ceiling, which then stays put */
};

/* Starts from copies of the base alone. */
void incumbent_init(struct incumbent *incumbent, struct base base, uint64_t capacity, wide stride);
void incumbent_clear(struct incumbent *incumbent);

/* Makes the partial packing the incumbent. The caller then names its items with incumbent_pick. */
void incumbent_replace(struct incumbent *incumbent, const struct partial *partial);
void incumbent_pick(struct incumbent *incumbent, size_t row, uint64_t count);
void incumbent_raise_floor(struct incumbent *incumbent, wide floor);

static inline bool incumbent_beaten_by(const struct incumbent *incumbent,
                                       const struct partial *partial)
{
    return partial_final_loss(partial, &incumbent->base) < incumbent->ceiling;
}

static inline bool incumbent_proven(const struct incumbent *incumbent)
{
    return incumbent->floor >= incumbent->ceiling;
}
