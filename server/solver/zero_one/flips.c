/* Most flips are never needed, so each side is sorted in growing batches. Before each batch, the
 * rows that have come to lose too much are dropped. Where sizes lie in clusters, the whole list is
 * made and put in another order. */
#include "server/solver/zero_one/flips.h"

#include "common/base/least.h"
#include "common/base/memory.h"
#include "server/solver/zero_one/keys.h"

#include <float.h>

enum {
    FIRST_BATCH = 16,
    BATCH_GROWTH = 3,
    MOST_BUNDLES = 32, /* of one kind of item */
    NARROWER_THAN_MEAN = 64,
    NEIGHBOURS = 128, /* how many flips on each side of one are tested for dominating it */
};

void flips_init(struct flips *flips, const struct relaxation *relaxation, struct best *best)
{
    const struct relaxation local = *relaxation;
    uint64_t *keys = memory_resize(NULL, local.rows.count, sizeof *keys);
    double target = (double)best_target(best);
    size_t in = 0, out = local.rows.count;
    uint64_t removable = 0;
    for (size_t place = 0; place < local.rows.count; place++) {
        size_t row = row_at(&local.rows, place);
        uint64_t size = local.instance->sizes[row];
        bool open = relaxation_leaves_open(&local, row, target), packed = local.packed[row];
        keys[in] = keys[out - 1] =
            key_of(relaxation_loss(&local, row) / (double)(int64_t)(size ? size : 1), row);
        in += open & !packed;
        out -= open & packed;
        removable += (open & packed) * size;
    }
    best->work += local.rows.count / 2;
    *flips = (struct flips){
        .relaxation = relaxation,
        .best = best,
        .keys = keys,
        .in = {0, 0, 0, in},
        .out = {out, out, out, local.rows.count},
        .removable = (int64_t)removable,
    };
}

void flips_clear(struct flips *flips)
{
    free(flips->list);
    free(flips->keys);
}

static void drop_lossy(struct flips *flips, struct side *side)
{
    const struct relaxation local = *flips->relaxation;
    double allowance = flips_allowance(flips);
    uint64_t *kept = flips->keys + side->unsorted, dropped_size = 0;
    for (const uint64_t *key = kept, *end = flips->keys + side->end; key < end; key++) {
        uint32_t row = (uint32_t)*key;
        bool open = relaxation_loss(&local, row) <= allowance;
        *kept = *key;
        kept += open;
        dropped_size += !open * local.instance->sizes[row];
    }
    side->end = (size_t)(kept - flips->keys);
    flips->removable -= side == &flips->out ? (int64_t)dropped_size : 0;
}

/* Brings equal items together among those of one rate, the smaller first. While they are sorted,
 * a float of the size stands in for the rate. */
static void sort_ties(struct flips *flips, size_t first, size_t end, struct random *random)
{
    const uint64_t *sizes = flips->relaxation->instance->sizes;
    uint64_t *keys = flips->keys;
    for (size_t last; first < end; first = last) {
        uint64_t rate = keys[first] >> 32;
        for (last = first; last < end && keys[last] >> 32 == rate; last++)
            keys[last] = key_of((double)sizes[(uint32_t)keys[last]], (uint32_t)keys[last]);
        keys_sort_least(keys + first, last - first, last - first, random);
        for (size_t i = first; i < last; i++)
            keys[i] = rate << 32 | (uint32_t)keys[i];
    }
}

static void sort_batch(struct flips *flips, struct side *side)
{
    if (side->unsorted > side->first)
        drop_lossy(flips, side);
    size_t left = side->end - side->unsorted;
    size_t batch = least(FIRST_BATCH + BATCH_GROWTH * (side->unsorted - side->first), left);
    struct random random = {left};
    keys_sort_least(flips->keys + side->unsorted, left, batch, &random);
    sort_ties(flips, side->unsorted, side->unsorted + batch, &random);
    side->unsorted += batch;
    flips->best->work += left + WORK_PER_SORTED * batch;
}

