/* The greedy packing takes items by falling density until one does not fit. From there, the dynamic
 * program takes in one item after another, in both directions. A state is a change to the greedy
 * packing, which flips some of those items: it puts them in or takes them out. It holds only the
 * difference in size and value, so its denominators come from the flipped items alone.
 *
 * Once few items are left, each set of them is paired with the best state that it fits. Where the
 * states outgrow their memory, half of them wait until the others are done, which at worst is
 * branch and bound. If even the waiting states take too much, the solve stops for memory. */
#include "server/solver/zero_one/rationals.h"

#include "common/base/memory.h"
#include "server/solver/effort.h"
#include "server/solver/sort.h"

#include <math.h>

enum {
    /* This engine may take this many bytes for each state that the one on words may have. */
    BYTES_PER_STATE = 64,
    /* And this many more for waiting states, once it works on a single state at a time. */
    BYTES_IN_DEPTH = 32 << 20,
    OPERATIONS_PER_STATE = 4,
    OPERATIONS_PER_SET = 12,
    /* Where the states have no room to double, they are paired with up to this many sets each. */
    MOST_SETS_PER_STATE = 256,
};

/* The rows that a state has flipped, the last first. States share their earlier links, so a step
 * adds one link to a state however many it has. NULL is the empty chain. */
struct chain {
    struct chain *before;
    uint32_t row, holders;
};

static struct chain *chain_hold(struct chain *chain)
{
    if (chain)
        chain->holders++;
    return chain;
}

/* Takes over the caller's hold on `before`. `links` counts those of all chains. */
static struct chain *chain_extend(struct chain *before, size_t row, size_t *links)
{
    struct chain *chain = memory_resize(NULL, 1, sizeof *chain);
    *chain = (struct chain){before, (uint32_t)row, 1};
    ++*links;
    return chain;
}

static void chain_release(struct chain *chain, size_t *links)
{
    while (chain && --chain->holders == 0) {
        struct chain *before = chain->before;
        free(chain);
        --*links;
        chain = before;
    }
}

struct change {
    mpq_t size, value;
    struct chain *flipped;
};

/* States by rising size and value. The items from `low` to before `high` have been taken in. */
struct changes {
    struct change *list;
    size_t count, bytes;
    size_t low, high;
};

struct rational_dp {
    struct solver_job *job;
    struct candidates open; /* in order of falling density */
    size_t fitting;         /* how many of them the greedy packing has */
    bool *packed;           /* the greedy packing, by row */
    mpq_t room, gain;
    struct changes *waiting;
    size_t waiting_count, waiting_allocated, waiting_bytes, afforded, links;
    /* The bound for states that fit, and that for overfull ones. A change of size s and value v
     * might lead to a better packing if v - s * density > floor. */
    struct {
        mpq_srcptr density; /* NULL if none can */
        mpq_t floor;
    } sides[2];
    mpq_t lead;          /* of the best packing over the greedy one */
    struct chain *found; /* that packing, until it is offered */
    uint64_t next_offer; /* in work */
    mpq_t zero, scratch;
};

static const struct candidate *item_at(const struct rational_dp *dp, size_t place)
{
    return dp->open.order[place];
}

static bool denser(const void *left, const void *right)
{
    const struct candidate *a = left, *b = right;
    return mpq_cmp(a->density, b->density) > 0;
}

/* Whether the next item to take in is the one at `high`. The two directions alternate. */
static bool puts_in_next(const struct rational_dp *dp, size_t low, size_t high)
{
    return high < dp->open.count && (low == 0 || high - dp->fitting <= dp->fitting - low);
}

/* Offers the packing that was found. That takes time for every row, and every step may find a
 * better one. So the next offer waits until the steps have done as much work. */
static void offer(struct rational_dp *dp)
{
    struct solver_job *job = dp->job;
    size_t rows = instance_count(job->instance);
    uint64_t start = job->meter.work;
    bool *packed = memcpy(memory_resize(NULL, rows, sizeof *packed), dp->packed, rows);
    for (const struct chain *link = dp->found; link; link = link->before)
        packed[link->row] = !packed[link->row];
    struct packing packing = packing_of_marked(packed, NULL, rows);
    job_offer(job, &packing);
    mpq_sub(dp->lead, job->solution->optimum, dp->gain);
    free(packed);
    chain_release(dp->found, &dp->links);
    dp->found = NULL;
    meter_charge_work(&job->meter, rows);
    dp->next_offer = job->meter.work + (job->meter.work - start);
}

