#include "server/service/retention.h"

#include "common/base/clock.h"
#include "common/wire/log.h"
#include "common/wire/wire.h"
#include "server/store/records.h"

enum {
    /* Other writes wait while a batch is deleted. */
    BATCH_RUNS = 4096,
};

/* The time from choosing a run to deleting it. If few are kept, it may have only just ended, and
 * its player has yet to get the report. */
static const double notice_seconds = 1;

void retention_enforce(struct retention *retention, struct service *service)
{
    struct error error;
    if (service->limits.kept_runs == 0 || clock_now() < retention->due)
        return;
    size_t count = json_array_size(retention->chosen);
    if (count > 0) {
        if (!records_delete_all(service->store, retention->chosen, &error))
            return;
        log_event(service->log, "deleted", json_pack("{s:o}", "runs", wire_count(count)));
    }
    json_decref(retention->chosen);
    retention->chosen = NULL;
    if (!atomic_exchange(&service->runs_have_ended, false))
        return;
    retention->chosen =
        records_surplus(service->store, service->limits.kept_runs, BATCH_RUNS, &error);
    retention->due = clock_now() + notice_seconds;
    if (!retention->chosen || json_array_size(retention->chosen) == BATCH_RUNS)
        service->runs_have_ended = true;
}
