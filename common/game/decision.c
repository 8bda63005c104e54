#include "common/game/decision.h"

#include "common/base/memory.h"
#include "common/wire/wire.h"

const struct action_names action_names[ACTION_KINDS] = {
    [ACTION_REMOVE] = {"remove", "remove", "removed", "removed", false},
    [ACTION_PACK] = {"pack", "packing", NULL, "packed", true},
    [ACTION_RESERVE] = {"reserve", "reserved", "reserved", "reserved", true},
    [ACTION_PACK_RESERVED] = {"pack_reserved", "pack_reserved", "packed_reserved", "reserved",
                              false},
};

void decision_reset(struct decision *decision)
{
    while (decision->length > 0)
        mpz_clear(decision->actions[--decision->length].count);
}

void decision_clear(struct decision *decision)
{
    decision_reset(decision);
    free(decision->actions);
    *decision = (struct decision){0};
}

void decision_add(struct decision *decision, enum action_kind kind, size_t at_item, size_t index,
                  mpz_srcptr count)
{
    if (mpz_sgn(count) == 0)
        return;
    decision->actions = memory_grow(decision->actions, &decision->allocated, decision->length + 1,
                                    sizeof *decision->actions);
    struct action *action = &decision->actions[decision->length++];
    *action = (struct action){.kind = kind, .at_item = at_item, .index = index};
    mpz_init_set(action->count, count);
}

void decision_add_move(struct decision *game, size_t at_item, const struct decision *move)
{
    for (size_t i = 0; i < move->length; i++) {
        const struct action *action = &move->actions[i];
        decision_add(game, action->kind, at_item, action_item(action, at_item), action->count);
    }
}

const struct action *decision_on_item_in_hand(const struct decision *move)
{
    for (size_t i = 0; i < move->length; i++)
        if (action_names[move->actions[i].kind].on_item_in_hand && move->actions[i].index == 0)
            return &move->actions[i];
    return NULL;
}

mpz_srcptr decision_count(const struct decision *move, enum action_kind kind)
{
    static const mpz_t none = MPZ_ROINIT_N(NULL, 0);
    for (size_t i = 0; action_names[kind].on_item_in_hand && i < move->length; i++)
        if (move->actions[i].kind == kind && move->actions[i].index == 0)
            return move->actions[i].count;
    return none;
}

/* ---- Writing ---- */

json_t *decision_list(const struct decision *decision, enum action_kind kind)
{
    json_t *list = json_array();
    for (size_t i = 0; i < decision->length; i++) {
        const struct action *action = &decision->actions[i];
        bool dated = action->at_item > 0 && !action_names[kind].on_item_in_hand;
        if (action->kind == kind)
            json_array_append_new(list, json_pack("{s:o*, s:o, s:o}", "at_item",
                                                  dated ? wire_count(action->at_item) : NULL,
                                                  "index", wire_count(action->index), "count",
                                                  wire_integer(action->count)));
    }
    return list;
}

void decision_write(json_t *object, const struct decision *decision)
{
    for (size_t i = 0; i < decision->length; i++) {
        const struct action *action = &decision->actions[i];
        const struct action_names *names = &action_names[action->kind];
        if (action->index == 0)
            json_object_set_new(object, names->verb, wire_integer(action->count));
        else if (!wire_has(object, names->list))
            json_object_set_new(object, names->list, decision_list(decision, action->kind));
    }
}

void decision_append(struct buffer *json, const struct decision *decision)
{
    if (decision->length == 0)
        return;
    json_auto_t *object = json_object();
    decision_write(object, decision);
    /* The object's opening brace becomes the first comma, and its closing brace goes. */
    size_t start = json->length;
    wire_append(json, object);
    json->data[start] = ',';
    buffer_set_length(json, json->length - 1);
}

/* ---- Reading ---- */

static bool read_entry(struct decision *list, enum action_kind kind, const json_t *entry,
                       uint64_t *previous, struct error *error)
{
    uint64_t at_item = 0, index = 0;
    INTEGERS(count);
    bool ok = wire_get_entry(entry, &index, count, error);
    if (ok && action_names[kind].on_item_in_hand) {
        ok = wire_check_rising(index, previous, error);
        at_item = index;
    } else if (ok) {
        ok = wire_get_count(entry, "at_item", &at_item, error);
    }
    if (ok)
        decision_add(list, kind, at_item, index, count);
    return ok;
}

static bool read_list(struct decision *list, enum action_kind kind, const json_t *object,
                      struct error *error)
{
    const char *key = action_names[kind].list;
    const json_t *entries = json_object_get(object, key);
    if (wire_has(object, key) && !json_is_array(entries))
        return error_set(error, ERROR_INPUT, "%s must be a list of {index, count}", key);
    uint64_t previous = 0;
    for (size_t i = 0; i < json_array_size(entries); i++)
        if (!read_entry(list, kind, json_array_get(entries, i), &previous, error))
            return error_at(error, "%s, entry %zu", key, i + 1);
    return true;
}

/* Of two actions of a game, whether the one of the earlier kind comes first. At one item it does,
 * unless it acts on that very item: that can be done only after the end. */
static bool comes_first(const struct action *earlier_kind, const struct action *later_kind)
{
    if (earlier_kind->at_item != later_kind->at_item)
        return earlier_kind->at_item < later_kind->at_item;
    return action_names[earlier_kind->kind].on_item_in_hand ||
           earlier_kind->index != earlier_kind->at_item;
}

/* Moves the actions of a later kind to their places in time. Each list keeps its own order. */
static void merge(struct decision *decision, struct decision *list)
{
    if (list->length == 0)
        return;
    size_t length = decision->length + list->length;
    struct action *merged = memory_resize(NULL, length, sizeof *merged);
    for (size_t i = 0, j = 0; i + j < length;) {
        struct action *place = &merged[i + j];
        bool old = j == list->length ||
                   (i < decision->length && comes_first(&decision->actions[i], &list->actions[j]));
        *place = old ? decision->actions[i++] : list->actions[j++];
    }
    list->length = 0;
    free(decision->actions);
    *decision = (struct decision){merged, length, length};
}

bool decision_read(struct decision *decision, const json_t *object, struct error *error)
{
    SCOPED(decision_clear) struct decision list = {0};
    INTEGERS(count);
    bool ok = true;
    for (enum action_kind kind = 0; ok && kind < ACTION_KINDS; kind++) {
        const struct action_names *names = &action_names[kind];
        mpz_set_ui(count, 0);
        ok = (!names->on_item_in_hand || wire_get_integer(object, names->verb, count, error)) &&
             read_list(&list, kind, object, error);
        merge(decision, &list);
        decision_add(decision, kind, 0, 0, count);
    }
    return ok;
}
