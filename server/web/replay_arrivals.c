#include "common/base/least.h"
#include "common/base/memory.h"
#include "common/game/knapsack.h"
#include "common/instance/item.h"
#include "common/wire/wire.h"
#include "common/wire/wire_bytes.h"
#include "server/service/run.h"
#include "server/web/replay.h"

#include <stdlib.h>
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

static int compare_indices(const void *one, const void *other)
{
    size_t a = *(const size_t *)one, b = *(const size_t *)other;
    return (a > b) - (a < b);
}

/* Adds or subtracts the count of each entry whose item is marked, at that mark's place in `copies`.
 */
static void add_copies(mpz_t *copies, const struct marks *marks, const json_t *entries, int sign)
{
    INTEGERS(count);
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        size_t index = wire_count_at(entry, "index");
        const size_t *found =
            bsearch(&index, marks->indices, marks->count, sizeof index, compare_indices);
        if (found && mpz_set_str(count, wire_text_at(entry, "count"), 10) == 0)
            (sign > 0 ? mpz_add : mpz_sub)(copies[found - marks->indices],
                                           copies[found - marks->indices], count);
    }
}

/* For each mark. As an item came, the player packed what it holds of it at the end, with what it
 * removed, and without what it took from the reserve. */
struct copies {
    mpz_t packed[MOST_MARKS], optimal[MOST_MARKS];
};

static struct copies *copies_new(const struct marks *marks, const struct replay *replay)
{
    struct copies *copies = memory_new(1, sizeof *copies);
    for (size_t i = 0; i < MOST_MARKS; i++)
        mpz_inits(copies->packed[i], copies->optimal[i], NULL);
    add_copies(copies->packed, marks, json_object_get(replay->report, "packing"), 1);
    add_copies(copies->packed, marks, listed(replay, ACTION_REMOVE), 1);
    add_copies(copies->packed, marks, listed(replay, ACTION_PACK_RESERVED), -1);
    add_copies(copies->optimal, marks, optimal_packing(replay), 1);
    return copies;
}

static void copies_free(struct copies *copies)
{
    for (size_t i = 0; i < MOST_MARKS; i++)
        mpz_clears(copies->packed[i], copies->optimal[i], NULL);
    free(copies);
}

/* The player's decisions up to the horizon. All items that they act on are marked. */
static bool read_decisions(struct decision *game, const struct replay *replay,
                           const struct marks *marks, const struct copies *copies,
                           struct error *error)
{
    SCOPED(packing_clear) struct packing packed = {0};
    for (size_t i = 0; i < marks->count; i++)
        packing_add(&packed, marks->indices[i], copies->packed[i]);
    json_auto_t *lists = json_object();
    for (enum action_kind kind = 0; kind < ACTION_KINDS; kind++)
        json_object_set_new(lists, action_names[kind].list,
                            kind == ACTION_PACK ? wire_packing(&packed)
                                                : replay_actions(replay, kind));
    return decision_read(game, lists, error);
}

/* ---- Stretches ---- */

/* Stretches are described in order, so the spans and the decisions are passed through once. */
struct walk {
    const struct replay *replay;
    json_t *arrivals;
    size_t span; /* the first that may still matter */
    struct decision game;
    size_t played; /* of its actions */
    struct knapsack knapsack;
    struct item item; /* scratch space */
};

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
        count += (span.last < last ? span.last : last) + 1;
        count -= span.first > first ? span.first : first;
        if (span.last > last)
            break;
    }
    return wire_count(count);
}

static json_t *describe_item(struct walk *walk, size_t index, mpz_srcptr packed, mpz_srcptr optimal)
{
    item_load(&walk->item, walk->replay->instance, index);
    return json_pack("{s:o, s:o, s:o, s:o}", "size", wire_number(walk->item.size), "value",
                     wire_number(walk->item.value), "packed", wire_integer(packed), "optimal",
                     wire_integer(optimal));
}

/* It takes `item`, which may be NULL. */
static void add_stretch(struct walk *walk, size_t first, size_t last, json_t *item)
{
    json_array_append_new(walk->arrivals,
                          json_pack("{s:o, s:o, s:o, s:o?, s:o}", "first", wire_count(first),
                                    "last", wire_count(last), "seen", count_seen(walk, first, last),
                                    "item", item, "gain", wire_number(walk->knapsack.gain)));
}

/* Items without a mark are in no packing. */
static void add_gap(struct walk *walk, size_t first, size_t last)
{
    INTEGERS(none);
    if (first == last)
        add_stretch(walk, first, last, describe_item(walk, first, none, none));
    else if (first < last)
        add_stretch(walk, first, last, NULL);
}

/* An item and the stretch before it. Long numbers are there as digits in a document and its text.
 */
size_t replay_arrivals_bytes(const struct instance *instance)
{
    enum {
        BYTES_PER_BINARY_BYTE = 8,
        MOST_BINARY_BYTES_OF_AN_ITEM = 2 * QUANTITY_MAX_DIGITS
    };
    size_t items = instance_count(instance) < MOST_MARKS ? instance_count(instance) : MOST_MARKS;
    size_t binary = instance_sizes(instance)->big_bytes + instance_values(instance)->big_bytes;
    size_t most = items * MOST_BINARY_BYTES_OF_AN_ITEM;
    return items * 3 * WIRE_ENTRY_BYTES + BYTES_PER_BINARY_BYTE * (binary < most ? binary : most);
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
    struct copies *copies = copies_new(&marks, replay);
    struct walk walk = {.replay = replay, .arrivals = json_array()};
    SCOPED(rules_clear) struct rules rules = {0};
    bool ok = rules_init(&rules, variant_named(wire_text_at(replay->report, "variant")),
                         replay->report, error) &&
              read_decisions(&walk.game, replay, &marks, copies, error);
    knapsack_init(&walk.knapsack, &rules, instance_capacity(replay->instance));
    item_init(&walk.item);
    size_t next = 1;
    for (size_t i = 0; ok && i < marks.count; i++) {
        size_t index = marks.indices[i];
        add_gap(&walk, next, index - 1);
        ok = play_through(&walk, index, error);
        add_stretch(&walk, index, index,
                    describe_item(&walk, index, copies->packed[i], copies->optimal[i]));
        next = index + 1;
    }
    add_gap(&walk, next, replay->horizon);
    item_clear(&walk.item);
    knapsack_clear(&walk.knapsack);
    decision_clear(&walk.game);
    copies_free(copies);
    if (ok)
        return walk.arrivals;
    json_decref(walk.arrivals);
    return NULL;
}
