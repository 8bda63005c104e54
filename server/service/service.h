/* The running oracle, apart from HTTP: its database, its open runs and its limits. */
#pragma once

#include "common/plugin/registry.h"
#include "server/service/cache.h"
#include "server/service/metrics.h"
#include "server/service/shared_work.h"

#include <stdio.h>

/* How hard a solve tries. A zero turns either limit off. */
struct effort {
    double time_limit, gap;
};

/* Each is an option of `serve`, whose table says what it means. */
struct limits {
    struct effort effort;
    size_t solvers, queued_solves;
    size_t cached_instances, cache_bytes;
    size_t open_runs, queued_runs;
    size_t attempts;
    size_t kept_runs; /* 0 for all */
    double idle_seconds, worker_seconds;
    bool is_private;
};

struct service {
    const struct registry *registry;
    struct limits limits;
    FILE *log; /* may be NULL */
    atomic_bool stopping;

    struct store *store;
    struct cache cache;
    struct shared_work shared_work;
    struct open_runs *open_runs;
    struct metrics metrics;
    atomic_bool runs_have_ended; /* since retention.c last looked for some to delete */

    /* Where workers wait for runs. The queued runs themselves are in the store. */
    struct {
        pthread_mutex_t lock;
        pthread_cond_t woken;
        uint64_t wakings;
    } workers;

    /* For solves.c: the long solves, which wait in line for one of --solvers slots. */
    struct solves {
        pthread_mutex_t lock;
        pthread_cond_t moved;
        TAILQ_HEAD(, job) line;
        size_t running;
        atomic_size_t under_way; /* running or in line; it changes only under the lock */
    } solves;

    /* For claims.c. */
    struct {
        pthread_mutex_t lock; /* held from finding the oldest run until the store has it as open */
        json_t *too_large;    /* the ids of queued runs that do not fit the budget of memory */
        json_t *warned;       /* by the name of a scheme, the version that a worker last lacked */
    } claims;

    /* For catalog.c: how often each instance was uploaded. Only a private oracle counts. */
    struct {
        pthread_mutex_t lock;
        json_t *counts;
    } uploads;
};

/* With a NULL `database`, nothing outlasts the process. Gives NULL on error. */
struct service *service_new(const char *database, const struct registry *registry,
                            const struct limits *limits, FILE *log, struct error *error);
/* Makes solves and long polls return soon. */
void service_stop(struct service *service);
/* Call it once no other thread uses the service. Open runs stay open in the store, and the next
 * start abandons them or queues them again. */
void service_free(struct service *service);

/* Tells the waiting workers that a run may be queued. */
void service_wake_workers(struct service *service);
/* Waits at most so long for a waking after the one numbered `*heard`, and is true if there was one.
 * Start with 0, which is true at once. */
bool service_await_waking(struct service *service, uint64_t *heard, double seconds);

/* False, with the error that says so, once the service is stopping. */
static inline bool service_running(struct service *service, struct error *error)
{
    return !service->stopping || error_set(error, ERROR_UNAVAILABLE, "the oracle is shutting down");
}
