#include "server/service/end_run.h"

#include "common/base/clock.h"
#include "common/wire/log.h"
#include "common/wire/wire.h"
#include "server/service/open_runs.h"

#include <stdlib.h>
#include <string.h>

void announce_state(struct service *service, const struct record *record)
{
    const char *scheme =
        wire_has(record->terms, "scheme") ? wire_text_at(record->terms, "scheme") : "(tape)";
    if (strcmp(record->state, "queued") == 0) {
        service_wake_workers(service);
    } else {
        metrics_run(&service->metrics, scheme, record->state,
                    wire_count_at(record->outcome, "advice_bits"));
        service->runs_have_ended = true;
    }
    log_event(service->log, "run",
              json_pack("{s:s, s:s, s:s, s:o, s:O*, s:O*, s:o*}", "id",
                        wire_text_at(record->terms, "id"), "state", record->state, "scheme", scheme,
                        "attempts", wire_count(record->attempts), "advice_bits",
                        json_object_get(record->outcome, "advice_bits"), "ratio_decimal",
                        json_object_get(record->outcome, "ratio_decimal"), "reason",
                        record->reason ? wire_text(record->reason) : NULL));
}

static bool close_as(struct service *service, struct run *run, struct record record,
                     struct error *error)
{
    record.terms = run->terms;
    record.attempts = run->attempts;
    record.ticket = strcmp(record.state, "queued") == 0 ? NULL : run->ticket.text;
    if (!records_update(service->store, &record, error))
        return false;
    run->closed = true;
    open_runs_remove(service->open_runs, run);
    announce_state(service, &record);
    return true;
}

json_t *end_run_finished(struct service *service, struct run *run, struct error *error)
{
    json_auto_t *outcome = run_outcome(run), *seen = run_seen(run);
    struct record record = {.state = "finished",
                            .attempts = run->attempts,
                            .terms = run->terms,
                            .outcome = outcome,
                            .seen = seen,
                            .last_step = run->last_step.text};
    return close_as(service, run, record, error) ? record_report(&record) : NULL;
}

bool end_run_failed(struct service *service, struct run *run, const char *reason,
                    struct error *error)
{
    return close_as(service, run, (struct record){.state = "failed", .reason = reason}, error);
}

bool end_run_requeued(struct service *service, struct run *run, struct error *error)
{
    run->attempts--;
    bool ok = close_as(service, run, (struct record){.state = "queued"}, error);
    run->attempts += !ok;
    return ok;
}

static double allowed_silence(const struct service *service, const struct run *run)
{
    return run->for_worker ? service->limits.worker_seconds : service->limits.idle_seconds;
}

void postpone_deadline(const struct service *service, struct run *run)
{
    run->deadline = clock_now() + allowed_silence(service, run);
}

/* If the store refuses the new state, the run stays overdue, and so comes here again. */
static void expire(struct service *service, struct run *run)
{
    struct error error;
    char reason[96];
    if (run->decided) {
        json_decref(end_run_finished(service, run, &error));
    } else if (!run->for_worker) {
        snprintf(reason, sizeof reason, "its player was idle for %g s",
                 allowed_silence(service, run));
        close_as(service, run, (struct record){.state = "abandoned", .reason = reason}, &error);
    } else if (run->round_trips == 0 || run->attempts < service->limits.attempts) {
        close_as(service, run, (struct record){.state = "queued"}, &error);
    } else {
        snprintf(reason, sizeof reason, "its worker stopped answering in each of %zu attempts",
                 (size_t)run->attempts);
        end_run_failed(service, run, reason, &error);
    }
}

void end_overdue_runs(struct service *service)
{
    double now = clock_now();
    SCOPED_MEMORY struct run **overdue = open_runs_overdue(service->open_runs, now);
    for (struct run **run = overdue; *run; run++) {
        pthread_mutex_lock(&(*run)->lock);
        if (!(*run)->closed && (*run)->deadline < now)
            expire(service, *run);
        pthread_mutex_unlock(&(*run)->lock);
        run_release(*run);
    }
}