/* Moves on to the side's next row that does not lose too much. FLT_MAX if there is none. */
static float next_rate(struct flips *flips, struct side *side)
{
    for (;; side->unlisted++) {
        if (side->unlisted == side->unsorted && side->unsorted < side->end)
            sort_batch(flips, side);
        if (side->unlisted == side->end)
            return FLT_MAX;
        struct flip flip = flips_single(flips, side->unlisted);
        if (flip.loss <= flips_allowance(flips))
            return key_number(flips->keys[side->unlisted]);
        flips->removable += flip.size < 0 ? flip.size : 0;
    }
}

static struct outlook look_ahead(struct flips *flips)
{
    float in_rate = next_rate(flips, &flips->in), out_rate = next_rate(flips, &flips->out);
    return (struct outlook){in_rate, out_rate, flips->removable};
}

/* Lists the side's next row with those that equal it, as far as they fit together. */
static void list_bundles(struct flips *flips, struct side *side, struct outlook outlook)
{
    struct flip one = flips_single(flips, side->unlisted);
    while (++side->unlisted < side->unsorted) {
        struct flip next = flips_single(flips, side->unlisted);
        if (next.size != one.size || next.value != one.value)
            break;
    }
    int64_t left = (int64_t)(side->unlisted - one.first);
    int64_t most = left > 1 ? (int64_t)flips->relaxation->instance->capacity / llabs(one.size) : 1;
    left = left < most ? left : most;
    for (int64_t count = 1; left > 0; left -= count, count *= 2) {
        count = count < left ? count : left;
        outlook.removable += one.size < 0 ? count * one.size : 0;
        flips->list[flips->count++] = (struct flip){
            .size = count * one.size,
            .value = count * one.value,
            .count = (int32_t)count * one.count,
            .first = one.first,
            .loss = (double)count * one.loss,
            .after = outlook,
        };
        one.first += (uint32_t)count;
    }
    flips->removable = outlook.removable;
    flips->list[flips->count - 1].after = look_ahead(flips);
}

static bool make_room(struct flips *flips)
{
    size_t needed = flips->count + MOST_BUNDLES, size = sizeof *flips->list;
    if (needed <= flips->allocated)
        return true;
    size_t more = memory_grown(flips->allocated, needed, size) - flips->allocated;
    if (!meter_afford_memory(flips->best->meter, more * size))
        return false;
    flips->list = memory_grow(flips->list, &flips->allocated, needed, size);
    return true;
}

bool flips_list_through(struct flips *flips, size_t place)
{
    while (place >= flips->count) {
        struct outlook next = look_ahead(flips);
        if ((next.in_rate == FLT_MAX && next.out_rate == FLT_MAX) || !best_spend(flips->best, 1) ||
            !make_room(flips))
            return false;
        bool last_in = flips->count > 0 && flips->list[flips->count - 1].count > 0;
        bool in = next.in_rate == next.out_rate ? !last_in : next.in_rate < next.out_rate;
        list_bundles(flips, in ? &flips->in : &flips->out, next);
    }
    return true;
}

size_t flips_count_open(const struct flips *flips, size_t place, size_t most)
{
    double allowance = flips_allowance(flips);
    size_t count = 0;
    for (; place < flips->count && count < most; place++)
        count += flips->list[place].loss <= allowance;
    const struct side *sides[] = {&flips->in, &flips->out};
    for (size_t side = 0; side < COUNT_OF(sides); side++)
        for (size_t key = sides[side]->unlisted; key < sides[side]->end && count < most; key++)
            count += flips_single(flips, key).loss <= allowance;
    return count;
}

/* For a list that has all flips, and was put in another order. */
static void renew_outlooks(struct flips *flips)
{
    struct outlook outlook = {FLT_MAX, FLT_MAX, 0};
    for (size_t place = flips->count; place-- > 0;) {
        struct flip *flip = &flips->list[place];
        flip->after = outlook;
        float *rate = flip->size > 0 ? &outlook.in_rate : &outlook.out_rate;
        *rate = fminf(*rate, key_number(flips->keys[flip->first]));
        outlook.removable -= flip->size > 0 ? 0 : flip->size;
    }
}

void flips_apply(const struct flips *flips, const struct flip *flip)
{
    for (size_t key = flip->first; key < flip->first + (size_t)abs(flip->count); key++)
        flips->best->packed[(uint32_t)flips->keys[key]] = flip->count > 0;
    flips->best->work += (uint64_t)abs(flip->count);
}

