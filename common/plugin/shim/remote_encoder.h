/* An encoder whose instance and tape are at the other end of a channel. */
#pragma once

#include "common/game/algorithm.h"
#include "common/plugin/channel.h"

/* Copies the instance, runs the encoder on that, and sends the tape: all calls but the last. */
bool remote_encoder_run(struct channel *channel, const struct algorithm *algorithm,
                        mpq_srcptr capacity, const json_t *request, struct error *error);