static void offer_when_paid_for(struct rational_dp *dp)
{
    if (dp->found && dp->job->meter.work >= dp->next_offer)
        offer(dp);
}

/* Offers the greedy packing, with the items after the break item that still fit. */
static void offer_filled(struct rational_dp *dp)
{
    mpq_t room;
    mpq_init(room);
    mpq_set(room, dp->room);
    for (size_t place = dp->fitting; place < dp->open.count; place++) {
        const struct candidate *item = item_at(dp, place);
        if (!meter_spend_work(&dp->job->meter, effort(room, item->size)))
            break;
        if (mpq_cmp(item->size, room) <= 0) {
            mpq_sub(room, room, item->size);
            dp->found = chain_extend(dp->found, item->index - 1, &dp->links);
        }
    }
    mpq_clear(room);
    offer(dp);
}

/* Packs greedily, and bounds the optimum. False if no better packing exists, or the meter stops it.
 */
static bool pack_greedily(struct rational_dp *dp)
{
    struct solver_job *job = dp->job;
    struct packing settled = packing_of_marked(dp->packed, NULL, instance_count(job->instance));
    job_total(job, dp->room, &settled, instance_sizes(job->instance));
    job_total(job, dp->gain, &settled, instance_values(job->instance));
    packing_clear(&settled);
    mpq_sub(dp->room, instance_capacity(job->instance), dp->room);
    for (; dp->fitting < dp->open.count; dp->fitting++) {
        const struct candidate *item = item_at(dp, dp->fitting);
        if (!meter_spend_work(&job->meter, effort(dp->room, dp->gain)))
            return false;
        if (mpq_cmp(item->size, dp->room) > 0) {
            mpq_mul(dp->scratch, dp->room, item->density);
            break;
        }
        mpq_sub(dp->room, dp->room, item->size);
        mpq_add(dp->gain, dp->gain, item->value);
        dp->packed[item->index - 1] = true;
    }
    if (mpq_sgn(dp->room) < 0)
        return false;
    mpq_add(dp->scratch, dp->scratch, dp->gain);
    job_bound(job, dp->scratch);
    offer_filled(dp);
    return true;
}

/* The items not yet taken in can fill room at no more than the density of the one at `high`, and
 * take out an excess at no less than that of the one before `low`. */
static void set_sides(struct rational_dp *dp, size_t low, size_t high)
{
    dp->sides[0].density = high < dp->open.count ? item_at(dp, high)->density : dp->zero;
    dp->sides[1].density = low > 0 ? item_at(dp, low - 1)->density : NULL;
    for (size_t side = 0; side < 2 && dp->sides[side].density; side++) {
        mpq_mul(dp->scratch, dp->room, dp->sides[side].density);
        mpq_sub(dp->sides[side].floor, dp->lead, dp->scratch);
    }
    meter_spend_work(&dp->job->meter, 2 * effort(dp->room, dp->lead));
}

static void change_clear(struct rational_dp *dp, struct change *change)
{
    mpq_clears(change->size, change->value, NULL);
    chain_release(change->flipped, &dp->links);
}

static void changes_clear(struct rational_dp *dp, struct changes *changes)
{
    for (size_t i = 0; i < changes->count; i++)
        change_clear(dp, &changes->list[i]);
    free(changes->list);
}

static size_t change_bytes(const struct change *change)
{
    return sizeof *change + bytes_of(change->size) + bytes_of(change->value);
}

static bool promising(struct rational_dp *dp, const struct change *change)
{
    size_t side = mpq_cmp(change->size, dp->room) > 0;
    if (!dp->sides[side].density)
        return false;
    mpq_mul(dp->scratch, change->size, dp->sides[side].density);
    mpq_sub(dp->scratch, change->value, dp->scratch);
    return mpq_cmp(dp->scratch, dp->sides[side].floor) > 0;
}

static struct changes flip_all(struct rational_dp *dp, const struct changes *changes)
{
    bool in = puts_in_next(dp, changes->low, changes->high);
    struct changes flipped = {memory_new(changes->count, sizeof *flipped.list),
                              .low = changes->low - !in, .high = changes->high + in};
    const struct candidate *item = item_at(dp, in ? changes->high : flipped.low);
    void (*apply)(mpq_ptr, mpq_srcptr, mpq_srcptr) = in ? mpq_add : mpq_sub;
    while (flipped.count < changes->count && !meter_stopped(&dp->job->meter)) {
        const struct change *from = &changes->list[flipped.count];
        struct change *change = &flipped.list[flipped.count++];
        mpq_inits(change->size, change->value, NULL);
        apply(change->size, from->size, item->size);
        apply(change->value, from->value, item->value);
        change->flipped = chain_extend(chain_hold(from->flipped), item->index - 1, &dp->links);
        meter_spend_work(&dp->job->meter,
                         OPERATIONS_PER_STATE * effort(change->size, change->value));
    }
    return flipped;
}