void flips_drop_dominated(struct flips *flips, size_t place)
{
    const struct flip *flip = &flips->list[place];
    for (size_t later = place + 1; later < flips->count; later++)
        if (flips->list[later].size >= flip->size && flips->list[later].value <= flip->value)
            flips->list[later].loss = INFINITY;
    flips->best->work += flips->count - place;
}

static int larger_first(const void *left, const void *right)
{
    const struct flip *a = left, *b = right;
    if (llabs(a->size) != llabs(b->size))
        return llabs(a->size) > llabs(b->size) ? -1 : 1;
    return a->first < b->first ? -1 : 1;
}

/* The flips that lose most make the fewest new states. */
static int lossier_first(const void *left, const void *right)
{
    const struct flip *a = left, *b = right;
    return a->loss > b->loss ? -1 : a->loss < b->loss ? 1 : larger_first(a, b);
}

static int64_t distance_before(const struct flip *flip)
{
    return llabs(flip[-1].size) - llabs(flip->size);
}

int64_t flips_find_clusters(struct flips *flips)
{
    flips_list_through(flips, SIZE_MAX);
    size_t count = flips->count, close = 0;
    if (count < 2 || !meter_afford_memory(flips->best->meter, count * sizeof *flips->list))
        return 0;
    SCOPED_MEMORY struct flip *list = memory_resize(NULL, count, sizeof *list);
    qsort(memcpy(list, flips->list, count * sizeof *list), count, sizeof *list, larger_first);
    flips->best->work += WORK_PER_SORTED * count;
    int64_t span = llabs(list[0].size) - llabs(list[count - 1].size);
    int64_t distance = span / (int64_t)count / NARROWER_THAN_MEAN;
    for (size_t place = 1; place < count; place++)
        close += distance_before(&list[place]) <= distance;
    return 2 * close > count ? distance : 0;
}

/* Of equal flips, the earlier dominates. */
static bool dominates(const struct flip *a, const struct flip *b)
{
    return a->size <= b->size && a->value >= b->value &&
           (a->size < b->size || a->value > b->value || a->first < b->first);
}

/* Some optimal packing makes a flip only together with all that dominate it. So a flip is needless
 * if those together lose too much or do not fit. */
static bool is_needless(const struct flips *flips, size_t place)
{
    const struct flip *flip = &flips->list[place];
    const int64_t capacity = (int64_t)flips->relaxation->instance->capacity;
    double spare_loss = flips_allowance(flips) - flip->loss;
    int64_t size = flip->size;
    size_t end = least(place + NEIGHBOURS, flips->count);
    for (size_t other = place - least(place, NEIGHBOURS); other < end; other++) {
        if (!dominates(&flips->list[other], flip))
            continue;
        spare_loss -= flips->list[other].loss;
        size += flips->list[other].size;
        if (spare_loss < 0 || size > capacity)
            return true;
    }
    return false;
}

static void drop_needless(struct flips *flips)
{
    SCOPED_MEMORY bool *needless = memory_resize(NULL, flips->count, sizeof *needless);
    size_t count = flips->count, kept = 0;
    for (size_t place = 0; place < count; place++)
        needless[place] = is_needless(flips, place);
    for (size_t place = 0; place < count; place++)
        if (!needless[place])
            flips->list[kept++] = flips->list[place];
    flips->best->work += count * NEIGHBOURS / 2;
    flips->count = kept;
}

void flips_order_by_cluster(struct flips *flips, int64_t distance)
{
    flips_list_through(flips, SIZE_MAX);
    if (flips->count == 0 || !best_spend(flips->best, WORK_PER_SORTED * flips->count))
        return;
    struct flip *list = flips->list;
    qsort(list, flips->count, sizeof *list, larger_first);
    drop_needless(flips);
    for (size_t first = 0, end = 1; first < flips->count; first = end++) {
        while (end < flips->count && distance_before(&list[end]) <= distance)
            end++;
        qsort(list + first, end - first, sizeof *list, lossier_first);
    }
    renew_outlooks(flips);
}
