/* List i holds, by rising gap, all differences among the numbers i - 2, i - 4, and so on. So one
 * from list i and one from list i + 1 make up any difference among the numbers before i. */
#include "common/schemes/subsets.h"

#include <inttypes.h>

enum {
    WAYS = 3, /* a number is in one subset, in the other, or in neither */
};

static size_t length_of_list(size_t i)
{
    size_t length = 1;
    for (; i >= 2; i -= 2)
        length *= WAYS;
    return length;
}

static struct difference join(struct difference a, struct difference b)
{
    return (struct difference){a.gap + b.gap, a.plus | b.plus, a.minus | b.minus};
}

/* Merges the three shifts of list i - 2. */
static void fill_list(struct subset_search *search, const int64_t *numbers, size_t i)
{
    size_t length = length_of_list(i), taken[WAYS] = {0};
    if (!search->lists[i])
        search->lists[i] = akp_alloc(search->context, length, sizeof(struct difference));
    if (i < 2)
        return;
    uint32_t bit = UINT32_C(1) << (i - 2);
    const struct difference shifts[WAYS] = {
        {-numbers[i - 2], 0, bit}, {0, 0, 0}, {numbers[i - 2], bit, 0}};
    for (size_t filled = 0; filled < length; filled++) {
        struct difference least = {.gap = INT64_MAX};
        size_t chosen = 0;
        for (size_t way = 0; way < WAYS; way++) {
            if (taken[way] == length / WAYS)
                continue;
            struct difference next = join(search->lists[i - 2][taken[way]], shifts[way]);
            if (next.gap < least.gap) {
                least = next;
                chosen = way;
            }
        }
        search->lists[i][filled] = least;
        taken[chosen]++;
    }
}

/* Tries the differences whose last number is i. By symmetry, it may be in the first subset. */
static void meet(const struct subset_search *search, const int64_t *numbers, size_t i,
                 struct difference *closest)
{
    struct difference last = {numbers[i], UINT32_C(1) << i, 0};
    size_t low = 0, end = length_of_list(i), high = length_of_list(i + 1);
    while (low < end && high > 0) {
        struct difference tried =
            join(last, join(search->lists[i][low], search->lists[i + 1][high - 1]));
        if (imaxabs(tried.gap) < imaxabs(closest->gap))
            *closest = tried;
        if (tried.gap < 0)
            low++;
        else
            high--;
    }
}

struct difference closest_subsets(struct subset_search *search, const int64_t *numbers,
                                  size_t count, int64_t enough)
{
    struct difference closest = {.gap = INT64_MAX};
    fill_list(search, numbers, 0);
    for (size_t i = 0; i < count && imaxabs(closest.gap) > enough; i++) {
        fill_list(search, numbers, i + 1);
        meet(search, numbers, i, &closest);
    }
    return closest;
}
