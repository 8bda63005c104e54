/* Work that several requests want at once. The first does it, and the others get its result. */
#pragma once

#include "common/base/error.h"

#include <jansson.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/queue.h>

/* Whoever waits for an answer. */
struct caller {
    bool (*has_left)(void *context);
    void *context;
};

/* False, with an error that says so, once the caller has left. */
bool caller_waits(struct caller caller, struct error *error);

struct shared_work {
    pthread_mutex_t lock;
    pthread_cond_t task_ended;
    LIST_HEAD(, task) tasks;
    atomic_size_t waiting; /* the requests that wait for the result of another */
};

/* Gives a new reference, or NULL on error. `callers` stands for all who wait for the result. It
 * counts as gone only a second after the last has left, so that a client can retry after a
 * time-out. */
typedef json_t *work_function(void *context, struct caller callers, struct error *error);

/* Does the work, unless work of this name is under way. Either way it gives the result. */
json_t *shared_work_do(struct shared_work *shared, const char *name, struct caller caller,
                       work_function *work, void *context, struct error *error);
