/* Hands queued runs to workers. A claim is a worker's request for one. */
#pragma once

#include "common/base/digest.h"
#include "server/service/service.h"
#include "server/store/records.h"

/* Opens the oldest queued run that the worker can play, under a new ticket. ERROR_NOT_FOUND if
 * there is none. With ERROR_TOO_LARGE that run does not fit the budget: it stays queued for an
 * oracle with a larger one, and later claims pass over it. */
bool claims_open(struct service *service, struct worker_schemes worker, struct secret *ticket,
                 struct error *error);
/* As records_delete, but never while the run is being claimed. */
bool claims_delete_run(struct service *service, const char *id, struct error *error);
