/* Chooses the cutoffs of split.h from estimates of how many halves each would make. Packings are
 * counted by the textbook's table over the capacity, which is cut into a few cells. Where a size
 * lies between two cells, the counts are interpolated. */
#include "server/solver/few/split.h"

#include "common/base/least.h"
#include "common/base/memory.h"

#include <math.h>

enum {
    ROOMS = SPLIT_CELLS + 1,
    CUTOFFS = ROOMS + 1,
    /* With more items than this, neighbours by size form groups that share a cutoff. That keeps the
     * table of costs within 2 MB. */
    MOST_GROUPS = 1024,
};

/* For each cutoff that a group of items might have: how many first and second halves would end with
 * one of its items. */
struct costs {
    double first[CUTOFFS], second[CUTOFFS];
};

static size_t group_at(size_t place, size_t items)
{
    return place * least(items, MOST_GROUPS) / items;
}

/* Of the packings in `within`, which counts those that fit each room, how many leave `size` free.
 */
static double leaving(const double *within, size_t room, double size)
{
    size_t whole = (size_t)size;
    double part = size - (double)whole;
    return (room >= whole ? (1 - part) * within[room - whole] : 0) +
           (room > whole ? part * within[room - whole - 1] : 0);
}

/* Updates the counts, so that packings may also hold any number of copies of this size. */
static void admit(double *within, double size)
{
    for (size_t room = 0; room < ROOMS; room++) {
        if (size < 1)
            within[room] = within[room] / size + (room > 0 ? within[room - 1] : 0);
        else
            within[room] += leaving(within, room, size);
    }
}

static void start_with_empty_packing(double *within)
{
    for (size_t room = 0; room < ROOMS; room++)
        within[room] = 1;
}

double split_exact_fills(const struct shortlist *list)
{
    double within[ROOMS];
    start_with_empty_packing(within);
    for (size_t place = 0; place < list->count; place++)
        admit(within, SPLIT_CELLS * shortlist_share(list, list->by_size[place]));
    meter_spend_work(&list->job->meter, list->count * ROOMS);
    return (within[SPLIT_CELLS] - within[SPLIT_CELLS - 1]) * SPLIT_CELLS / shortlist_fineness(list);
}

/* Gives the number of all packings. */
static double count_halves(struct costs *costs, const struct shortlist *list)
{
    double within[ROOMS];
    start_with_empty_packing(within);
    for (size_t place = 0; place < list->count; place++) {
        double size = SPLIT_CELLS * shortlist_share(list, list->by_size[place]);
        admit(within, size);
        struct costs *group = &costs[group_at(place, list->count)];
        for (size_t cutoff = 1; cutoff < CUTOFFS; cutoff++)
            group->second[cutoff] += leaving(within, cutoff - 1, size);
    }
    start_with_empty_packing(within);
    for (size_t place = list->count; place-- > 0;) {
        double size = SPLIT_CELLS * shortlist_share(list, list->by_size[place]);
        admit(within, size);
        struct costs *group = &costs[group_at(place, list->count)];
        for (size_t cutoff = 0; cutoff < ROOMS; cutoff++)
            group->first[cutoff] += leaving(within, SPLIT_CELLS, fmax(size, (double)cutoff));
    }
    return within[SPLIT_CELLS];
}

/* Chooses the cheapest cutoffs, where a second half costs as much as `price` first ones. Gives the
 * number of first halves. */
static double choose_cutoffs(struct split *split, const struct costs *costs, double price)
{
    double first_halves = split->second_halves = 1;
    size_t best = ROOMS;
    for (size_t place = 0, index = 0; place < split->count; index++) {
        const struct costs *group = &costs[index];
        for (size_t cutoff = best; cutoff-- > 0;)
            if (group->first[cutoff] + price * group->second[cutoff] <
                group->first[best] + price * group->second[best])
                best = cutoff;
        for (; place < split->count && group_at(place, split->count) == index; place++)
            split->cutoffs[place] = (uint8_t)best;
        first_halves += group->first[best];
        split->second_halves += group->second[best];
    }
    return first_halves;
}

void split_init(struct split *split, const struct shortlist *list, double most_second_halves)
{
    *split = (struct split){memory_new(list->count, 1), list->count, .work = INFINITY};
    struct meter *meter = &list->job->meter;
    size_t held = meter->bytes;
    size_t groups = least(list->count, MOST_GROUPS);
    if (!meter_afford_memory(meter, groups * sizeof(struct costs)))
        return;
    struct costs *costs = memory_new(groups, sizeof *costs);
    double packings = count_halves(costs, list);
    meter_spend_work(meter, list->count * ROOMS);
    double price = (double)WORK_OF_SECOND_HALF / WORK_OF_FIRST_HALF;
    while (isfinite(price * packings) && meter_spend_work(meter, groups * CUTOFFS)) {
        double first_halves = choose_cutoffs(split, costs, price);
        if (split->second_halves <= most_second_halves) {
            split->work =
                WORK_OF_FIRST_HALF * first_halves + WORK_OF_SECOND_HALF * split->second_halves;
            break;
        }
        price *= 1 + split->second_halves / most_second_halves;
    }
    free(costs);
    meter_release_memory(meter, held);
}

void split_clear(struct split *split)
{
    free(split->cutoffs);
}
