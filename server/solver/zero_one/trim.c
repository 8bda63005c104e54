/* The sums of the later flips are built from the last flip backwards, as intervals. Where there are
 * too many, narrow gaps between them are closed. The intervals then cover more than the sums, which
 * is sound but drops fewer states. */
#include "server/solver/zero_one/trim.h"

#include "common/base/least.h"
#include "common/base/memory.h"
#include "server/solver/zero_one/keys.h"

enum {
    MOST_INTERVALS = 1 << 20, /* of all levels */
    MOST_IN_LEVEL = 1 << 14,
    LEAST_IN_LEVEL = 4,
    STATES_PER_INTERVAL = 4,
    LEAST_SPACING = 2,
};

struct interval {
    int64_t low, high;
};

/* The sums of the flips from `place` on, as rising intervals. They count from the packing in which
 * those flips have taken out all that they can, which is `removable`. */
struct level {
    size_t place;
    int64_t removable;
    struct interval *intervals;
    size_t count;
};

struct cover {
    struct interval *intervals, *spare;
    size_t count;
    int64_t grain; /* gaps up to this width are closed */
    int64_t capacity;
};

/* Adds a flip of this size: joins the intervals with a copy of themselves that is moved up by it.
 */
static void cover_add(struct cover *cover, int64_t size)
{
    const struct interval *kept = cover->intervals + 1, *moved = cover->intervals;
    const struct interval *end = cover->intervals + cover->count;
    struct interval *last = cover->spare;
    *last = cover->intervals[0];
    while (moved < end) {
        struct interval next = {moved->low + size, moved->high + size};
        if (kept < end && kept->low <= next.low)
            next = *kept++;
        else
            moved++;
        if (next.low > cover->capacity)
            break;
        next.high = next.high < cover->capacity ? next.high : cover->capacity;
        if (next.low - last->high > cover->grain)
            *++last = next;
        else if (next.high > last->high)
            last->high = next.high;
    }
    cover->count = (size_t)(last - cover->spare) + 1;
    struct interval *joined = cover->spare;
    cover->spare = cover->intervals;
    cover->intervals = joined;
}

static void keep_level(struct sums *sums, const struct cover *cover, size_t place,
                       int64_t removable)
{
    struct interval *intervals = memory_resize(NULL, cover->count, sizeof *intervals);
    memcpy(intervals, cover->intervals, cover->count * sizeof *intervals);
    sums->levels[sums->count++] = (struct level){place, removable, intervals, cover->count};
}

void sums_build(struct sums *sums, const struct front *front, uint64_t work)
{
    struct flips *flips = front->flips;
    sums_clear(sums);
    flips_list_through(flips, SIZE_MAX);
    size_t left = flips->count - front->place;
    size_t repaid = least(work / (left + 1), front->count) / STATES_PER_INTERVAL;
    size_t most = repaid < LEAST_IN_LEVEL ? LEAST_IN_LEVEL : least(repaid, MOST_IN_LEVEL);
    size_t spacing = LEAST_SPACING + left * (most + LEAST_IN_LEVEL) / MOST_INTERVALS;
    size_t bytes = (left / spacing + 5) * (most * sizeof(struct interval) + sizeof(struct level));
    if (!best_spend(flips->best, 0) ||
        !meter_afford_memory(flips->best->meter, bytes > sums->bytes ? bytes - sums->bytes : 0))
        return;
    sums->bytes = greatest(sums->bytes, bytes);
    sums->levels = memory_resize(NULL, left / spacing + 1, sizeof *sums->levels);
    struct cover cover = {
        .intervals = memory_new(2 * most, sizeof *cover.intervals),
        .spare = memory_resize(NULL, 2 * most, sizeof *cover.spare),
        .count = 1,
        .grain = 1,
        .capacity = (int64_t)flips->relaxation->instance->capacity,
    };
    int64_t removable = 0;
    for (size_t place = flips->count; place-- > front->place;) {
        const struct flip *flip = &flips->list[place];
        if (flip->loss <= flips_allowance(flips)) {
            removable -= flip->size < 0 ? flip->size : 0;
            for (cover_add(&cover, llabs(flip->size)); cover.count > most; cover_add(&cover, 0))
                cover.grain *= 2;
        }
        if ((place - front->place) % spacing == 0)
            keep_level(sums, &cover, place, removable);
        if (!best_spend(flips->best, 2 * cover.count))
            break;
    }
    free(cover.spare);
    free(cover.intervals);
}

