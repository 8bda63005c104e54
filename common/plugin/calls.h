/* An encoder or decoder in another process. Each call that it makes is made here in its place, so
 * the rules and the count stay in this process, and are those of a built-in scheme. */
#pragma once

#include "common/plugin/job.h"

#include <advicekp.h>

/* What a job is told of the algorithm that the context runs. The plug-in knows it as `name`. */
json_t *calls_request_new(akp_context *context, const char *name);

/* Like any encoder or decoder, these do not return if they fail. They take over the request. */
void calls_encode(akp_context *context, akp_oracle *oracle, struct processes *processes,
                  json_t *request);
void calls_decode(akp_context *context, akp_player *player, struct processes *processes,
                  json_t *request);
