#include "server/game/referee.h"

#include "common/base/memory.h"
#include "common/game/free_items.h"
#include "common/wire/wire.h"
#include "common/wire/wire_bytes.h"

/* As a document and as text. */
enum {
    SPAN_BYTES = 256,
    BIT_BYTES = 8,
};

void referee_init(struct referee *referee, const struct instance *instance,
                  const struct rules *rules, const struct tape *tape)
{
    *referee = (struct referee){.instance = instance, .tape = tape};
    knapsack_init(&referee->knapsack, rules, instance_capacity(instance));
    item_init(&referee->item);
}

void referee_clear(struct referee *referee)
{
    knapsack_clear(&referee->knapsack);
    decision_clear(&referee->history);
    item_clear(&referee->item);
    free(referee->broken_rule);
    free(referee->reads);
    free(referee->spans);
    share_clear(&referee->share);
}

size_t referee_current(const struct referee *referee)
{
    return referee->ended ? 0 : referee->shown;
}

size_t referee_items_seen(const struct referee *referee)
{
    size_t seen = 0;
    for (size_t i = 0; i < referee->span_count; i++)
        seen += referee->spans[i].last - referee->spans[i].first + 1;
    return seen;
}

/* ---- Memory ---- */

static size_t played_bytes(const struct referee *referee)
{
    return referee->decision_bytes + referee->read_count * WIRE_ENTRY_BYTES +
           referee->advice_bits * BIT_BYTES + referee->span_count * SPAN_BYTES;
}

static bool refuse_memory(struct referee *referee, const struct error *error)
{
    if (referee->refusal)
        *referee->refusal = *error;
    return false;
}

static bool afford(struct referee *referee, size_t more, struct error *error)
{
    return share_cover(&referee->share, played_bytes(referee) + more, error) ||
           refuse_memory(referee, error);
}

/* They are not charged to the player, whose limit must not depend on the instance. */
static bool afford_free_items(struct referee *referee, struct error *error)
{
    size_t count = free_items_count(referee->instance);
    return count == 0 || budget_borrow(count * WIRE_ENTRY_BYTES, error) ||
           refuse_memory(referee, error);
}

static size_t decision_bytes(const struct decision *decision)
{
    size_t bytes = decision->length * WIRE_ENTRY_BYTES;
    for (size_t i = 0; i < decision->length; i++)
        bytes += wire_integer_bytes(decision->actions[i].count);
    return bytes;
}

/* ---- Decisions ---- */

/* An item that has not gone by has size and value 0 here, whether or not it exists. So the refusal
 * of an action on it tells the player nothing. */
static akp_item look_up(struct referee *referee, size_t index, size_t at_item)
{
    struct item *item = &referee->item;
    if (index >= 1 && index <= at_item) {
        item_load(item, referee->instance, index);
    } else {
        mpq_set_ui(item->size, 0, 1);
        mpq_set_ui(item->value, 0, 1);
    }
    return (akp_item){index, item->size, item->value};
}

/* Takes back the first actions of a decision. */
static void undo(struct referee *referee, const struct decision *decision, size_t count)
{
    while (count > 0) {
        const struct action *action = &decision->actions[--count];
        akp_item item = look_up(referee, action->index, action->at_item);
        knapsack_undo(&referee->knapsack, action->kind, &item, action->count);
    }
}

static bool check_time(const struct referee *referee, const struct action *action, size_t earliest,
                       struct error *error)
{
    if (action->at_item >= earliest && action->at_item <= instance_count(referee->instance))
        return true;
    if (action_names[action->kind].on_item_in_hand)
        return error_set(error, ERROR_ILLEGAL, "there is no item %zu", action->index);
    return error_set(error, ERROR_ILLEGAL,
                     "each %s needs at_item, the item at which it was made, in order",
                     action->kind == ACTION_REMOVE ? "removal" : action_names[action->kind].verb);
}

