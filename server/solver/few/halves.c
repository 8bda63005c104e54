/* Meets in the middle. split.h cuts each packing into a first and a second half. All second halves
 * go into a table, in buckets by size. The first halves are never stored: each looks in the table
 * for what best fills its room. One read of a bucket shows, as a rule, that nothing does.
 *
 * Sizes are rounded down to 62 bits of the capacity, and values up to 62 bits of capacity * the
 * highest density. That favours every packing, and the few that then seem better than the solution
 * are added up exactly. */
#include "common/base/memory.h"
#include "common/instance/number.h"
#include "server/solver/array.h"
#include "server/solver/few/method.h"
#include "server/solver/few/split.h"
#include "server/solver/scale.h"

#include <math.h>
#include <string.h>

enum {
    /* About 160 MB. */
    MOST_SECOND_HALVES = 3000000,
    SPARE_HALVES = 1000,
    /* Where this many exact fills are expected, there is one nineteen times in twenty. */
    ENOUGH_FILLS = 3,
    MOST_COPIES = 1 << 16,
    /* First halves whose buckets are fetched from memory together. */
    BATCH = 128,
    CAPACITY_BITS = 62,
    CELL_BITS = CAPACITY_BITS - SPLIT_CELL_BITS,
    MARKS_PER_BUCKET = 32,
    /* Cutoffs that let in too many halves are lowered by one part in this many. */
    CUTOFF_PARTS = 32,
};

#define FULL_LOAD ((uint64_t)1 << CAPACITY_BITS)

/* The rounded size and value of some items. The capacity is FULL_LOAD, and so is its value at the
 * highest density. */
struct load {
    uint64_t size, value;
};

static inline struct load load_with(struct load load, struct load more)
{
    return (struct load){load.size + more.size, load.value + more.value};
}

/* Whether a load that fits might be part of a packing with this value. */
static inline bool load_promising(struct load load, uint64_t needed)
{
    return load.value + (FULL_LOAD - load.size) >= needed;
}

struct half {
    struct load load;
    uint32_t item, parent; /* one copy of its largest item, and the half without that */
    uint32_t next;         /* the next half in its bucket, plus 1 */
};

struct bucket {
    uint64_t best_before; /* the highest value in the buckets before */
    uint32_t marks;       /* its range of sizes has 32 parts: a bit for each that holds a half */
    uint32_t first;       /* its first half, plus 1; 0 if it has none */
};

struct half_table {
    struct half *halves; /* by their number of copies, from the empty one on */
    size_t count;
    struct bucket *buckets;
    /* Marks number the parts of all buckets. The sizes are cut into equal cells, and each cell gets
     * about as many buckets as it has halves. These are the first marks of the cells. */
    uint64_t first_marks[SPLIT_CELLS + 2];
    uint64_t excess; /* the most by which rounding lifts a half's value above its size */
};

static inline uint64_t half_table_mark(const struct half_table *table, uint64_t size)
{
    const uint64_t *marks = &table->first_marks[size >> CELL_BITS];
    uint64_t fraction = size << (64 - CELL_BITS);
    return marks[0] + (uint64_t)((__uint128_t)fraction * (marks[1] - marks[0]) >> 64);
}

static inline struct bucket *half_table_bucket(const struct half_table *table, uint64_t size)
{
    return &table->buckets[half_table_mark(table, size) / MARKS_PER_BUCKET];
}

/* False only if no half fits beside this load and brings it to the needed value. */
static inline bool half_table_may_complete(const struct half_table *table, struct load first,
                                           uint64_t needed)
{
    uint64_t room = FULL_LOAD - first.size, top = half_table_mark(table, room);
    const struct bucket *bucket = &table->buckets[top / MARKS_PER_BUCKET];
    if (first.value + bucket->best_before + table->excess >= needed)
        return true;
    uint64_t least_size = needed - first.value - table->excess;
    if (least_size > room)
        return false;
    /* The room's own mark comes first, and those of smaller sizes follow. */
    uint32_t marks = bucket->marks << (MARKS_PER_BUCKET - 1 - top % MARKS_PER_BUCKET);
    return marks != 0 && top - (uint64_t)__builtin_clz(marks) >= half_table_mark(table, least_size);
}

