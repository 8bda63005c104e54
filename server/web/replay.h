/* The account of a finished run that the page replays. Its length does not grow with the instance
 * or the tape: the lists below have limits, and one that meets its limit clears `complete`. */
#pragma once

#include "common/game/decision.h"
#include "common/game/tape.h"
#include "common/instance/instance.h"

#include <jansson.h>

struct replay {
    const struct instance *instance;
    const json_t *report;                /* as records_report gives it */
    const json_t *plan, *seen;           /* as records_load gives them */
    const struct tape *written, *played; /* before and after any bit was inverted */
    const json_t *decoded;               /* the fields as the decoder labels them; may be NULL */
    size_t horizon;                      /* the last item that the account covers */
    bool complete;
};

/* Items 1 to the horizon, in stretches: an item that mattered stands alone, and all between two
 * such are collapsed into one. It lowers the horizon where too many mattered. */
json_t *replay_arrivals(struct replay *replay, struct error *error);
/* The most memory that those take. */
size_t replay_arrivals_bytes(const struct instance *instance);
/* The report's list of this kind of action, up to the horizon. */
json_t *replay_actions(const struct replay *replay, enum action_kind kind);
/* The account has all actions made at an item, or ends before that item. This lowers the horizon so
 * that no list is too long. */
void replay_limit_actions(struct replay *replay);

/* The tape as played, in fields, each with the item at which it was read, up to the horizon. The
 * decoder's labels come first. The encoder's follow, but only up to the first wrong bit, from which
 * on the decoder may divide the tape otherwise. Other bits make fields without a name. */
json_t *replay_fields(struct replay *replay);
/* The bits that were written or read. */
size_t replay_tape_length(const struct replay *replay);
