#include "server/service/claims.h"

#include "common/base/lock.h"
#include "common/wire/log.h"
#include "common/wire/wire.h"
#include "server/service/end_run.h"
#include "server/service/open_runs.h"

#include <math.h>

/* A ticket that is not used this soon went to a worker that is gone, or its answer was lost. */
static const double first_use_seconds = 5;

static bool open_for_worker(struct service *service, struct run *run, struct error *error)
{
    if (!open_runs_add(service->open_runs, run, error))
        return false;
    struct record record = {.state = "open",
                            .attempts = run->attempts,
                            .terms = run->terms,
                            .ticket = run->ticket.text};
    if (!records_update(service->store, &record, error)) {
        open_runs_remove(service->open_runs, run);
        return false;
    }
    run->deadline = clock_now() + fmin(first_use_seconds, service->limits.worker_seconds);
    return true;
}

/* Unless the error will pass, the run fails: one whose stored instance is damaged would otherwise
 * stay first in the queue, and block all behind it. */
static void fail_if_hopeless(struct service *service, const json_t *queued, struct error *error)
{
    if (error->kind == ERROR_UNAVAILABLE || error->kind == ERROR_TOO_LARGE)
        return;
    struct record record = {.state = "failed",
                            .attempts = wire_count_at(queued, "attempts"),
                            .terms = json_object_get(queued, "terms"),
                            .reason = error->message};
    if (records_update(service->store, &record, &(struct error){0}))
        announce_state(service, &record);
    error->kind = ERROR_FAILED;
}

static bool claim(struct service *service, const json_t *queued, struct secret ticket,
                  struct error *error)
{
    json_t *terms = json_object_get(queued, "terms");
    struct cache_entry *cached =
        cache_hold(&service->cache, wire_text_at(terms, "instance"), error);
    struct run *run =
        cached ? run_new(cached, terms, json_object_get(queued, "plan"), ticket, error) : NULL;
    if (!run) {
        fail_if_hopeless(service, queued, error);
        return false;
    }
    run->attempts = wire_count_at(queued, "attempts");
    bool ok = open_for_worker(service, run, error);
    run_release(run);
    return ok;
}

static bool claim_or_pass_over(struct service *service, const char *id, struct secret ticket,
                               struct error *error)
{
    json_auto_t *queued = records_load(service->store, id, error);
    bool ok = queued && claim(service, queued, ticket, error);
    if (!ok && error->kind == ERROR_TOO_LARGE) {
        json_array_append_new(service->claims.too_large, json_string(id));
        error_prepend(error, "the run stays queued");
        log_event(service->log, "warning",
                  json_pack("{s:s, s:o}", "run", id, "detail", wire_text(error->message)));
    }
    return ok;
}

static void warn_of_other_version(struct service *service, const json_t *known)
{
    json_auto_t *run = records_other_version(service->store, known, &(struct error){0});
    const char *scheme = wire_text_at(run, "scheme");
    json_t *version = json_object_get(run, "version");
    if (version && !json_equal(version, json_object_get(service->claims.warned, scheme))) {
        json_object_set(service->claims.warned, scheme, version);
        log_event(service->log, "warning",
                  json_pack("{s:s, s:O, s:O, s:s}", "scheme", scheme, "scheme_version", version,
                            "worker_version", json_object_get(known, scheme), "detail",
                            "queued runs need another version of this scheme than a worker "
                            "has; give it the oracle's --plugin"));
    }
}

bool claims_open(struct service *service, struct worker_schemes worker, struct secret *ticket,
                 struct error *error)
{
    *ticket = secret_draw();
    LOCKED(&service->claims.lock);
    json_auto_t *oldest =
        records_oldest_queued(service->store, worker, service->claims.too_large, error);
    if (!oldest && worker.known)
        warn_of_other_version(service, worker.known);
    return oldest && claim_or_pass_over(service, wire_text_at(oldest, "id"), *ticket, error);
}

bool claims_delete_run(struct service *service, const char *id, struct error *error)
{
    LOCKED(&service->claims.lock);
    bool ok = records_delete(service->store, id, error);
    if (ok)
        log_event(service->log, "deleted", json_pack("{s:s}", "run", id));
    return ok;
}
