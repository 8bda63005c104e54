/* A state is a partial packing (loss.h), with the prefix of the core's items that may still be
 * added. States wait in a queue, and are settled by falling room. To settle a state is to extend it
 * by one copy of each item of its prefix.
 *
 * A state is dominated, and dropped, if another with more room loses no more once copies of the
 * base and empty room have brought it to the same room. Of two with the same room and loss, the one
 * with the shorter prefix stays. These rules never drop a state of this optimal packing: among
 * those that leave the base the most room, the one with the most copies of the first item, then of
 * the second, and so on. */
#include "server/solver/words/step_off.h"

#include "common/base/least.h"
#include "server/solver/array.h"

#include <string.h>

enum {
    FIRST_SLOTS = 16,
    /* The width of a cache's cell is such that leaving it empty loses about one part in this many
     * of the limit. */
    CELLS_PER_LIMIT = 64,
    /* Where only this many items can be added to a state, trying all ways to do so is often quicker
     * than storing it. */
    FEW_ITEMS = 4,
    MOST_WORK_TO_FINISH = 48,
    WORK_TO_MOVE = 1,
    WORK_TO_STORE = 4,
    WORK_TO_SETTLE = 24,
    /* Each state beyond those that the processor's caches hold costs several misses. */
    CACHED_STATES = 1 << 17,
    WORK_OF_MISSES = 64,
};

#define NO_STATE UINT32_MAX

struct state {
    struct partial partial;
    uint32_t prefix; /* ends with the item added last */
    uint32_t parent; /* the state before all copies of that item */
};

struct queue_entry {
    uint64_t key;
    uint32_t id;
};

/* A binary heap that gives the largest key first. */
struct queue {
    struct queue_entry *entries;
    size_t count, allocated;
};

static void sift_up(struct queue *queue, size_t hole, struct queue_entry entry)
{
    for (; hole > 0 && queue->entries[(hole - 1) / 2].key < entry.key; hole = (hole - 1) / 2)
        queue->entries[hole] = queue->entries[(hole - 1) / 2];
    queue->entries[hole] = entry;
}

static void queue_push(struct queue *queue, uint64_t key, uint32_t id)
{
    if (queue->count == queue->allocated)
        queue->entries = array_grow(queue->entries, &queue->allocated, sizeof *queue->entries);
    sift_up(queue, queue->count++, (struct queue_entry){key, id});
}

/* The hole left by the first entry sinks to the bottom, and the last entry rises from there. That
 * avoids branches that are hard to predict. */
static uint32_t queue_pop(struct queue *queue)
{
    struct queue_entry *entries = queue->entries;
    uint32_t id = entries[0].id;
    size_t last = --queue->count, hole = 0;
    for (size_t child = 1; child < last; child = 2 * hole + 1) {
        child += entries[child + 1].key > entries[child].key;
        entries[hole] = entries[child];
        hole = child;
    }
    if (hole < last)
        sift_up(queue, hole, entries[last]);
    return id;
}

struct table {
    const struct core *core;
    struct meter *meter;
    struct base base;
    struct state *states; /* the first is the empty packing */
    size_t count, allocated, most_states;
    struct queue queue;   /* the states not yet settled */
    struct partial front; /* the last that was settled and not dropped */
    /* Two caches of states that are likely to dominate others: those not yet settled by their room,
     * and the others by their slack. These keys are cut into cells of equal width. A slot has the
     * state of least loss in the cell that last came to it, or 0. Forgetting costs only time. */
    uint32_t *ahead, *behind;
    size_t slots; /* of each; a power of two */
    unsigned width_bits;
    uint64_t work;
    int64_t work_saved; /* by finishing states at once */
    bool full;
};

static inline bool dominates(const struct partial *a, const struct partial *b,
                             const struct base *base)
{
    uint64_t emptied = minus_modulo(a->slack, b->slack, base->size);
    return a->room > b->room && a->loss + (wide)emptied * base->value <= b->loss;
}

/* Mixing in the high bits keeps apart cells that differ only in those, and neighbours near each
 * other. */
