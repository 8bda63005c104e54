/* How a player reaches the referee: in the same process, over HTTP, or along a stream.
 * An implementation has this struct as its first member. */
#pragma once

#include "common/base/slice.h"
#include "common/game/move.h"

#include <jansson.h>

struct transport {
    /* item->index is 0 at the end. */
    bool (*next)(struct transport *self, const struct move *move, struct item *item,
                 struct error *error);
    /* Fills bits[0..count) with the characters 0 and 1. */
    bool (*advice)(struct transport *self, size_t offset, size_t count, char *bits,
                   struct error *error);
    bool (*finish)(struct transport *self, const struct last_move *move, struct error *error);

    /* These two serve a decoder in another process, and may be NULL. The first gives the lines of
     * the coming items that have arrived already. The second is called often while it computes. */
    struct slice (*peek)(struct transport *self);
    void (*keep_alive)(struct transport *self);

    /* Hears what the decoder says of its reads; see labels.c. NULL unless that is to be shown. */
    void (*label)(struct transport *self, const json_t *note);
};
