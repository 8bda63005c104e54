#include "common/base/least.h"
#include "common/base/memory.h"
#include "common/game/knapsack.h"
#include "common/instance/item.h"
#include "common/wire/wire.h"
#include "common/wire/wire_bytes.h"
#include "server/service/run.h"
#include "server/web/replay.h"

#include <string.h>

enum {
    MOST_MARKS = 500,
    MOST_ACTIONS = 2000, /* of one kind */
    /* An instance this short is shown whole, with the items that the player never saw. */
    FEW_ITEMS = 40,
    /* Of the items that were only looked at, the first spans show how they start and end. */
    SAMPLED_SPANS = 20,
    SPAN_OPENING = 3,
};

static struct span span_at(const json_t *seen, size_t position)
{
    const json_t *pair = json_array_get(seen, position);
    return (struct span){(size_t)json_integer_value(json_array_get(pair, 0)),
                         (size_t)json_integer_value(json_array_get(pair, 1))};
}

_Static_assert((int)MOST_MARKS < PLAN_ENTRIES, "a plan has only the start of the optimal packing");

static const json_t *optimal_packing(const struct replay *replay)
{
    return json_object_get(json_object_get(replay->plan, "solution"), "packing");
}

/* ---- The report's lists of actions ---- */

/* NULL if the report has none. */
static const json_t *listed(const struct replay *replay, enum action_kind kind)
{
    const char *name = action_names[kind].report;
    return name ? json_object_get(replay->report, name) : NULL;
}

static const char *time_key(enum action_kind kind)
{
    return action_names[kind].on_item_in_hand ? "index" : "at_item";
}

void replay_limit_actions(struct replay *replay)
{
    for (enum action_kind kind = 0; kind < ACTION_KINDS; kind++) {
        const json_t *excess = json_array_get(listed(replay, kind), MOST_ACTIONS);
        if (excess) {
            replay->horizon = least(replay->horizon, wire_count_at(excess, time_key(kind)) - 1);
            replay->complete = false;
        }
    }
}

json_t *replay_actions(const struct replay *replay, enum action_kind kind)
{
    json_t *actions = json_array(), *action;
    size_t i;
    json_array_foreach (listed(replay, kind), i, action) {
        if (wire_count_at(action, time_key(kind)) > replay->horizon)
            break;
        json_array_append(actions, action);
    }
    return actions;
}

/* ---- The items that stand alone ---- */

/* The lowest indices marked, rising. One more than is shown tells that some were left out. */
struct marks {
    size_t indices[MOST_MARKS + 1];
    size_t count;
    size_t horizon; /* no later item is marked */
};

static void mark(struct marks *marks, size_t index)
{
    size_t place = marks->count;
    while (place > 0 && marks->indices[place - 1] > index)
        place--;
    bool known = place > 0 && marks->indices[place - 1] == index;
    if (index == 0 || index > marks->horizon || known || place == COUNT_OF(marks->indices))
        return;
    if (marks->count < COUNT_OF(marks->indices))
        marks->count++;
    memmove(&marks->indices[place + 1], &marks->indices[place],
            (marks->count - place - 1) * sizeof *marks->indices);
    marks->indices[place] = index;
}

static void mark_each(struct marks *marks, const json_t *list, const char *key)
{
    for (size_t i = 0; i < json_array_size(list); i++)
        mark(marks, wire_count_at(json_array_get(list, i), key));
}

static void mark_samples(struct marks *marks, const json_t *seen)
{
    for (size_t i = 0; i < json_array_size(seen) && i < SAMPLED_SPANS; i++) {
        struct span span = span_at(seen, i);
        for (size_t taken = 0; taken < SPAN_OPENING && span.first + taken < span.last; taken++)
            mark(marks, span.first + taken);
        mark(marks, span.last);
    }
}

static void mark_all(struct marks *marks, const struct replay *replay)
{
    size_t items = instance_count(replay->instance);
    for (size_t index = 1; items <= FEW_ITEMS && index <= items; index++)
        mark(marks, index);
    mark_each(marks, json_object_get(replay->report, "reads"), "at_item");
    mark_each(marks, json_object_get(replay->report, "packing"), "index");
    for (enum action_kind kind = 0; kind < ACTION_KINDS; kind++) {
        mark_each(marks, listed(replay, kind), "index");
        mark_each(marks, listed(replay, kind), "at_item");
    }
    mark_each(marks, optimal_packing(replay), "index");
    mark_samples(marks, replay->seen);
}

/* ---- What was packed ---- */

/* Adds or subtracts the entries up to the horizon. Their items are all marked, and so are few. */
static void add_copies(struct packing *packing, const json_t *entries, int sign, size_t horizon)
{
    INTEGERS(count);
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        size_t index = wire_count_at(entry, "index");
        if (index > horizon || mpz_set_str(count, wire_text_at(entry, "count"), 10) != 0)
            continue;
        mpz_mul_si(count, count, sign);
        packing_add(packing, index, count);
    }
    packing_drop_zeros(packing);
}

static json_t *copies_in(const struct packing *packing, size_t index)
{
    const struct packing_entry *entry = packing_find(packing, index);
    return entry ? wire_integer(entry->count) : json_string("0");
}

/* ---- Stretches ---- */

/* Stretches are described in order, so the spans and the decisions are passed through once. */
struct walk {
    const struct replay *replay;
    json_t *arrivals;
    size_t span;                    /* the first that may still matter */
    struct packing packed, optimal; /* these and the game end at the horizon */
    struct decision game;
    size_t played; /* of its actions */
    struct rules rules;
    struct knapsack knapsack;
    struct item item; /* scratch space */
};