static inline uint32_t *slot_of(const struct table *table, uint32_t *cache, uint64_t cell)
{
    uint64_t mixed = (cell >> 4) * 0x9e3779b97f4a7c15 >> 32;
    return &cache[(cell + mixed) & (table->slots - 1)];
}

static inline bool dominated(const struct table *table, uint32_t *cache, uint64_t key,
                             const struct partial *partial)
{
    uint64_t cell = key >> table->width_bits;
    return dominates(&table->states[*slot_of(table, cache, cell)].partial, partial, &table->base) ||
           dominates(&table->states[*slot_of(table, cache, cell + 1)].partial, partial,
                     &table->base);
}

static void remember(struct table *table, uint32_t id)
{
    const struct partial *new = &table->states[id].partial;
    bool ahead = new->room < table->front.room;
    uint64_t cell = (ahead ? new->room : new->slack) >> table->width_bits;
    uint32_t *slot = slot_of(table, ahead ? table->ahead : table->behind, cell);
    const struct partial *old = &table->states[*slot].partial;
    if (*slot == 0 || (ahead ? old->room : old->slack) >> table->width_bits != cell ||
        new->loss <= old->loss)
        *slot = id;
}

static void resize_caches(struct table *table, size_t slots)
{
    size_t bytes = 2 * slots * sizeof *table->ahead;
    free(table->ahead);
    table->ahead = memset(array_new(bytes, 1), 0, bytes);
    table->behind = table->ahead + slots;
    table->slots = slots;
    for (uint32_t id = 0; id < table->count; id++)
        remember(table, id);
}

/* The queue and the caches grow with the states, and together take less than two thirds as much
 * memory. */
static bool make_room(struct table *table)
{
    if (table->count < table->allocated)
        return true;
    size_t growth = array_growth(table->allocated, sizeof(struct state));
    if (!meter_afford_memory(table->meter, growth + growth * 2 / 3))
        return false;
    table->states = array_grow(table->states, &table->allocated, sizeof(struct state));
    return true;
}

static void append(struct table *table, const struct state *state)
{
    if (table->count >= table->most_states || !make_room(table)) {
        table->full = true;
        return;
    }
    if (table->count == table->slots)
        resize_caches(table, 4 * table->count);
    if (table->count > CACHED_STATES)
        table->work += WORK_OF_MISSES;
    uint32_t id = (uint32_t)table->count++;
    table->states[id] = *state;
    remember(table, id);
    queue_push(&table->queue, state->partial.room, id);
}

/* For states with the same room. */
static bool preferred(const struct state *a, const struct state *b)
{
    return a->partial.loss < b->partial.loss ||
           (a->partial.loss == b->partial.loss && a->prefix < b->prefix);
}

/* Names the state's items as the incumbent's. */
static void pick_items(const struct table *table, const struct state *state)
{
    struct incumbent *incumbent = table->core->incumbent;
    while (state->parent != NO_STATE) {
        const struct state *parent = &table->states[state->parent];
        const struct word_item *item = &table->core->items[state->prefix - 1];
        incumbent_pick(incumbent, item->row,
                       (parent->partial.room - state->partial.room) / item->size);
        state = parent;
    }
}

/* Tries all ways to add copies of the first items, depth first, until the work passes `last_work`.
 * Where one beats the incumbent, it gives true and has named the copies that it added. */
static bool finish(struct table *table, const struct partial *from, size_t prefix,
                   uint64_t last_work)
{
    const struct core *core = table->core;
    bool improved = false;
    for (const struct word_item *item = core->items;
         item < core->items + prefix && from->loss + item->loss < core_limit(core); item++) {
        if (item->size > from->room)
            continue;
        struct partial to = partial_with(from, item, &table->base);
        table->work += WORK_TO_MOVE;
        if (table->work > last_work)
            break;
        bool better = incumbent_beaten_by(core->incumbent, &to);
        if (better)
            incumbent_replace(core->incumbent, &to);
        if (finish(table, &to, (size_t)(item - core->items) + 1, last_work) || better) {
            incumbent_pick(core->incumbent, item->row, 1);
            improved = true;
        }
    }
    return improved;
}

/* True if trying all completions of the state was quick, so that it need not be stored. Where such
 * tries have wasted more work than they saved, they become rare. */
