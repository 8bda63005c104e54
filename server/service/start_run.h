/* Turns an order into a run: solves, encodes, and hands it to its player. */
#pragma once

#include "server/service/service.h"

/* The run as records_report has it, with the `ticket` if the caller plays; NULL on error.
 * With an idempotency key, which may be NULL, the same request again gives the same run, and
 * while the first is at work it waits for that one's result. */
json_t *start_run(struct service *service, const json_t *request, const char *key,
                  struct caller caller, struct error *error);