/* Clear the walk whatever the result. */
static bool walk_init(struct walk *walk, const struct replay *replay, struct error *error)
{
    *walk = (struct walk){.replay = replay, .arrivals = json_array()};
    knapsack_init(&walk->knapsack, &walk->rules, instance_capacity(replay->instance));
    item_init(&walk->item);
    /* As an item came, the player packed what it holds of it at the end, with what it removed, and
     * without what it took from the reserve. */
    add_copies(&walk->packed, json_object_get(replay->report, "packing"), 1, replay->horizon);
    add_copies(&walk->packed, listed(replay, ACTION_REMOVE), 1, replay->horizon);
    add_copies(&walk->packed, listed(replay, ACTION_PACK_RESERVED), -1, replay->horizon);
    add_copies(&walk->optimal, optimal_packing(replay), 1, replay->horizon);
    json_auto_t *lists = json_object();
    for (enum action_kind kind = 0; kind < ACTION_KINDS; kind++)
        json_object_set_new(lists, action_names[kind].list,
                            kind == ACTION_PACK ? wire_packing(&walk->packed)
                                                : replay_actions(replay, kind));
    enum variant variant = variant_named(wire_text_at(replay->report, "variant"));
    return rules_init(&walk->rules, variant, replay->report, error) &&
           decision_read(&walk->game, lists, error);
}

static void walk_clear(struct walk *walk)
{
    json_decref(walk->arrivals);
    packing_clear(&walk->packed);
    packing_clear(&walk->optimal);
    decision_clear(&walk->game);
    knapsack_clear(&walk->knapsack);
    rules_clear(&walk->rules);
    item_clear(&walk->item);
}

static bool play_through(struct walk *walk, size_t last, struct error *error)
{
    for (; walk->played < walk->game.length; walk->played++) {
        const struct action *action = &walk->game.actions[walk->played];
        if (action->at_item > last)
            break;
        item_load(&walk->item, walk->replay->instance, action->index);
        akp_item item = {action->index, walk->item.size, walk->item.value};
        if (!knapsack_apply(&walk->knapsack, action->kind, &item, action->count, error))
            return false;
    }
    return true;
}

/* The oracle does not see what a player in stream mode looks at, and keeps only so many spans. */
static size_t last_watched(const struct replay *replay)
{
    if (strcmp(wire_text_at(replay->report, "mode"), "stream") == 0)
        return 0;
    return json_array_size(replay->seen) < REFEREE_MAX_SPANS
               ? SIZE_MAX
               : span_at(replay->seen, REFEREE_MAX_SPANS - 1).last;
}

static json_t *count_seen(struct walk *walk, size_t first, size_t last)
{
    if (last > last_watched(walk->replay))
        return json_null();
    size_t count = 0;
    for (; walk->span < json_array_size(walk->replay->seen); walk->span++) {
        struct span span = span_at(walk->replay->seen, walk->span);
        if (span.first > last)
            break;
        count += least(span.last, last) + 1;
        count -= span.first > first ? span.first : first;
        if (span.last > last)
            break;
    }
    return wire_count(count);
}

static json_t *describe_item(struct walk *walk, size_t index)
{
    item_load(&walk->item, walk->replay->instance, index);
    return json_pack("{s:o, s:o, s:o, s:o}", "size", wire_number(walk->item.size), "value",
                     wire_number(walk->item.value), "packed", copies_in(&walk->packed, index),
                     "optimal", copies_in(&walk->optimal, index));
}

static void add_stretch(struct walk *walk, size_t first, size_t last)
{
    if (first > last)
        return;
    json_t *item = first == last ? describe_item(walk, first) : json_null();
    json_array_append_new(walk->arrivals,
                          json_pack("{s:o, s:o, s:o, s:o, s:o}", "first", wire_count(first), "last",
                                    wire_count(last), "seen", count_seen(walk, first, last), "item",
                                    item, "gain", wire_number(walk->knapsack.gain)));
}

/* Each mark gives an item and the stretch before it. A long number takes more as digits, in the
 * document and in its text, than it does in binary. */
size_t replay_arrivals_bytes(const struct instance *instance)
{
    enum {
        BYTES_PER_BINARY_BYTE = 8,
        MOST_BINARY_BYTES_OF_AN_ITEM = 2 * QUANTITY_MAX_DIGITS
    };
    size_t items = least(instance_count(instance), MOST_MARKS);
    size_t binary = instance_sizes(instance)->big_bytes + instance_values(instance)->big_bytes;
    size_t most = items * MOST_BINARY_BYTES_OF_AN_ITEM;
    return items * 3 * WIRE_ENTRY_BYTES + BYTES_PER_BINARY_BYTE * least(binary, most);
}

json_t *replay_arrivals(struct replay *replay, struct error *error)
{
    struct marks marks = {.horizon = replay->horizon};
    mark_all(&marks, replay);
    if (marks.count > MOST_MARKS) {
        marks.count = MOST_MARKS;
        replay->horizon = marks.indices[MOST_MARKS - 1];
        replay->complete = false;
    }
    SCOPED(walk_clear) struct walk walk;
    if (!walk_init(&walk, replay, error))
        return NULL;
    size_t next = 1;
    for (size_t i = 0; i < marks.count; i++) {
        size_t index = marks.indices[i];
        add_stretch(&walk, next, index - 1);
        if (!play_through(&walk, index, error))
            return NULL;
        add_stretch(&walk, index, index);
        next = index + 1;
    }
    add_stretch(&walk, next, replay->horizon);
    return json_incref(walk.arrivals);
}
