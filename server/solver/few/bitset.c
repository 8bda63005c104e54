/* Where all items are equally dense, the best packing is the fullest. The textbook's table then
 * needs one bit for each sum up to the capacity. It is filled block by block, so that it passes
 * through the caches once and not once for each item. */
#include "common/base/least.h"
#include "common/base/memory.h"
#include "common/instance/number.h"
#include "server/solver/array.h"
#include "server/solver/few/method.h"

#include <math.h>
#include <string.h>

enum {
    /* 200 MB. */
    MOST_SUMS = 1600000000,
    BLOCK_WORDS = 128,
    BLOCK_BITS = 64 * BLOCK_WORDS,
    WORK_OF_BLOCK = 16,   /* for each item */
    WORK_OF_STORING = 64, /* a block in fresh memory */
    SAMPLES = 64,
};

struct table {
    const struct shortlist *list;
    uint64_t capacity;
    uint64_t *sizes; /* in the order of the list's by_size */
    uint64_t *bits;  /* one empty block, and then a bit for each sum from 0 on */
};

/* False if the method does not apply. Every size must exceed a block, so that a block depends on
 * earlier blocks alone. Smaller sizes are a case for residues.c. */
static bool table_init(struct table *table, const struct shortlist *list)
{
    if (list->lossless < list->count || mpq_sgn(list->size_unit) == 0)
        return false;
    *table = (struct table){
        list, .capacity = shortlist_word(instance_capacity(list->job->instance), list->size_unit)};
    if (table->capacity == 0 || table->capacity > MOST_SUMS ||
        shortlist_word(list->by_size[0]->size, list->size_unit) <= BLOCK_BITS)
        return false;
    table->sizes = memory_new(list->count, sizeof *table->sizes);
    for (size_t place = 0; place < list->count; place++)
        table->sizes[place] = shortlist_word(list->by_size[place]->size, list->size_unit);
    return true;
}

static void table_clear(struct table *table)
{
    free(table->bits);
    free(table->sizes);
}

static size_t blocks_of(const struct table *table)
{
    return table->capacity / BLOCK_BITS + 1;
}

static bool is_sum_of_two(const uint64_t *sizes, size_t place)
{
    for (size_t low = 0, end = place; low < end;) {
        uint64_t sum = sizes[low] + sizes[end - 1];
        if (sum == sizes[place])
            return true;
        if (sum < sizes[place])
            low++;
        else
            end--;
    }
    return false;
}

/* An item whose size is a sum of smaller ones costs no work. A sample tells how common those are.
 */
static double estimate(const struct shortlist *list)
{
    struct table table;
    if (!table_init(&table, list))
        return INFINITY;
    size_t samples = least(list->count, SAMPLES), needed = 0;
    for (size_t sample = 0; sample < samples; sample++)
        needed += !is_sum_of_two(table.sizes, sample * list->count / samples);
    meter_spend_work(&list->job->meter, samples * list->count / 4);
    double items = (double)(needed * list->count) / (double)samples;
    double work = (double)blocks_of(&table) * (WORK_OF_STORING + WORK_OF_BLOCK * items);
    table_clear(&table);
    return work;
}

static bool has_bit(const uint64_t *words, uint64_t bit)
{
    return words[bit / 64] >> bit % 64 & 1;
}

static bool is_sum(const struct table *table, uint64_t sum)
{
    return has_bit(table->bits, BLOCK_BITS + sum);
}

/* Adds a block's worth of bits, from this one on. */
static void add_bits(uint64_t *restrict block, const uint64_t *restrict words, uint64_t first_bit)
{
    const uint64_t *from = words + first_bit / 64;
    unsigned shift = first_bit % 64;
    for (size_t i = 0; i < BLOCK_WORDS; i++)
        block[i] |= from[i] >> shift | from[i + 1] << 1 << (63 - shift);
}

/* Sets the bit of each sum. An item is used from the block of its size on, unless smaller ones add
 * up to it. False if the meter stops it. */
static bool fill(const struct table *table)
{
    size_t count = table->list->count, next = 0, joined_count = 0;
    uint64_t *joined = memory_new(count, sizeof *joined);
    memset(table->bits, 0, BLOCK_WORDS * sizeof *table->bits);
    bool go_on = true;
    for (uint64_t start = 0; start <= table->capacity && go_on; start += BLOCK_BITS) {
        uint64_t block[BLOCK_WORDS] = {start == 0}, end = start + BLOCK_BITS;
        for (size_t i = 0; i < joined_count; i++)
            add_bits(block, table->bits, end - joined[i]);
        for (; next < count && table->sizes[next] < end; next++) {
            if (has_bit(block, table->sizes[next] - start))
                continue;
            joined[joined_count++] = table->sizes[next];
            add_bits(block, table->bits, end - table->sizes[next]);
        }
        memcpy(&table->bits[end / 64], block, sizeof block);
        go_on = meter_spend_work(&table->list->job->meter,
                                 WORK_OF_STORING + WORK_OF_BLOCK * joined_count);
    }
    free(joined);
    return go_on;
}

/* The most copies that can be taken from a sum so that the rest is still a sum. Any smaller number
 * can be taken too, which allows bisection. */
static uint64_t most_copies(const struct table *table, uint64_t sum, uint64_t size)
{
    uint64_t most = 0, too_many = sum / size + 1;
    while (most + 1 < too_many) {
        uint64_t middle = (most + too_many) / 2;
        if (is_sum(table, sum - middle * size))
            most = middle;
        else
            too_many = middle;
    }
    return most;
}

static void offer_fullest(const struct table *table)
{
    uint64_t sum = table->capacity;
    while (!is_sum(table, sum))
        sum--;
    struct packing packing = {0};
    for (size_t place = table->list->count; place-- > 0;) {
        uint64_t count = most_copies(table, sum, table->sizes[place]);
        sum -= count * table->sizes[place];
        packing_add_ui(&packing, table->list->by_size[place]->index, count);
    }
    job_offer(table->list->job, &packing);
}

static void run(const struct shortlist *list)
{
    struct solver_job *job = list->job;
    struct table table;
    if (!table_init(&table, list))
        return;
    size_t words = (blocks_of(&table) + 1) * BLOCK_WORDS;
    if (meter_afford_memory(&job->meter, (words + 2 * list->count) * sizeof(uint64_t))) {
        table.bits = array_new(words, sizeof *table.bits);
        if (fill(&table)) {
            offer_fullest(&table);
            job_prove(job);
        }
    }
    table_clear(&table);
}

const struct method bitset_method = {estimate, run};
