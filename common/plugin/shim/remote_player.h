/* A decoder whose referee is at the other end of a channel. */
#pragma once

#include "common/game/algorithm.h"
#include "common/plugin/channel.h"

/* Makes all calls but the last. If the request allows `peek`, it takes items many at a time. */
bool remote_player_run(struct channel *channel, const struct algorithm *algorithm,
                       mpq_srcptr capacity, const json_t *request, struct error *error);

/* The next line of an answer that lists items, or NULL at its end. If the other side is gone, there
 * is nobody to tell, and the process ends. */
char *receive_item_line(struct channel *channel);
