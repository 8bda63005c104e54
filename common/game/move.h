/* One step of a player: it decides on the item last shown, and says which to show next. */
#pragma once

#include "common/game/variant.h"
#include "common/instance/item.h"

/* It passes over up to `most` items that, packed as often as they may be, gain at most `gain`. */
struct gain_test {
    mpq_srcptr gain;
    uint64_t most;
    /* The player and the referee each know these, so they are not sent. */
    mpq_srcptr room;
    const struct rules *rules;
};

/* After the decision, decline `skip` items unseen, and then all that fail a test. These are tests
 * that the player could make itself, so what it is spared tells it nothing. */
struct move {
    const struct decision *decision;
    uint64_t skip;
    mpq_srcptr max_size;               /* NULL for any size */
    const struct gain_test *gain_test; /* NULL for any gain */
};

/* After the decision, decline the rest. */
struct last_move {
    const struct decision *decision;
    uint64_t coin_flips;
    /* NULL, or how the decoder came to stop. The referee takes that on an untrusted tape only. */
    const char *broken_rule;
};

/* Whether the move stops at this item, which comes `passed` items after those that it skips. */
bool move_stops_at(const struct move *move, uint64_t passed, const struct item *item);

/* Appends the members skip, max_size, gain_above and most_passed, each after a comma, but for those
 * that ask nothing. By hand, as a run may send a million moves. */
void move_append_request(struct buffer *json, const struct move *move);
