/* A flip puts an item into the greedy packing or takes one out, and loses something against the
 * bound (relaxation.h). This lists the flips by rising rate, which is their loss for each unit of
 * size. They are sorted only as far as they are asked for, and those that lose too much are dropped
 * unsorted. Equal items go in bundles of 1, 2, 4 and so on, from which any number of them can be
 * made up. */
#pragma once

#include "server/solver/zero_one/best.h"

/* What bounds the effect of all flips after some place in the list. */
struct outlook {
    float in_rate, out_rate; /* the least of those that put in, and of those that take out */
    int64_t removable;       /* the size that they can take out */
};

struct flip {
    int64_t size, value; /* these and the count are negative where it takes items out */
    int32_t count;
    uint32_t first; /* of its rows, among the keys */
    double loss;    /* INFINITY once it is known to be needless */
    struct outlook after;
};

/* The rows that would be put in, or those that would be taken out, as places among the keys. They
 * are listed up to `unlisted`, and sorted up to `unsorted`. */
struct side {
    size_t first, unlisted, unsorted, end;
};

struct flips {
    const struct relaxation *relaxation;
    struct best *best;
    uint64_t *keys; /* of rates and rows (keys.h) */
    struct side in, out;
    int64_t removable; /* by the rows that are not listed */
    struct flip *list;
    size_t count, allocated;
};

void flips_init(struct flips *flips, const struct relaxation *relaxation, struct best *best);
void flips_clear(struct flips *flips);

/* Extends the list until it has this place. False if there are fewer flips, or best_spend says to
 * stop. */
bool flips_list_through(struct flips *flips, size_t place);
/* How many from this place on, listed or not, do not lose too much. It stops counting at `most`. */
size_t flips_count_open(const struct flips *flips, size_t place, size_t most);
/* Flips the rows in the best packing. */
void flips_apply(const struct flips *flips, const struct flip *flip);
/* Marks as needless the flips after this place that add no less size for no more value. */
void flips_drop_dominated(struct flips *flips, size_t place);

/* Whether the sizes lie in narrow clusters. If so, gives a distance that most neighbouring sizes
 * keep within, though it is far below their mean distance. Else 0. */
int64_t flips_find_clusters(struct flips *flips);
/* Lists all flips cluster by cluster, the largest first, less those that too many others dominate.
 * In order of rate the clusters would mix from the start, and there would be a state for nearly
 * every sum. In this order the sums stay in clusters for long. */
void flips_order_by_cluster(struct flips *flips, int64_t distance);

/* The flip of one row. It is not in the list, and has no outlook. */
static inline struct flip flips_single(const struct flips *flips, size_t key)
{
    const struct relaxation *relaxation = flips->relaxation;
    uint32_t row = (uint32_t)flips->keys[key];
    int32_t sign = 1 - 2 * relaxation->packed[row];
    return (struct flip){
        .size = sign * (int64_t)relaxation->instance->sizes[row],
        .value = sign * (int64_t)relaxation->instance->values[row],
        .count = sign,
        .first = (uint32_t)key,
        .loss = relaxation_loss(relaxation, row),
    };
}

static inline size_t flips_row_count(const struct flips *flips)
{
    return flips->in.end - flips->in.first + flips->out.end - flips->out.first;
}

/* The most that the flips of a packing can lose if it is to reach the target. */
static inline double flips_allowance(const struct flips *flips)
{
    return flips->relaxation->bound - (double)best_target(flips->best);
}
