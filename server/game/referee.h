/* Holds a player to the game: it shows the items in order, takes one decision on each, applies
 * that to a knapsack, and counts the advice. A call that is refused changes nothing. */
#pragma once

#include "common/base/budget.h"
#include "common/game/knapsack.h"
#include "common/game/move.h"
#include "common/game/tape.h"

enum {
    /* The record of what was shown is for replays, and need not be whole. */
    REFEREE_MAX_SPANS = 4096,
};

struct advice_read {
    size_t at_item, offset, count;
};

/* Items that were shown one after the other. */
struct span {
    size_t first, last;
};

/* Others may read the members; only the functions below change them. */
struct referee {
    const struct instance *instance;
    const struct tape *tape;

    size_t shown; /* the index of the item last shown; 0 before the first */
    bool ended;   /* the player was told that no item is left */
    struct knapsack knapsack;
    struct decision history; /* the actions that a report lists */
    uint64_t coin_flips;     /* these two as the last move told them */
    char *broken_rule;

    size_t advice_bits;
    struct advice_read *reads;
    size_t read_count, reads_allocated;

    struct span *spans;
    size_t span_count, spans_allocated;

    /* For the moves that were made, and their place in the report. Nothing hidden counts here. */
    struct share share;
    size_t decision_bytes;
    struct error *refusal; /* the owner may set it, to learn that the budget refused a move */

    struct item item; /* scratch space */
};

/* The instance, the rules and the tape must outlive the referee. */
void referee_init(struct referee *referee, const struct instance *instance,
                  const struct rules *rules, const struct tape *tape);
void referee_clear(struct referee *referee);

/* Applies the move. referee_current then gives the index of the item to show, or 0 at the end. */
bool referee_next(struct referee *referee, const struct move *move, struct error *error);
size_t referee_current(const struct referee *referee);
/* The items in `spans`. */
size_t referee_items_seen(const struct referee *referee);

/* Bits read before are given again, and count once. `bits` has room for TAPE_MAX_READ or `count`.
 */
bool referee_advice(struct referee *referee, size_t offset, size_t count, char *bits,
                    struct error *error);

/* The last decision, on the item last shown. */
bool referee_finish(struct referee *referee, const struct last_move *move, struct error *error);

/* In stream mode the player holds the items, says where it is when it reads, and hands in the
 * decisions of the whole game with its last move. */
bool referee_advice_at(struct referee *referee, size_t at_item, size_t offset, size_t count,
                       char *bits, struct error *error);
bool referee_finish_stream(struct referee *referee, const struct last_move *move,
                           struct error *error);

/* What the knapsack would be after this decision, as {room, gain, packing, reserved, most}, where
 * `most` is how many more copies of the item in hand could be packed. Nothing is decided. NULL if
 * refused. */
json_t *referee_preview(struct referee *referee, const struct decision *decision,
                        struct error *error);
/* Adds a report's `packing`, its list for each other kind of action that the variant has, and the
 * fees paid. */
void referee_add_decisions(json_t *report, const struct referee *referee);