static bool comes_first(const struct change *a, const struct change *b)
{
    int order = mpq_cmp(a->size, b->size);
    return order < 0 || (order == 0 && mpq_cmp(a->value, b->value) >= 0);
}

static void note_better(struct rational_dp *dp, const struct change *change, mpq_srcptr lead)
{
    mpq_set(dp->lead, lead);
    chain_release(dp->found, &dp->links);
    dp->found = chain_hold(change->flipped);
}

/* Takes in the next item. */
static void advance(struct rational_dp *dp, struct changes *changes)
{
    struct changes flipped = flip_all(dp, changes);
    size_t total = changes->count + flipped.count, fitting = 0;
    struct changes merged = {memory_new(total, sizeof *merged.list), .low = flipped.low,
                             .high = flipped.high};
    set_sides(dp, merged.low, merged.high);
    for (size_t i = 0, j = 0; i + j < total;) {
        bool kept = j == flipped.count ||
                    (i < changes->count && comes_first(&changes->list[i], &flipped.list[j]));
        struct change *next = kept ? &changes->list[i++] : &flipped.list[j++];
        if (meter_spend_work(&dp->job->meter, 2 * effort(next->size, next->value)) &&
            (merged.count == 0 || mpq_cmp(next->value, merged.list[merged.count - 1].value) > 0) &&
            promising(dp, next)) {
            merged.list[merged.count++] = *next;
            merged.bytes += change_bytes(next);
            fitting += mpq_cmp(next->size, dp->room) <= 0;
        } else {
            change_clear(dp, next);
        }
    }
    free(flipped.list);
    free(changes->list);
    *changes = merged;
    if (fitting > 0 && mpq_cmp(merged.list[fitting - 1].value, dp->lead) > 0)
        note_better(dp, &merged.list[fitting - 1], merged.list[fitting - 1].value);
}

/* Some items that have not been taken in: the one at `place`, and the rest, which come after. */
struct set {
    const struct set *rest;
    size_t place;
    mpq_t room, value; /* once they are flipped */
};

/* Completes the set with the best state that fits. */
static void pair(struct rational_dp *dp, const struct changes *changes, const struct set *set)
{
    size_t fitting = 0;
    for (size_t end = changes->count; fitting < end;) {
        size_t middle = fitting + (end - fitting) / 2;
        if (mpq_cmp(changes->list[middle].size, set->room) <= 0)
            fitting = middle + 1;
        else
            end = middle;
    }
    if (fitting == 0)
        return;
    mpq_add(dp->scratch, changes->list[fitting - 1].value, set->value);
    if (mpq_cmp(dp->scratch, dp->lead) <= 0)
        return;
    note_better(dp, &changes->list[fitting - 1], dp->scratch);
    for (; set->rest; set = set->rest)
        dp->found = chain_extend(dp->found, item_at(dp, set->place)->index - 1, &dp->links);
}

/* Adds earlier items in every way. */
static void pair_extensions(struct rational_dp *dp, const struct changes *changes,
                            const struct set *rest)
{
    struct set set = {.rest = rest};
    mpq_inits(set.room, set.value, NULL);
    for (;; set.place++) {
        if (set.place == changes->low)
            set.place = changes->high;
        if (set.place >= rest->place ||
            !meter_spend_work(&dp->job->meter,
                              OPERATIONS_PER_SET * effort(rest->room, rest->value)))
            break;
        const struct candidate *item = item_at(dp, set.place);
        bool in = set.place >= changes->high;
        (in ? mpq_sub : mpq_add)(set.room, rest->room, item->size);
        (in ? mpq_add : mpq_sub)(set.value, rest->value, item->value);
        pair(dp, changes, &set);
        offer_when_paid_for(dp);
        pair_extensions(dp, changes, &set);
    }
    mpq_clears(set.room, set.value, NULL);
}

/* How many sets the items have that are not yet taken in. */
static double count_sets(const struct rational_dp *dp, const struct changes *changes)
{
    return exp2((double)(dp->open.count - (changes->high - changes->low)));
}

/* Pairs the states with every set of the remaining items, after which nothing is left to do for
 * them. If that is likely to end the solve within the time limit, a small gap no longer stops it.
 */
