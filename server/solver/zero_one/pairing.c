#include "server/solver/zero_one/pairing.h"

#include "common/base/least.h"
#include "common/base/memory.h"

enum {
    WORK_PER_PAIR = 6,
    CACHED_STATES = 1 << 15,
    WORK_PER_CACHE_MISS = 5,
    ENDLESS_FLIPS = 100, /* the sets of this many can never be tried, so counting stops there */
};

static uint64_t work_per_pair(const struct front *front)
{
    uint64_t work = WORK_PER_PAIR;
    for (size_t count = front->count; count > CACHED_STATES; count /= 2)
        work += WORK_PER_CACHE_MISS;
    return work;
}

/* The best pair so far. Only the last is offered, since an offer takes time for every row. */
struct pair {
    const struct state *state;
    struct flip flip;
    int64_t gain;
};

static inline bool pair_single(const struct front *front, const struct flip *flip,
                               struct pair *pair)
{
    const struct flips *flips = front->flips;
    if (flip->loss > flips_allowance(flips) ||
        flip->loss > flips->relaxation->bound - (double)pair->gain)
        return true;
    const struct state *state = front_best_with_room(front, flip->size);
    if (state && state->gain + flip->value > pair->gain)
        *pair = (struct pair){state, *flip, state->gain + flip->value};
    return best_spend(flips->best, work_per_pair(front)) && pair->gain < flips->best->upper_bound;
}

void pair_single_flips(const struct front *front)
{
    const struct flips *flips = front->flips;
    struct pair pair = {.gain = flips->best->gain};
    bool go_on = true;
    for (size_t place = front->place; go_on && place < flips->count; place++)
        go_on = pair_single(front, &flips->list[place], &pair);
    const struct side *sides[] = {&flips->in, &flips->out};
    for (size_t side = 0; side < COUNT_OF(sides); side++) {
        for (size_t key = sides[side]->unlisted; go_on && key < sides[side]->end; key++) {
            struct flip flip = flips_single(flips, key);
            go_on = pair_single(front, &flip, &pair);
        }
    }
    if (pair.state) {
        front_offer(front, pair.state, pair.flip.value);
        flips_apply(flips, &pair.flip);
    }
}

/* Some flips: the one at `place`, and the rest, which come after it. */
struct set {
    const struct set *rest;
    size_t place;
    size_t spare; /* how many flips may be added */
    int64_t size, value;
    uint64_t size_in;
    double loss;
};

static void offer(const struct front *front, const struct set *set)
{
    const struct state *state = front_best_with_room(front, set->size);
    if (!state || state->gain + set->value <= front->flips->best->gain)
        return;
    front_offer(front, state, set->value);
    for (; set->rest; set = set->rest)
        flips_apply(front->flips, &front->flips->list[set->place]);
}

/* Adds earlier flips to the set in every way. False if it ran out of work. All subsets of a set
 * come before it, so the depth of the recursion is at most the logarithm of the work. */
static bool extend(const struct front *front, const struct set *rest, uint64_t last_work)
{
    struct flips *flips = front->flips;
    for (size_t place = front->place; place < rest->place && flips_list_through(flips, place);
         place++) {
        const struct flip *flip = &flips->list[place];
        struct set set = {
            .rest = rest,
            .place = place,
            .spare = rest->spare - 1,
            .size = rest->size + flip->size,
            .value = rest->value + flip->value,
            .size_in = rest->size_in + (uint64_t)(flip->size > 0 ? flip->size : 0),
            .loss = rest->loss + flip->loss,
        };
        bool open = set.loss <= flips_allowance(flips) &&
                    set.size_in <= flips->relaxation->instance->capacity;
        if (open)
            offer(front, &set);
        if (!best_spend(flips->best, open ? work_per_pair(front) : 1) ||
            flips->best->work > last_work ||
            (open && set.spare > 0 && !extend(front, &set, last_work)))
            return false;
    }
    return true;
}

bool pair_sets_of_flips(const struct front *front, uint64_t work)
{
    struct best *best = front->flips->best;
    uint64_t last_work = best->work + least(work, UINT64_MAX - best->work);
    front_offer_fitting(front);
    /* Small sets come first, so that flips far down the list are tried too. Those may be needed to
     * bring the states near the capacity. */
    static const size_t most_flips[] = {2, 3, SIZE_MAX};
    for (size_t i = 0; i < COUNT_OF(most_flips); i++)
        if (!extend(front, &(struct set){.place = SIZE_MAX, .spare = most_flips[i]}, last_work))
            return false;
    return best_spend(best, 0);
}

double pairing_work(const struct front *front)
{
    size_t left = flips_count_open(front->flips, front->place, ENDLESS_FLIPS);
    return ldexp((double)work_per_pair(front), (int)left);
}
