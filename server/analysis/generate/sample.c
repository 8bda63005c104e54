/* The formulas are those in Becker, "The Unbounded Knapsack Problem: a critical review" (2017), and
 * Poirriez, Yanev and Andonov, "A hybrid algorithm for the unbounded knapsack problem" (2009). */
#include "server/analysis/generate/sample.h"

#include "common/base/memory.h"
#include "common/base/random.h"

#include <string.h>

enum {
    FEW_ITEMS = 10,
    MANY_ITEMS = 1000,
    UNIFORM_GRID = 1000000,
    CORRELATION_OFFSET = 5,
    BREQ_CAPACITY_PER_ITEM = 128,
    BREQ_TOP_DENSITY = 16,
    /* With a smaller unit, the constants in the formulas would outweigh the random parts. */
    LEAST_UNIT = 1000,
};

struct drawn_item {
    uint64_t size, value;
};

struct draw {
    struct random random;
    struct drawn_item *items;
    size_t count;
    uint64_t unit; /* the ranges are multiples of it, and it grows with the count */
    uint64_t capacity;
    uint64_t denominator; /* of all sizes and values */
};

static uint64_t between(struct draw *draw, uint64_t low, uint64_t high)
{
    return random_between(&draw->random, low, high);
}

static uint64_t between_units(struct draw *draw, uint64_t low, uint64_t high)
{
    return between(draw, low * draw->unit, high * draw->unit);
}

