/* An instance in the form that a search can vary: a list of runs of items. A size is a share of the
 * capacity, and a value is told by its density. A long instance thus has few numbers. */
#pragma once

#include "common/base/memory.h"
#include "common/instance/instance.h"
#include "common/instance/number.h"

enum {
    CANDIDATE_MAX_ITEMS = 2000,
    /* On more items than this, a time-out is no fault. */
    CANDIDATE_SHORT = 64,
    RUN_NUMBERS = 4,
};

/* Sizes and values go in equal steps from the first item to the last. So a range of sizes, values
 * or densities that holds both ends holds all items. Most runs have one item. */
struct run {
    size_t count;
    union {
        struct {
            mpq_t share, density;               /* of the first item */
            mpq_t share_growth, density_growth; /* the last item's, over the first's */
        };
        mpq_t numbers[RUN_NUMBERS];
    };
    /* The copies that the optimum and the scheme held, when the candidate was last tried. */
    uint64_t optimal, packed;
};

struct candidate {
    mpq_t capacity;
    struct run *runs;
    size_t length, allocated;
};

/* No items, and capacity 1. */
void candidate_init(struct candidate *candidate);
void candidate_reset(struct candidate *candidate);
void candidate_clear(struct candidate *candidate);
/* CANDIDATE(name); declares one that is cleared when its block is left. */
#define CANDIDATE(name)                            \
    SCOPED(candidate_clear) struct candidate name; \
    candidate_init(&(name))

void candidate_copy(struct candidate *copy, const struct candidate *candidate);
/* For an instance of capacity 1 with positive sizes. */
void candidate_load(struct candidate *candidate, const struct instance *instance);
struct instance *candidate_instance_new(const struct candidate *candidate);
size_t candidate_items(const struct candidate *candidate);

/* Places count runs, from 0. The next three move the runs in memory. */

/* One item of size 0, with the density of the run before it, or else 1. */
struct run *candidate_append(struct candidate *candidate);
/* Puts a copy of the run just after it, and gives that. */
struct run *candidate_repeat(struct candidate *candidate, size_t place);
/* Makes each item of the run a run of its own. */
void candidate_unroll(struct candidate *candidate, size_t place);
void candidate_move(struct candidate *candidate, size_t from, size_t to);
void candidate_drop(struct candidate *candidate, size_t place);

/* The share of the capacity that the `optimal` or the `packed` copies leave, if each has the size
 * of its run's first. It may be negative. */
void candidate_room(mpq_ptr room, const struct candidate *candidate, bool optimal);
/* Sets the share of a run with `optimal` copies so that they all leave this room, if any will. */
void candidate_refill(struct candidate *candidate, size_t place, mpq_srcptr room);

/* All its items become the first. */
void run_flatten(struct run *run);
/* number *= above / below. */
void scale(mpq_ptr number, uint64_t above, uint64_t below);