/* Applies all of the actions, or none. Each names its item and its time. */
static bool apply(struct referee *referee, const struct decision *decision, size_t earliest,
                  struct error *error)
{
    for (size_t done = 0; done < decision->length; done++) {
        const struct action *action = &decision->actions[done];
        bool ok = check_time(referee, action, earliest, error);
        akp_item item = look_up(referee, action->index, ok ? action->at_item : 0);
        if (!ok || !knapsack_apply(&referee->knapsack, action->kind, &item, action->count, error)) {
            undo(referee, decision, done);
            return false;
        }
        earliest = action->at_item;
    }
    return true;
}

/* Gives the actions of a move their item and their time, in the empty `dated`, and applies them. */
static bool apply_move(struct referee *referee, const struct decision *move, struct decision *dated,
                       struct error *error)
{
    const struct action *in_hand = decision_on_item_in_hand(move);
    if (in_hand && referee_current(referee) == 0)
        return error_set(error, ERROR_ILLEGAL, "nothing can be %s %s",
                         action_names[in_hand->kind].done,
                         referee->ended ? "after the end: the last item had its decision"
                                        : "before the first item");
    /* After the end all items have gone by, shown or not. */
    size_t at_item = referee->ended ? instance_count(referee->instance) : referee->shown;
    decision_add_move(dated, at_item, move);
    return apply(referee, dated, at_item, error);
}

static void remember(struct referee *referee, const struct decision *applied)
{
    for (size_t i = 0; i < applied->length; i++) {
        const struct action *action = &applied->actions[i];
        if (action_names[action->kind].report)
            decision_add(&referee->history, action->kind, action->at_item, action->index,
                         action->count);
    }
}

static bool decide(struct referee *referee, const struct decision *decision, bool whole_game,
                   struct error *error)
{
    SCOPED(decision_clear) struct decision dated = {0};
    size_t bytes = decision_bytes(decision);
    if (!afford(referee, bytes, error) ||
        !(whole_game ? apply(referee, decision, 1, error)
                     : apply_move(referee, decision, &dated, error))) {
        share_shrink(&referee->share, played_bytes(referee));
        return false;
    }
    remember(referee, whole_game ? decision : &dated);
    referee->decision_bytes += bytes;
    return true;
}

static bool finish(struct referee *referee, const struct last_move *move, bool whole_game,
                   struct error *error)
{
    if (move->broken_rule && !referee->tape->untrusted)
        return error_set(
            error, ERROR_ILLEGAL,
            "broken_rule is only for wrong advice; on the encoder's own tape, abort the run");
    bool ok =
        afford_free_items(referee, error) && decide(referee, move->decision, whole_game, error);
    knapsack_tidy(&referee->knapsack);
    if (!ok)
        return false;
    free_items_add(referee->instance, &referee->knapsack.packing, referee->knapsack.gain);
    referee->ended = true;
    referee->coin_flips = move->coin_flips;
    referee->broken_rule = move->broken_rule ? memory_copy_string(move->broken_rule) : NULL;
    return true;
}

bool referee_finish(struct referee *referee, const struct last_move *move, struct error *error)
{
    return finish(referee, move, false, error);
}

bool referee_finish_stream(struct referee *referee, const struct last_move *move,
                           struct error *error)
{
    return finish(referee, move, true, error);
}

json_t *referee_preview(struct referee *referee, const struct decision *decision,
                        struct error *error)
{
    struct knapsack *knapsack = &referee->knapsack;
    SCOPED(decision_clear) struct decision dated = {0};
    if (!budget_borrow(referee->decision_bytes, error) ||
        !apply_move(referee, decision, &dated, error))
        return NULL;
    mpz_t most;
    mpz_init(most);
    akp_item in_hand = look_up(referee, referee_current(referee), referee->shown);
    knapsack_most(knapsack, most, &in_hand);
    knapsack_tidy(knapsack);
    json_t *preview = json_pack("{s:o, s:o, s:o, s:o}", "room", wire_number(knapsack->room), "gain",
                                wire_number(knapsack->gain), "packing",
                                wire_packing(&knapsack->packing), "most", wire_integer(most));
    mpz_clear(most);
    if (rules_allow(knapsack->rules, ACTION_RESERVE))
        json_object_set_new(preview, "reserved", wire_packing(&knapsack->reserved));
    undo(referee, &dated, dated.length);
    return preview;
}

