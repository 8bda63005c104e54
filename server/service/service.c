#include "server/service/service.h"

#include "common/base/lock.h"
#include "common/base/memory.h"
#include "server/service/open_runs.h"
#include "server/store/instances.h"
#include "server/store/records.h"

struct service *service_new(const char *database, const struct registry *registry,
                            const struct limits *limits, FILE *log, struct error *error)
{
    struct store *store = store_open(database, error);
    if (!store || !records_recover(store, error)) {
        store_close(store);
        return NULL;
    }
    instances_recover(store);
    struct service *service = memory_new(1, sizeof *service);
    *service = (struct service){
        .registry = registry,
        .limits = *limits,
        .log = log,
        .store = store,
        .cache = {store, limits->cached_instances, limits->cache_bytes, PTHREAD_MUTEX_INITIALIZER,
                  .entries = TAILQ_HEAD_INITIALIZER(service->cache.entries)},
        .shared_work = {.lock = PTHREAD_MUTEX_INITIALIZER, .task_ended = PTHREAD_COND_INITIALIZER},
        .open_runs = open_runs_new(limits->open_runs),
        .metrics = {.lock = PTHREAD_MUTEX_INITIALIZER},
        .runs_have_ended = true,
        .workers = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, .wakings = 1},
        .solves = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER,
                   .line = TAILQ_HEAD_INITIALIZER(service->solves.line)},
        .claims = {PTHREAD_MUTEX_INITIALIZER, json_array(), json_object()},
        .uploads = {PTHREAD_MUTEX_INITIALIZER, json_object()},
    };
    return service;
}

void service_wake_workers(struct service *service)
{
    LOCKED(&service->workers.lock);
    service->workers.wakings++;
    pthread_cond_broadcast(&service->workers.woken);
}

bool service_await_waking(struct service *service, uint64_t *heard, double seconds)
{
    double deadline = clock_now() + seconds;
    LOCKED(&service->workers.lock);
    while (service->workers.wakings == *heard)
        if (!wait_until(&service->workers.woken, &service->workers.lock, deadline))
            break;
    bool woken = service->workers.wakings != *heard;
    *heard = service->workers.wakings;
    return woken;
}

void service_stop(struct service *service)
{
    service->stopping = true;
    service_wake_workers(service);
}

void service_free(struct service *service)
{
    if (!service)
        return;
    json_decref(service->uploads.counts);
    json_decref(service->claims.warned);
    json_decref(service->claims.too_large);
    metrics_clear(&service->metrics);
    open_runs_free(service->open_runs);
    while (cache_shrink(&service->cache))
        continue;
    store_close(service->store);
    free(service);
}
