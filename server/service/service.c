#include "server/service/service.h"

#include "common/base/clock.h"
#include "common/base/memory.h"
#include "server/service/metrics.h"
#include "server/service/open_runs.h"
#include "server/service/solves.h"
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
        .cache = cache_new(store, limits),
        .shared_work = shared_work_new(),
        .solves = solves_new(),
        .open_runs = open_runs_new(limits->open_runs),
        .metrics = metrics_new(),
        .runs_have_ended = true,
        .workers = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, .wakings = 1},
        .claims = {PTHREAD_MUTEX_INITIALIZER, json_array(), json_object()},
        .uploads = {PTHREAD_MUTEX_INITIALIZER, json_object()},
    };
    return service;
}

void service_wake_workers(struct service *service)
{
    pthread_mutex_lock(&service->workers.lock);
    service->workers.wakings++;
    pthread_cond_broadcast(&service->workers.woken);
    pthread_mutex_unlock(&service->workers.lock);
}

bool service_await_waking(struct service *service, uint64_t *heard, double seconds)
{
    struct timespec deadline = clock_timespec(clock_now() + seconds);
    pthread_mutex_lock(&service->workers.lock);
    for (int status = 0; status == 0 && service->workers.wakings == *heard;)
        status = pthread_cond_clockwait(&service->workers.woken, &service->workers.lock,
                                        CLOCK_MONOTONIC, &deadline);
    bool woken = service->workers.wakings != *heard;
    *heard = service->workers.wakings;
    pthread_mutex_unlock(&service->workers.lock);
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
    metrics_free(service->metrics);
    open_runs_free(service->open_runs);
    solves_free(service->solves);
    shared_work_free(service->shared_work);
    cache_free(service->cache);
    store_close(service->store);
    free(service);
}