static void pair_halves(struct rational_dp *dp, struct changes *changes)
{
    struct meter *meter = &dp->job->meter;
    double work = count_sets(dp, changes) * OPERATIONS_PER_SET * (double)effort(dp->room, dp->lead);
    if (dp->waiting_count == 0 && meter_has_time_for(meter, work))
        meter->work_before_gap = UINT64_MAX;
    struct set empty = {.place = dp->open.count};
    mpq_inits(empty.room, empty.value, NULL);
    mpq_set(empty.room, dp->room);
    pair_extensions(dp, changes, &empty);
    mpq_clears(empty.room, empty.value, NULL);
    changes->low = 0;
    changes->high = dp->open.count;
}

static void put_off_half(struct rational_dp *dp, struct changes *changes)
{
    struct changes half = {.count = changes->count / 2, .low = changes->low, .high = changes->high};
    changes->count -= half.count;
    half.list = memory_new(half.count, sizeof *half.list);
    for (size_t i = 0; i < half.count; i++) {
        half.list[i] = changes->list[changes->count + i];
        half.bytes += change_bytes(&half.list[i]);
    }
    changes->bytes -= half.bytes;
    dp->waiting = memory_grow(dp->waiting, &dp->waiting_allocated, dp->waiting_count + 1,
                              sizeof *dp->waiting);
    dp->waiting[dp->waiting_count++] = half;
    dp->waiting_bytes += half.bytes;
}

static void explore(struct rational_dp *dp)
{
    struct solver_job *job = dp->job;
    struct changes changes = {memory_new(1, sizeof *changes.list), 1, 0, dp->fitting, dp->fitting};
    mpq_inits(changes.list->size, changes.list->value, NULL);
    size_t most_bytes = job->engines->most_states * BYTES_PER_STATE;
    while (!job_over(job)) {
        /* A step doubles the states, lengthens their numbers, and copies the list. */
        size_t bytes = dp->waiting_bytes + 4 * changes.bytes +
                       dp->waiting_allocated * sizeof *dp->waiting +
                       dp->links * memory_footprint(sizeof(struct chain));
        size_t sets_per_state = bytes > most_bytes ? MOST_SETS_PER_STATE : 1;
        if (changes.count == 0 || changes.high - changes.low == dp->open.count) {
            if (dp->waiting_count == 0)
                break;
            changes_clear(dp, &changes);
            changes = dp->waiting[--dp->waiting_count];
            dp->waiting_bytes -= changes.bytes;
        } else if (job->engines->shortcuts &&
                   count_sets(dp, &changes) <= (double)(sets_per_state * changes.count)) {
            pair_halves(dp, &changes);
        } else if (changes.count > 1 && bytes > most_bytes) {
            put_off_half(dp, &changes);
        } else if (dp->waiting_count > 0 && bytes > most_bytes + BYTES_IN_DEPTH) {
            job->meter.stop = STOP_MEMORY;
        } else if (bytes <= dp->afforded) {
            advance(dp, &changes);
            offer_when_paid_for(dp);
        } else if (meter_afford_memory(&job->meter, bytes - dp->afforded)) {
            dp->afforded = bytes;
        }
    }
    if (dp->found)
        offer(dp);
    changes_clear(dp, &changes);
    while (dp->waiting_count > 0)
        changes_clear(dp, &dp->waiting[--dp->waiting_count]);
    free(dp->waiting);
}

void solve_on_rationals(struct solver_job *job, const bool *settled, const struct rows *open)
{
    size_t rows = instance_count(job->instance);
    if (!meter_afford_memory(&job->meter, rows * 2 * sizeof(bool)))
        return;
    struct rational_dp dp = {
        .job = job,
        .packed = memcpy(memory_resize(NULL, rows, sizeof(bool)), settled, rows),
    };
    mpq_inits(dp.room, dp.gain, dp.sides[0].floor, dp.sides[1].floor, dp.lead, dp.zero, dp.scratch,
              NULL);
    candidates_init(&dp.open, job, open);
    sort_pointers(dp.open.order, dp.open.count,
                  (struct sorting){denser, dp.open.work_to_compare, &job->meter});
    if (!job_over(job) && pack_greedily(&dp))
        explore(&dp);
    if (!job_over(job))
        job_prove(job);
    mpq_clears(dp.room, dp.gain, dp.sides[0].floor, dp.sides[1].floor, dp.lead, dp.zero, dp.scratch,
               NULL);
    candidates_clear(&dp.open);
    free(dp.packed);
}
