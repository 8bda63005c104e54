/* A scheme encoded and played by the oracle itself, under the same referee as over HTTP. */
#pragma once

#include "common/game/player.h"
#include "server/game/referee.h"
#include "server/solver/solution.h"

/* Writes the algorithm's advice on a blank tape. */
bool local_encode(const struct algorithm *algorithm, const struct instance *instance,
                  const struct solution *solution, struct tape *tape, struct error *error);

/* The way to a referee in this process. */
struct local_transport {
    struct transport transport;
    struct referee *referee;
};
struct local_transport local_transport(struct referee *referee);

/* Plays before a new referee, who then holds the outcome. Of the setup, the capacity and the
 * transport are filled in here. */
bool local_play(struct referee *referee, struct player_setup setup, struct error *error);