/* Breadth first, with the list as its own queue. False if there are more than `most`. */
static bool list_halves(struct half_table *table, const struct load *items,
                        const struct split *split, size_t most, uint64_t needed,
                        struct meter *meter)
{
    table->halves[0] = (struct half){0};
    table->count = 1;
    for (uint32_t parent = 0; parent < table->count && meter_spend_work(meter, WORK_OF_SECOND_HALF);
         parent++) {
        const struct half from = table->halves[parent];
        for (uint32_t item = from.item; item < split->count; item++) {
            struct load load = load_with(from.load, items[item]);
            if (load.size > FULL_LOAD || load.size >> CELL_BITS >= split->cutoffs[item])
                break;
            if (!load_promising(load, needed))
                continue;
            if (table->count == most)
                return false;
            table->halves[table->count++] = (struct half){load, item, .parent = parent};
        }
    }
    return true;
}

/* Gives the number of buckets. */
static size_t share_out_marks(struct half_table *table)
{
    uint64_t *marks = table->first_marks;
    for (const struct half *half = table->halves; half < table->halves + table->count; half++) {
        marks[(half->load.size >> CELL_BITS) + 1] += MARKS_PER_BUCKET;
        if (half->load.value > half->load.size + table->excess)
            table->excess = half->load.value - half->load.size;
    }
    for (size_t cell = 0; cell <= SPLIT_CELLS; cell++)
        marks[cell + 1] += marks[cell] + MARKS_PER_BUCKET;
    return marks[SPLIT_CELLS + 1] / MARKS_PER_BUCKET + 1;
}

static void fill_buckets(struct half_table *table)
{
    size_t count = share_out_marks(table);
    table->buckets = array_new(count, sizeof *table->buckets);
    memset(table->buckets, 0, count * sizeof *table->buckets);
    /* Backwards, so that each bucket has the halves of fewest copies first. */
    for (size_t id = table->count; id > 0; id--) {
        if (id > PREFETCH_DISTANCE)
            __builtin_prefetch(
                half_table_bucket(table, table->halves[id - PREFETCH_DISTANCE].load.size));
        struct half *half = &table->halves[id - 1];
        uint64_t mark = half_table_mark(table, half->load.size);
        struct bucket *bucket = &table->buckets[mark / MARKS_PER_BUCKET];
        half->next = bucket->first;
        bucket->first = (uint32_t)id;
        bucket->marks |= 1U << mark % MARKS_PER_BUCKET;
        if (half->load.value > bucket[1].best_before)
            bucket[1].best_before = half->load.value;
    }
    for (struct bucket *bucket = table->buckets + 1; bucket < table->buckets + count; bucket++)
        if (bucket[-1].best_before > bucket->best_before)
            bucket->best_before = bucket[-1].best_before;
}

/* Lists the promising second halves of these items, which go by size. Where there are more than
 * `most`, it lowers the cutoffs. If the meter stops it, the table must not be used. */
static void half_table_init(struct half_table *table, const struct load *items, struct split *split,
                            size_t most, uint64_t needed, struct meter *meter)
{
    *table = (struct half_table){.halves = array_new(most, sizeof *table->halves)};
    while (!list_halves(table, items, split, most, needed, meter))
        for (size_t item = 0; item < split->count; item++)
            split->cutoffs[item] =
                (uint8_t)(split->cutoffs[item] * (CUTOFF_PARTS - 1) / CUTOFF_PARTS);
    if (!meter_stopped(meter))
        fill_buckets(table);
}

/* A first half, which goes on with one of the items from `next` to `last`. */
struct frame {
    struct load load;
    uint32_t next, last;
};

/* A walk through the first halves, depth first and one copy at a time. */
struct walk {
    struct frame *path;
    size_t depth;
    uint64_t needed; /* stays the same throughout a batch */
    size_t steps;    /* within the batch */
};

struct meeting {
    const struct shortlist *list;
    struct split split;
    struct scale sizes, values;
    struct load *items; /* in the order of the list's by_size */
    uint32_t first_beyond_cutoff[SPLIT_CELLS +
                                 1]; /* the first item that a first half may add, by its room */
    struct half_table table;
    uint64_t needed; /* to beat the solution */
    /* A batch keeps only the loads of its first halves. `replay` waits at the start of the batch,
     * and follows `walk` only to tell the items of one. */
    struct walk walk, replay;
};

static bool applies(const struct shortlist *list)
{
    return shortlist_share(list, list->by_size[0]) * MOST_COPIES > 2;
}

/* A list of only so many of the items, evenly spread by size. It shares all with `list` except
 * by_size, which the caller frees. */