void sums_clear(struct sums *sums)
{
    while (sums->count > 0)
        free(sums->levels[--sums->count].intervals);
    free(sums->levels);
    sums->levels = NULL;
}

static void take_useless_room(struct front *front, const struct level *level)
{
    const struct interval *interval = &level->intervals[level->count - 1];
    while (interval > level->intervals && interval->low - level->removable > front->states[0].room)
        interval--;
    if (front->states[0].room <= interval->high - level->removable &&
        front->states[front->count - 1].room >= interval->low - level->removable)
        return;
    size_t count = 0;
    for (size_t i = 0; i < front->count && front->states[i].room >= -level->removable; i++) {
        struct state state = front->states[i];
        while (interval->low - level->removable > state.room)
            interval--;
        if (interval->high - level->removable < state.room)
            state.room = interval->high - level->removable;
        count -= count > 0 && front->states[count - 1].room == state.room;
        front->states[count++] = state;
    }
    front->flips->best->work += front->count / 2;
    front->count = count;
}

void trim_by_sums(struct front *front, struct sums *sums)
{
    if (sums->count == 0 || sums->levels[sums->count - 1].place != front->place)
        return;
    struct level *level = &sums->levels[--sums->count];
    if (front->count > 0)
        take_useless_room(front, level);
    free(level->intervals);
}

/* Exceeds the errors of rounding in a density times a room. */
static const double margin = 1 + 0x1p-48;

/* What the flips up to some size can add. */
struct supply {
    double density;
    int64_t value; /* of all of them, or else the target */
};

static bool falls_short(const struct state *state, struct supply supply, int64_t target)
{
    int64_t missing = target - state->gain;
    return state->room < 0 || supply.value < missing ||
           supply.density * (double)state->room * margin < (double)missing;
}

/* The keys have the places of the later flips, by rising size. */
static void drop_short(struct front *front, const uint64_t *keys, size_t count)
{
    int64_t target = best_target(front->flips->best);
    struct supply supply = {0};
    size_t first = front->count, next = 0;
    for (size_t i = front->count; i-- > 0;) {
        const struct state *state = &front->states[i];
        for (; next < count && key_number(keys[next]) <= (double)state->room; next++) {
            const struct flip *flip = &front->flips->list[(uint32_t)keys[next]];
            supply.density = fmax(supply.density, (double)flip->value / (double)flip->size);
            supply.value =
                flip->value < target - supply.value ? supply.value + flip->value : target;
        }
        if (!falls_short(state, supply, target))
            front->states[--first] = *state;
    }
    front->count -= first;
    memmove(front->states, front->states + first, front->count * sizeof *front->states);
}

void trim_by_fitting_flips(struct front *front)
{
    struct flips *flips = front->flips;
    flips_list_through(flips, SIZE_MAX);
    size_t left = flips->count - front->place, count = 0;
    size_t held = flips->best->meter->bytes;
    if (!best_spend(flips->best, WORK_PER_SORTED * left + front->count) ||
        !meter_afford_memory(flips->best->meter, left * sizeof(uint64_t)))
        return;
    uint64_t *keys = memory_resize(NULL, left, sizeof *keys);
    for (size_t place = front->place; place < flips->count; place++)
        if (flips->list[place].loss <= flips_allowance(flips))
            keys[count++] = key_of((double)flips->list[place].size, place);
    keys_sort_least(keys, count, count, &(struct random){count});
    drop_short(front, keys, count);
    free(keys);
    meter_release_memory(flips->best->meter, held);
}
