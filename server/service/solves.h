/* Solves for the service: once for each instance, and only a few long ones at a time. */
#pragma once

#include "common/game/variant.h"
#include "server/service/service.h"

/* The solution as solution_to_json has it, with its `time_limit` and `gap`; NULL on error.
 * It solves, on the calling thread, only if this effort could improve on what is stored. The solve
 * ends early if the instance is deleted, or nobody waits for it. */
json_t *solves_get(struct service *service, struct cache_entry *cached, enum variant variant,
                   struct effort effort, struct caller caller, struct error *error);