static struct shortlist sample_of(const struct shortlist *list, size_t count)
{
    struct shortlist sample = *list;
    sample.count = count;
    sample.by_size = memory_new(count, sizeof(struct candidate *));
    for (size_t place = 0; place < count; place++)
        sample.by_size[place] = list->by_size[place * list->count / count];
    return sample;
}

/* If all items are equally dense, an exact fill is optimal. Gives how many items a sample needs to
 * make one likely. */
static size_t enough_items(const struct shortlist *list)
{
    size_t too_few = 0, enough = list->count;
    if (list->lossless < list->count)
        return enough;
    for (size_t count = enough; count > too_few; count = (too_few + enough) / 2) {
        struct shortlist sample = sample_of(list, count);
        if (split_exact_fills(&sample) < ENOUGH_FILLS)
            too_few = count;
        else
            enough = count;
        free(sample.by_size);
    }
    return enough;
}

static double estimate(const struct shortlist *list)
{
    if (!applies(list))
        return INFINITY;
    struct shortlist sample = sample_of(list, enough_items(list));
    struct split split;
    split_init(&split, &sample, MOST_SECOND_HALVES);
    double work = split.work;
    split_clear(&split);
    free(sample.by_size);
    return work;
}

static void round_items(struct meeting *meeting)
{
    const struct shortlist *list = meeting->list;
    mpq_inv(meeting->sizes.factor, instance_capacity(list->job->instance));
    mpq_mul_2exp(meeting->sizes.factor, meeting->sizes.factor, CAPACITY_BITS);
    mpq_div(meeting->values.factor, meeting->sizes.factor, list->by_loss[0]->density);
    for (size_t place = 0; place < list->count; place++)
        meeting->items[place] =
            (struct load){scale_word(&meeting->sizes, list->by_size[place]->size, ROUND_DOWN),
                          scale_word(&meeting->values, list->by_size[place]->value, ROUND_UP)};
}

/* Sets the rounded value that a better packing has. It gains at least the next multiple of the unit
 * of value, and asking for that keeps ties from being added up. */
static void update_needed(struct meeting *meeting)
{
    const struct shortlist *list = meeting->list;
    RATIONALS(gain);
    mpq_set(gain, list->job->solution->optimum);
    meeting->needed = scale_word(&meeting->values, gain, ROUND_DOWN) + 1;
    if (mpq_sgn(list->value_unit) > 0) {
        number_copies(mpq_numref(gain), list->job->solution->optimum, list->value_unit);
        mpz_add_ui(mpq_numref(gain), mpq_numref(gain), 1);
        mpz_set_ui(mpq_denref(gain), 1);
        mpq_mul(gain, gain, list->value_unit);
        meeting->needed = scale_word(&meeting->values, gain, ROUND_UP);
    }
}

/* Moves on to the next first half, which is then on top of the path. False after the last. */
static inline bool step(const struct meeting *meeting, struct walk *walk)
{
    for (struct frame *frame = &walk->path[walk->depth];;) {
        uint32_t item = frame->next++;
        if (item > frame->last || frame->load.size + meeting->items[item].size > FULL_LOAD) {
            if (frame == walk->path)
                return false;
            frame--;
            continue;
        }
        struct load load = load_with(frame->load, meeting->items[item]);
        if (load_promising(load, walk->needed)) {
            uint32_t next = meeting->first_beyond_cutoff[(FULL_LOAD - load.size) >> CELL_BITS];
            frame++;
            *frame = (struct frame){load, next, item};
            walk->depth = (size_t)(frame - walk->path);
            walk->steps++;
            return true;
        }
    }
}

static void offer(struct meeting *meeting, size_t steps, const struct half *half)
{
    const struct shortlist *list = meeting->list;
    while (meeting->replay.steps < steps)
        step(meeting, &meeting->replay);
    struct packing packing = {0};
    for (size_t depth = 1; depth <= meeting->replay.depth; depth++)
        packing_add_ui(&packing, list->by_size[meeting->replay.path[depth].last]->index, 1);
    for (; half != meeting->table.halves; half = &meeting->table.halves[half->parent])
        packing_add_ui(&packing, list->by_size[half->item]->index, 1);
    meter_charge_work(&list->job->meter, WORK_OF_OFFER);
    job_offer(list->job, &packing);
    update_needed(meeting);
}