static bool finished_at_once(struct table *table, const struct state *state, size_t usable)
{
    if (usable > FEW_ITEMS || ++table->work_saved < 0)
        return false;
    uint64_t start = table->work, last_work = start + MOST_WORK_TO_FINISH;
    if (finish(table, &state->partial, usable, last_work))
        pick_items(table, state);
    bool finished = table->work <= last_work;
    table->work_saved += (finished ? MOST_WORK_TO_FINISH : 0) - (int64_t)(table->work - start);
    return finished;
}

/* Only the first `usable` items can follow. */
static void store(struct table *table, const struct state *state, size_t usable)
{
    const struct partial *new = &state->partial;
    table->work += WORK_TO_STORE;
    struct state *rival =
        &table->states[*slot_of(table, table->ahead, new->room >> table->width_bits)];
    if (rival->partial.room == new->room) {
        if (preferred(state, rival))
            *rival = *state;
    } else if (!dominated(table, table->ahead, new->room, new) &&
               !dominated(table, table->behind, new->slack, new) &&
               !finished_at_once(table, state, usable)) {
        append(table, state);
    }
}

static void extend(struct table *table, uint32_t id)
{
    const struct core *core = table->core;
    const struct state from = table->states[id];
    size_t prefix = core_affordable(core, &from.partial, from.prefix);
    size_t hopeless = core_hopeless(core, &from.partial, prefix), affordable = 0;
    table->work += WORK_TO_MOVE * (prefix - hopeless);
    for (wide limit = core_limit(core); prefix > hopeless; prefix--) {
        const struct word_item *item = &core->items[prefix - 1];
        if (item->size > from.partial.room)
            continue;
        struct state to = {
            .partial = partial_with(&from.partial, item, &table->base),
            .prefix = (uint32_t)prefix,
            .parent = id > 0 && prefix == from.prefix ? from.parent : id,
        };
        if (incumbent_beaten_by(core->incumbent, &to.partial)) {
            incumbent_replace(core->incumbent, &to.partial);
            pick_items(table, &to);
            limit = core_limit(core);
        }
        /* The items come by falling loss, so ever more others can follow them within the limit. */
        while (affordable < prefix && core->items[affordable].loss + to.partial.loss < limit)
            affordable++;
        size_t usable = least(affordable, prefix);
        if (core_promising(core, &to.partial, usable))
            store(table, &to, usable);
    }
}

/* The caches forget, so the queue may hold several states with the same room. Takes them all, and
 * gives the best. */
static uint32_t pop_preferred(struct table *table)
{
    struct queue *queue = &table->queue;
    uint32_t best = queue_pop(queue);
    table->work += WORK_TO_SETTLE;
    while (queue->count > 0 && queue->entries[0].key == table->states[best].partial.room) {
        uint32_t other = queue_pop(queue);
        table->work += WORK_TO_SETTLE;
        if (preferred(&table->states[other], &table->states[best]))
            best = other;
    }
    return best;
}

static void settle(struct table *table, uint32_t id)
{
    const struct partial *partial = &table->states[id].partial;
    if (dominates(&table->front, partial, &table->base) ||
        dominated(table, table->behind, partial->slack, partial))
        return;
    table->front = *partial;
    remember(table, id);
    extend(table, id);
}

bool step_off(const struct core *core, size_t most_states, struct meter *meter)
{
    const struct incumbent *incumbent = core->incumbent;
    struct table table = {core, meter, incumbent->base, .most_states = most_states,
                          .front = incumbent->empty};
    for (wide width = core_limit(core) / table.base.value / CELLS_PER_LIMIT; width > 1; width /= 2)
        table.width_bits++;
    resize_caches(&table, FIRST_SLOTS);
    append(&table, &(struct state){table.front, (uint32_t)core->count, NO_STATE});
    for (bool go_on = true; go_on && !table.full && table.queue.count > 0;) {
        for (table.work = 0; table.work < WORK_OF_SLICE && !table.full && table.queue.count > 0;)
            settle(&table, pop_preferred(&table));
        go_on = core->go_on(core->context, core, table.work);
    }
    free(table.queue.entries);
    free(table.ahead);
    free(table.states);
    return !table.full && table.queue.count == 0;
}
