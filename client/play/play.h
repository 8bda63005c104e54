/* Plays one run over HTTP, knowing nothing but its ticket. */
#pragma once

#include "client/http/http.h"
#include "common/plugin/registry.h"

/* Gives the oracle's report, once its count of advice bits is found to equal ours; NULL on error.
 * A run that cannot be played here is aborted, with the reason. `log` may be NULL. */
json_t *play_ticket(struct http *http, const char *ticket, const struct registry *registry,
                    FILE *log, struct error *error);
