/* Finds the break item as quickselect finds a median: it splits the rows by a pivot's density, and
 * goes on in the part where the capacity runs out. */
#include "server/solver/zero_one/greedy.h"

#include "common/base/memory.h"
#include "common/base/random.h"

enum {
    MOST_SAMPLES = 64,
    /* Of greedy_go_on. A round mostly leaves only a small part of the room, but without a limit
     * there could be one for each row. */
    MOST_ROUNDS = 16,
};

struct sample {
    double density;
    uint32_t row;
};

/* Where a sample of the rows has its break item, moved a little towards the middle so that the
 * true one probably falls into the smaller part. */
static uint32_t choose_pivot(const struct word_instance *instance, const uint32_t *rows,
                             size_t count, uint64_t room, struct random *random)
{
    struct sample samples[MOST_SAMPLES];
    size_t taken = 1;
    while (taken < MOST_SAMPLES && 4 * taken * taken < count)
        taken++;
    for (size_t i = 0; i < taken; i++) {
        uint32_t row = rows[(random_word(random) >> 32) * count >> 32];
        struct sample sample = {(double)instance->values[row] / (double)instance->sizes[row], row};
        size_t place = i;
        for (; place > 0 && samples[place - 1].density < sample.density; place--)
            samples[place] = samples[place - 1];
        samples[place] = sample;
    }
    size_t place = 0;
    for (double share = (double)room * (double)taken / (double)count; place + 1 < taken; place++)
        if ((share -= (double)instance->sizes[samples[place].row]) < 0)
            break;
    size_t shift = (taken + 8) / 12;
    return samples[2 * place < taken ? place + shift : place - shift].row;
}

/* Moves the rows that are denser than the pivot, or else as dense, to the front. It has no branch
 * that depends on them, since none could be predicted. */
static inline size_t move_to_front(const struct word_instance *instance, uint32_t *rows,
                                   size_t count, uint32_t pivot, bool as_dense)
{
    const uint64_t *sizes = instance->sizes, *values = instance->values;
    uint64_t size = sizes[pivot], value = values[pivot];
    size_t moved = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t row = rows[i];
        rows[i] = rows[moved];
        rows[moved] = row;
        wide worth = (wide)values[row] * size, par = (wide)sizes[row] * value;
        moved += as_dense ? worth >= par : worth > par;
    }
    return moved;
}

static wide total_size(const struct word_instance *instance, const uint32_t *rows, size_t count)
{
    wide total = 0;
    for (size_t i = 0; i < count; i++)
        total += instance->sizes[rows[i]];
    return total;
}

struct greedy greedy_pack(const struct word_instance *instance, uint32_t *rows, size_t count,
                          bool *packed)
{
    struct greedy greedy = {.room = instance->capacity, .break_size = 1};
    struct random random = {count};
    /* The rows before greedy.count fit, and those from `end` on come after the break item. */
    for (size_t end = count; greedy.count < end;) {
        uint32_t *open = rows + greedy.count;
        size_t left = end - greedy.count;
        uint32_t pivot = choose_pivot(instance, open, left, greedy.room, &random);
        size_t ahead = move_to_front(instance, open, left, pivot, true);
        wide size = total_size(instance, open, ahead);
        if (size <= greedy.room) {
            greedy.room -= (uint64_t)size;
            greedy.count += ahead;
            continue;
        }
        end = greedy.count + ahead;
        if (ahead < left)
            continue;
        /* No row is less dense than the pivot, so those that are just as dense must be set apart to
         * make progress. */
        ahead = move_to_front(instance, open, left, pivot, false);
        size = total_size(instance, open, ahead);
        end = greedy.count + ahead;
        if (size > greedy.room)
            continue;
        greedy.room -= (uint64_t)size;
        for (greedy.count = end; instance->sizes[rows[greedy.count]] <= greedy.room; greedy.count++)
            greedy.room -= instance->sizes[rows[greedy.count]];
    }
    for (size_t i = 0; i < greedy.count; i++)
        packed[rows[i]] = true;
    if (greedy.count < count) {
        greedy.break_size = instance->sizes[rows[greedy.count]];
        greedy.break_value = instance->values[rows[greedy.count]];
    }
    return greedy;
}

uint64_t greedy_go_on(const struct word_instance *instance, uint64_t room, bool *packed)
{
    struct word_instance rest = *instance;
    SCOPED_MEMORY uint32_t *rows = memory_resize(NULL, instance->count, sizeof *rows);
    size_t count = 0;
    uint64_t gain = 0;
    rest.capacity = room;
    for (size_t row = 0; row < instance->count; row++) {
        rows[count] = (uint32_t)row;
        count += (rest.sizes[row] > 0) & (rest.sizes[row] <= room) & (rest.values[row] > 0) &
                 !packed[row];
    }
    for (int round = 0; round < MOST_ROUNDS && count > 0; round++) {
        struct greedy greedy = greedy_pack(&rest, rows, count, packed);
        for (size_t i = 0; i < greedy.count; i++)
            gain += instance->values[rows[i]];
        rest.capacity = greedy.room;
        size_t fitting = 0;
        for (size_t i = greedy.count; i < count; i++) {
            rows[fitting] = rows[i];
            fitting += instance->sizes[rows[i]] <= greedy.room;
        }
        count = fitting;
    }
    return gain;
}