static int compare_words(const void *left, const void *right)
{
    uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

/* A different number for each item, in rising order. Those that come twice are drawn again. */
static uint64_t *distinct_new(struct draw *draw, uint64_t low, uint64_t high)
{
    uint64_t *words = memory_new(draw->count, sizeof *words);
    for (size_t kept = 0; kept < draw->count;) {
        for (size_t i = kept; i < draw->count; i++)
            words[i] = between(draw, low, high);
        qsort(words, draw->count, sizeof *words, compare_words);
        kept = 1;
        for (size_t i = 1; i < draw->count; i++)
            if (words[i] != words[kept - 1])
                words[kept++] = words[i];
    }
    return words;
}

static void distinct_sizes(struct draw *draw, uint64_t low, uint64_t high)
{
    uint64_t *sizes = distinct_new(draw, low, high);
    for (size_t i = 0; i < draw->count; i++)
        draw->items[i].size = sizes[i];
    free(sizes);
}

static void uniform_simple(struct draw *draw)
{
    draw->capacity = 1;
    draw->denominator = UNIFORM_GRID;
    for (size_t i = 0; i < draw->count; i++)
        draw->items[i].size = draw->items[i].value = between(draw, 1, UNIFORM_GRID);
}

static void uniform_general(struct draw *draw)
{
    uniform_simple(draw);
    for (size_t i = 0; i < draw->count; i++)
        draw->items[i].value = between(draw, 1, UNIFORM_GRID);
}

/* Each size is a little above 1/k, so its own copies leave 12% of the room or more. A good packing
 * mixes several items, and advice must name each of them. */
static void few_large(struct draw *draw)
{
    draw->capacity = 1;
    draw->denominator = UNIFORM_GRID;
    for (size_t i = 0; i < draw->count; i++) {
        uint64_t part = UNIFORM_GRID / between(draw, 2, 5);
        draw->items[i].size = draw->items[i].value = part + between(draw, 1, part / 10);
    }
}

static void independent_sizes(struct draw *draw, uint64_t least_units)
{
    draw->capacity = between_units(draw, 500, 1000);
    for (size_t i = 0; i < draw->count; i++)
        draw->items[i].size = between_units(draw, least_units, 100);
}

static void uncorrelated(struct draw *draw)
{
    independent_sizes(draw, 1);
    for (size_t i = 0; i < draw->count; i++)
        draw->items[i].value = between(draw, 1, 100 * draw->unit);
}

static void weakly_correlated(struct draw *draw)
{
    independent_sizes(draw, 1);
    uint64_t spread = 10 * draw->unit;
    for (size_t i = 0; i < draw->count; i++) {
        uint64_t size = draw->items[i].size;
        draw->items[i].value = between(draw, size > spread ? size - spread : 1, size + spread);
    }
}

static void subset_sum(struct draw *draw)
{
    independent_sizes(draw, 5);
    for (size_t i = 0; i < draw->count; i++)
        draw->items[i].value = draw->items[i].size;
}

/* Only the capacity is random. */
static void consecutive_sizes(struct draw *draw, uint64_t first_size, uint64_t first_value)
{
    draw->capacity = between_units(draw, 200, 1000);
    for (size_t i = 0; i < draw->count; i++)
        draw->items[i] = (struct drawn_item){first_size + i, first_value + i};
}

static void strongly_correlated(struct draw *draw)
{
    consecutive_sizes(draw, 5 * draw->unit, 5 * draw->unit + CORRELATION_OFFSET);
}

static void inverse_strongly_correlated(struct draw *draw)
{
    consecutive_sizes(draw, 5 * draw->unit, 5 * draw->unit - CORRELATION_OFFSET);
}

/* No item is worth more than the copies of the smallest that fit in its place, plus the room that
 * they leave: the values lie under a saw's teeth. */
static void saw(struct draw *draw)
{
    uint64_t least = draw->unit;
    draw->capacity = between_units(draw, 11, 101);
    distinct_sizes(draw, 0, 10 * (least - 1) - 1);
    struct drawn_item *items = draw->items;
    items[0] = (struct drawn_item){least, least + between(draw, 1, CORRELATION_OFFSET)};
    for (size_t i = 1; i < draw->count; i++) {
        /* What was drawn is a rank among the sizes that the smallest does not divide. */
        uint64_t copies = 1 + items[i].size / (least - 1), rest = 1 + items[i].size % (least - 1);
        uint64_t tooth = copies * items[0].value, previous = items[i - 1].value;
        items[i].size = copies * least + rest;
        items[i].value = between(draw, previous > tooth ? previous : tooth, tooth + rest);
    }
}

static void postponed_periodicity(struct draw *draw)
{
    draw->capacity = between_units(draw, 51, 100);
    distinct_sizes(draw, draw->unit, 51 * draw->unit);
    struct drawn_item *items = draw->items;
    items[0].value = items[0].size + between(draw, 1, 500);
    for (size_t i = 1; i < draw->count; i++)
        items[i].value = items[i - 1].value + between(draw, 1, 125);
}

/* Each item is denser than the one before by 1/100 and a little. */
static void no_collective_dominance(struct draw *draw)
{
    draw->capacity = between_units(draw, 21, 2000);
    distinct_sizes(draw, draw->unit, 21 * draw->unit);
    struct drawn_item *items = draw->items;
    items[0].value = draw->unit + between(draw, 0, 49);
    for (size_t i = 1; i < draw->count; i++) {
        __uint128_t above = (__uint128_t)items[i - 1].value * 100 + items[i - 1].size;
        uint64_t below = items[i - 1].size * 100;
        items[i].value = (uint64_t)(above * items[i].size / below) + between(draw, 1, 10);
    }
}

/* The bottom right quadrant of an ellipse, in Becker's "128-16 standard". */
static void breq(struct draw *draw)
{
    draw->capacity = BREQ_CAPACITY_PER_ITEM * draw->count;
    distinct_sizes(draw, 1, draw->capacity);
    uint64_t top = BREQ_TOP_DENSITY * draw->capacity;
    mpz_t depth;
    mpz_init(depth);
    for (size_t i = 0; i < draw->count; i++) {
        uint64_t across = BREQ_TOP_DENSITY * draw->items[i].size;
        mpz_set_ui(depth, top - across);
        mpz_mul_ui(depth, depth, top + across);
        mpz_sqrt(depth, depth);
        draw->items[i].value = top - mpz_get_ui(depth);
    }
    mpz_clear(depth);
}

/* Sizes and values are drawn apart and paired by rank: a larger item is always worth more. */
static void realistic_random(struct draw *draw)
{
    uint64_t least = 64 * draw->unit, most = 1024 * draw->unit;
    draw->capacity = 2 * most + between(draw, 0, least);
    distinct_sizes(draw, least, most);
    uint64_t *values = distinct_new(draw, least, most);
    for (size_t i = 0; i < draw->count; i++)
        draw->items[i].value = values[i];
    free(values);
}

const struct distribution distributions[] = {
    {"uniform-simple", uniform_simple, MANY_ITEMS},
    {"uniform-general", uniform_general, MANY_ITEMS},
    {"few-large", few_large, FEW_ITEMS},
    {"uncorrelated", uncorrelated, MANY_ITEMS},
    {"subset-sum", subset_sum, MANY_ITEMS},
    {"strongly-correlated", strongly_correlated, MANY_ITEMS},
    {"inverse-strongly-correlated", inverse_strongly_correlated, MANY_ITEMS},
    {"weakly-correlated", weakly_correlated, MANY_ITEMS},
    {"saw", saw, MANY_ITEMS},
    {"postponed-periodicity", postponed_periodicity, MANY_ITEMS},
    {"no-collective-dominance", no_collective_dominance, MANY_ITEMS},
    {"breq", breq, MANY_ITEMS},
    {"realistic-random", realistic_random, MANY_ITEMS},
    {0},
};

const struct distribution *distribution_find(const char *name)
{
    for (const struct distribution *entry = distributions; entry->name; entry++)
        if (strcmp(entry->name, name) == 0)
            return entry;
    return NULL;
}

/* ---- From a draw to an instance ---- */

bool order_parse(enum order *order, const char *name, struct error *error)
{
    static const char *const names[] = {
        [ORDER_RANDOM] = "random", [ORDER_RISING] = "rising", [ORDER_FALLING] = "falling"};
    for (*order = 0; *order < COUNT_OF(names); ++*order)
        if (strcmp(name, names[*order]) == 0)
            return true;
    return error_set(error, ERROR_INPUT, "unknown order '%s'; choose random, rising or falling",
                     excerpt(name, strlen(name)).text);
}

/* Only equal items tie, so the result does not depend on the C library's qsort. */
static int compare_items(const void *left, const void *right)
{
    const struct drawn_item *a = left, *b = right;
    if (a->size != b->size)
        return a->size < b->size ? -1 : 1;
    return (a->value > b->value) - (a->value < b->value);
}

static void shuffle(struct draw *draw)
{
    for (size_t last = draw->count - 1; last > 0; last--) {
        size_t chosen = random_between(&draw->random, 0, last);
        struct drawn_item item = draw->items[chosen];
        draw->items[chosen] = draw->items[last];
        draw->items[last] = item;
    }
}

static bool transfer(const struct draw *draw, bool backwards, struct instance *instance,
                     struct error *error)
{
    mpq_t capacity;
    struct quantity size, value;
    mpq_init(capacity);
    quantity_init(&size);
    quantity_init(&value);
    mpq_set_ui(capacity, draw->capacity, 1);
    instance_set_capacity(instance, capacity);
    bool ok = true;
    for (size_t i = 0; ok && i < draw->count; i++) {
        struct drawn_item item = draw->items[backwards ? draw->count - 1 - i : i];
        quantity_set_words(&size, item.size, draw->denominator);
        quantity_set_words(&value, item.value, draw->denominator);
        ok = instance_add(instance, &size, &value, error);
    }
    quantity_clear(&size);
    quantity_clear(&value);
    mpq_clear(capacity);
    return ok;
}

struct instance *sample_new(const struct distribution *distribution, size_t n, uint64_t seed,
                            enum order order, struct error *error)
{
    struct draw draw = {
        .random = {seed},
        .items = memory_new(n, sizeof(struct drawn_item)),
        .count = n,
        .unit = n > LEAST_UNIT ? n : LEAST_UNIT,
        .denominator = 1,
    };
    distribution->fill(&draw);
    if (order == ORDER_RANDOM)
        shuffle(&draw);
    else
        qsort(draw.items, n, sizeof *draw.items, compare_items);

    struct instance *instance = instance_new();
    if (!transfer(&draw, order == ORDER_FALLING, instance, error)) {
        instance_free(instance);
        instance = NULL;
    }
    free(draw.items);
    return instance;
}