void referee_add_decisions(json_t *report, const struct referee *referee)
{
    json_object_set_new(report, "packing", wire_packing(&referee->knapsack.packing));
    for (enum action_kind kind = 0; kind < ACTION_KINDS; kind++)
        if (action_names[kind].report && rules_allow(referee->knapsack.rules, kind))
            json_object_set_new(report, action_names[kind].report,
                                decision_list(&referee->history, kind));
    if (rules_allow(referee->knapsack.rules, ACTION_RESERVE))
        json_object_set_new(report, "fees_paid", wire_number(referee->knapsack.fees));
}

/* ---- Order ---- */

static void show(struct referee *referee, size_t index)
{
    referee->shown = index;
    if (referee->span_count > 0 && referee->spans[referee->span_count - 1].last + 1 == index) {
        referee->spans[referee->span_count - 1].last = index;
    } else if (referee->span_count < REFEREE_MAX_SPANS) {
        referee->spans = memory_grow(referee->spans, &referee->spans_allocated,
                                     referee->span_count + 1, sizeof *referee->spans);
        referee->spans[referee->span_count++] = (struct span){index, index};
    }
}

/* The first row from this one on at which the move stops, or the number of rows. */
static size_t find_stop(struct referee *referee, const struct move *move, size_t first)
{
    const struct column *sizes = instance_sizes(referee->instance);
    size_t row = first;
    if (!move->gain_test) {
        while (move->max_size && row < sizes->count && !column_at_most(sizes, row, move->max_size))
            row++;
        return row;
    }
    for (; row < sizes->count; row++) {
        item_load(&referee->item, referee->instance, row + 1);
        if (move_stops_at(move, row - first, &referee->item))
            break;
    }
    return row;
}

bool referee_next(struct referee *referee, const struct move *move, struct error *error)
{
    if (!decide(referee, move->decision, false, error))
        return false;
    if (referee->ended)
        return true;
    size_t count = instance_count(referee->instance), left = count - referee->shown;
    size_t row = find_stop(referee, move, referee->shown + (move->skip < left ? move->skip : left));
    if (row < count)
        show(referee, row + 1);
    else
        referee->ended = true;
    return true;
}

/* ---- Counting ---- */

static bool check_read(const struct referee *referee, size_t offset, size_t count,
                       struct error *error)
{
    if (count == 0)
        return error_set(error, ERROR_INPUT, "count must be at least 1");
    if (count > TAPE_MAX_READ)
        return error_set(error, ERROR_TOO_LARGE, "one read takes at most %d bits", TAPE_MAX_READ);
    if (offset > referee->advice_bits)
        return error_set(error, ERROR_CONFLICT,
                         "offset %zu leaves a gap in the tape: %zu bits were read so far", offset,
                         referee->advice_bits);
    if (offset + count > TAPE_MAX_BITS)
        return error_set(error, ERROR_TOO_LARGE, "a run may read at most %d advice bits",
                         TAPE_MAX_BITS);
    return true;
}

bool referee_advice_at(struct referee *referee, size_t at_item, size_t offset, size_t count,
                       char *bits, struct error *error)
{
    if (!check_read(referee, offset, count, error))
        return false;
    if (offset + count > referee->advice_bits) {
        if (at_item > instance_count(referee->instance))
            return error_set(error, ERROR_ILLEGAL, "there is no item %zu", at_item);
        if (at_item < referee->shown)
            return error_set(error, ERROR_CONFLICT,
                             "at_item %zu goes back: the last read was at %zu", at_item,
                             referee->shown);
        if (!afford(referee, WIRE_ENTRY_BYTES + count * BIT_BYTES, error))
            return false;
        referee->reads = memory_grow(referee->reads, &referee->reads_allocated,
                                     referee->read_count + 1, sizeof *referee->reads);
        referee->reads[referee->read_count++] = (struct advice_read){
            at_item, referee->advice_bits, offset + count - referee->advice_bits};
        referee->advice_bits = offset + count;
        referee->shown = at_item;
    }
    tape_read(referee->tape, offset, count, bits);
    return true;
}

bool referee_advice(struct referee *referee, size_t offset, size_t count, char *bits,
                    struct error *error)
{
    return referee_advice_at(referee, referee->shown, offset, count, bits, error);
}