/* Tries each second half that might do, from the room's own bucket downwards. */
static void complete(struct meeting *meeting, struct load first, size_t steps)
{
    const struct half_table *table = &meeting->table;
    struct meter *meter = &meeting->list->job->meter;
    for (const struct bucket *bucket = half_table_bucket(table, FULL_LOAD - first.size);;
         bucket--) {
        for (uint32_t id = bucket->first; id > 0 && meter_spend_work(meter, WORK_OF_SECOND_HALF);) {
            const struct half *half = &table->halves[id - 1];
            struct load both = load_with(first, half->load);
            if (both.size <= FULL_LOAD && both.value >= meeting->needed)
                offer(meeting, steps, half);
            id = half->next;
        }
        if (bucket == table->buckets || first.value + bucket->best_before < meeting->needed ||
            !meter_spend_work(meter, 1))
            return;
    }
}

/* False if this batch was the last. */
static bool try_batch(struct meeting *meeting)
{
    struct walk *walk = &meeting->walk;
    walk->steps = 0;
    walk->needed = meeting->needed;
    memcpy(meeting->replay.path, walk->path, (walk->depth + 1) * sizeof *walk->path);
    meeting->replay = (struct walk){meeting->replay.path, walk->depth, .needed = walk->needed};
    struct load batch[BATCH];
    size_t count = 0;
    for (; count < BATCH && step(meeting, walk); count++) {
        batch[count] = walk->path[walk->depth].load;
        __builtin_prefetch(half_table_bucket(&meeting->table, FULL_LOAD - batch[count].size));
    }
    for (size_t i = 0; i < count; i++)
        if (half_table_may_complete(&meeting->table, batch[i], meeting->needed))
            complete(meeting, batch[i], i + 1);
    meter_spend_work(&meeting->list->job->meter, count * WORK_OF_FIRST_HALF + walk->depth);
    return count == BATCH;
}

static void try_first_halves(struct meeting *meeting)
{
    struct solver_job *job = meeting->list->job;
    uint32_t count = (uint32_t)meeting->list->count, item = 0;
    for (uint32_t cell = SPLIT_CELLS + 1; cell-- > 0;) {
        while (item < count && meeting->split.cutoffs[item] > cell)
            item++;
        meeting->first_beyond_cutoff[cell] = item;
    }
    meeting->walk.path[0] =
        (struct frame){.next = meeting->first_beyond_cutoff[SPLIT_CELLS], .last = count - 1};
    complete(meeting, (struct load){0}, 0);
    for (bool more = true; more && !job_over(job);)
        more = try_batch(meeting);
}

static void meet(struct meeting *meeting)
{
    const struct shortlist *list = meeting->list;
    struct meter *meter = &list->job->meter;
    size_t most = (size_t)(meeting->split.second_halves * 9 / 8) + SPARE_HALVES;
    size_t frames = (size_t)(1 / shortlist_share(list, list->by_size[0])) + 2;
    if (!meter_afford_memory(meter, most * (sizeof(struct half) + sizeof(struct bucket))))
        return;
    meeting->items = memory_new(list->count, sizeof *meeting->items);
    meeting->walk.path = memory_new(2 * frames, sizeof(struct frame));
    meeting->replay.path = meeting->walk.path + frames;
    round_items(meeting);
    update_needed(meeting);
    half_table_init(&meeting->table, meeting->items, &meeting->split, most, meeting->needed, meter);
    if (!meter_stopped(meter))
        try_first_halves(meeting);
    free(meeting->table.buckets);
    free(meeting->table.halves);
    free(meeting->walk.path);
    free(meeting->items);
}

/* False if there are too many packings to try. */
static bool try_all_packings(const struct shortlist *list)
{
    struct meeting meeting = {.list = list};
    size_t held = list->job->meter.bytes;
    scale_init(&meeting.sizes);
    scale_init(&meeting.values);
    split_init(&meeting.split, list, MOST_SECOND_HALVES);
    bool countable = isfinite(meeting.split.work);
    if (countable)
        meet(&meeting);
    split_clear(&meeting.split);
    scale_clear(&meeting.values);
    scale_clear(&meeting.sizes);
    meter_release_memory(&list->job->meter, held);
    return countable;
}

static void run(const struct shortlist *list)
{
    struct solver_job *job = list->job;
    if (!applies(list))
        return;
    for (size_t count = enough_items(list); count < list->count && !job_over(job);
         count += count / 8 + 1) {
        struct shortlist sample = sample_of(list, count);
        try_all_packings(&sample);
        free(sample.by_size);
    }
    if (!job_over(job) && try_all_packings(list) && !job_over(job))
        job_prove(job);
}

const struct method halves_method = {estimate, run};
