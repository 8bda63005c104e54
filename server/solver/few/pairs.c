/* Seeks an exact fill by up to four of the densest items, however many copies of each. Random
 * instances seldom have one, but an instance that was built around its optimum may, and no other
 * engine finds it among dozens of items with long sizes.
 *
 * A stack is some copies of one item. The two smaller stacks of such a fill take at most half the
 * capacity, so all such pairs go into a hash table, and each larger pair looks up its room there.
 * Sizes count modulo a prime, which makes their width irrelevant. */
#include "common/base/memory.h"
#include "common/instance/number.h"
#include "server/solver/array.h"
#include "server/solver/few/method.h"

#include <math.h>
#include <string.h>

enum {
    /* This makes some 2 million pairs, which most solves try in vain. */
    MOST_STACKS = 3000,
    WORK_OF_PAIR = 2,
    LEAST_SLOTS_PER_PAIR = 4,
};

static const uint64_t prime = (UINT64_C(1) << 61) - 1;
/* Far more than the rounding errors in shares of the capacity. */
static const double margin = 1e-9;

struct stack {
    double share;
    uint64_t size;
    uint32_t place, copies; /* the item's place in the list's by_loss */
};

/* Places among the stacks. Both are 0 in a free slot of the hash table. */
struct pair {
    uint16_t smaller, larger;
};

struct pairs {
    const struct shortlist *list;
    struct stack *stacks; /* by rising share, from the empty one on */
    uint16_t count;
    struct pair *slots;
    unsigned slot_bits;
};

static double copies_that_fit(const struct shortlist *list, size_t place)
{
    return floor((1 + margin) / shortlist_share(list, list->by_loss[place]));
}

static double count_stacks(const struct shortlist *list)
{
    double count = 0;
    for (size_t place = 0; place < list->lossless && count <= MOST_STACKS; place++)
        count += copies_that_fit(list, place);
    return count;
}

static double estimate(const struct shortlist *list)
{
    double stacks = count_stacks(list);
    if (list->lossless < 2 || stacks > MOST_STACKS || mpq_sgn(list->size_unit) == 0)
        return INFINITY;
    return WORK_OF_PAIR * stacks * stacks / 4;
}

static uint64_t modulo_prime(const struct shortlist *list, mpq_srcptr size)
{
    INTEGERS(units);
    number_copies(units, size, list->size_unit);
    return mpz_fdiv_ui(units, prime);
}

static uint64_t plus(uint64_t a, uint64_t b)
{
    return a + b < prime ? a + b : a + b - prime;
}

static int by_share(const void *left, const void *right)
{
    const struct stack *a = left, *b = right;
    if (a->share != b->share)
        return a->share < b->share ? -1 : 1;
    return (a->place > b->place) - (a->place < b->place);
}

static void list_stacks(struct pairs *pairs)
{
    const struct shortlist *list = pairs->list;
    pairs->stacks = memory_new(MOST_STACKS + 1, sizeof *pairs->stacks);
    pairs->count = 1;
    for (uint32_t place = 0; place < list->lossless; place++) {
        double share = shortlist_share(list, list->by_loss[place]);
        uint64_t size = modulo_prime(list, list->by_loss[place]->size), sum = 0;
        uint32_t most = (uint32_t)copies_that_fit(list, place);
        for (uint32_t copies = 1; copies <= most; copies++) {
            sum = plus(sum, size);
            pairs->stacks[pairs->count++] = (struct stack){copies * share, sum, place, copies};
        }
    }
    qsort(pairs->stacks, pairs->count, sizeof *pairs->stacks, by_share);
}

/* How many stacks, up to `larger` itself, stay below this share together with it. */
static uint16_t partners_below(const struct pairs *pairs, uint16_t larger, double share)
{
    unsigned low = 0, high = larger + 1U;
    while (low < high) {
        unsigned middle = (low + high) / 2;
        if (pairs->stacks[middle].share + pairs->stacks[larger].share < share)
            low = middle + 1;
        else
            high = middle;
    }
    return (uint16_t)low;
}

static uint64_t size_of(const struct pairs *pairs, struct pair pair)
{
    return plus(pairs->stacks[pair.smaller].size, pairs->stacks[pair.larger].size);
}

/* The slot that has a pair of this size, or else a free one. */
static struct pair *slot_for(const struct pairs *pairs, uint64_t size)
{
    const uint64_t golden = 0x9e3779b97f4a7c15;
    size_t slot = size * golden >> (64 - pairs->slot_bits);
    while (pairs->slots[slot].larger > 0 && size_of(pairs, pairs->slots[slot]) != size)
        slot = (slot + 1) & (((size_t)1 << pairs->slot_bits) - 1);
    return &pairs->slots[slot];
}

/* False if the meter stopped it. */
static bool store_small_pairs(struct pairs *pairs)
{
    struct meter *meter = &pairs->list->job->meter;
    size_t count = 0;
    for (uint16_t larger = 1; larger < pairs->count; larger++)
        count += partners_below(pairs, larger, 0.5 + margin);
    while ((size_t)1 << pairs->slot_bits < LEAST_SLOTS_PER_PAIR * (count + 1))
        pairs->slot_bits++;
    size_t bytes = sizeof *pairs->slots << pairs->slot_bits;
    if (!meter_afford_memory(meter, bytes))
        return false;
    pairs->slots = memset(array_new(bytes, 1), 0, bytes);
    for (uint16_t larger = 1; larger < pairs->count; larger++) {
        uint16_t end = partners_below(pairs, larger, 0.5 + margin);
        for (struct pair pair = {0, larger}; pair.smaller < end; pair.smaller++)
            *slot_for(pairs, size_of(pairs, pair)) = pair;
    }
    return meter_spend_work(meter, WORK_OF_PAIR * count);
}

static void offer(const struct pairs *pairs, struct pair first, struct pair second)
{
    const uint16_t chosen[] = {first.smaller, first.larger, second.smaller, second.larger};
    struct packing packing = {0};
    for (size_t i = 0; i < COUNT_OF(chosen); i++) {
        const struct stack *stack = &pairs->stacks[chosen[i]];
        packing_add_ui(&packing, pairs->list->by_loss[stack->place]->index, stack->copies);
    }
    meter_charge_work(&pairs->list->job->meter, WORK_OF_OFFER);
    job_offer(pairs->list->job, &packing);
}

static void complete_large_pairs(const struct pairs *pairs)
{
    struct solver_job *job = pairs->list->job;
    uint64_t capacity = modulo_prime(pairs->list, instance_capacity(job->instance));
    for (uint16_t larger = 1; larger < pairs->count && !job_over(job); larger++) {
        uint16_t start = partners_below(pairs, larger, 0.5 - margin);
        uint16_t end = partners_below(pairs, larger, 1 + margin);
        for (struct pair pair = {start, larger}; pair.smaller < end; pair.smaller++) {
            uint64_t room = plus(capacity, prime - size_of(pairs, pair));
            struct pair mate = *slot_for(pairs, room);
            if (size_of(pairs, mate) == room)
                offer(pairs, pair, mate);
        }
        meter_spend_work(&job->meter, WORK_OF_PAIR * (uint64_t)(end - start));
    }
}

static void run(const struct shortlist *list)
{
    if (isinf(estimate(list)))
        return;
    struct pairs pairs = {.list = list};
    list_stacks(&pairs);
    if (store_small_pairs(&pairs))
        complete_large_pairs(&pairs);
    free(pairs.slots);
    free(pairs.stacks);
}

const struct method pairs_method = {estimate, run};
