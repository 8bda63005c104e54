/* How open runs end. A run leaves the open runs only once the store has its new state. */
#pragma once

#include "server/service/run.h"
#include "server/service/service.h"
#include "server/store/records.h"

/* These take an open run, locked. The first gives the report, or NULL on error. */
json_t *end_run_finished(struct service *service, struct run *run, struct error *error);
bool end_run_failed(struct service *service, struct run *run, const char *reason,
                    struct error *error);
/* Queues it again for a worker that has seen nothing of it, which counts as no attempt. */
bool end_run_requeued(struct service *service, struct run *run, struct error *error);

/* Puts off the run's deadline, as its player is alive. */
void postpone_deadline(const struct service *service, struct run *run);
/* Of the runs past their deadline, a worker's is queued again while it has attempts left, and any
 * other is abandoned. */
void end_overdue_runs(struct service *service);

/* Counts and logs the state that a run has just reached. */
void announce_state(struct service *service, const struct record *record);
