#include "server/service/shared_work.h"

#include "common/base/budget.h"
#include "common/base/lock.h"
#include "common/base/memory.h"
#include "common/wire/wire.h"
#include "common/wire/wire_bytes.h"

#include <string.h>

static const double recheck_seconds = 0.1;
static const double grace_seconds = 1;

struct task {
    /* These two are the first caller's, and of use only until the task is over. */
    const char *name;
    struct caller first;
    _Atomic double last_wanted;
    atomic_size_t callers; /* the last to leave frees the task; none joins once it is over */

    /* Under the lock. The result and the error are fixed once it is over. */
    LIST_ENTRY(task) link;
    bool over;
    json_t *result;
    struct error error;
};

bool caller_waits(struct caller caller, struct error *error)
{
    return !caller.has_left(caller.context) ||
           error_set(error, ERROR_UNAVAILABLE, "the caller has hung up");
}

static bool all_have_left(void *context)
{
    struct task *task = context;
    if (!task->first.has_left(task->first.context))
        task->last_wanted = clock_now();
    return clock_now() - task->last_wanted > grace_seconds;
}

static struct task *join(struct shared_work *shared, const char *name, struct caller caller,
                         bool *is_first)
{
    struct task *task;
    LOCKED(&shared->lock);
    LIST_FOREACH (task, &shared->tasks, link)
        if (strcmp(task->name, name) == 0)
            break;
    *is_first = !task;
    if (*is_first) {
        task = memory_new(1, sizeof *task);
        task->name = name;
        task->first = caller;
        LIST_INSERT_HEAD(&shared->tasks, task, link);
    }
    task->callers++;
    task->last_wanted = clock_now();
    return task;
}

static void publish(struct shared_work *shared, struct task *task, const json_t *result,
                    const struct error *error)
{
    LOCKED(&shared->lock);
    LIST_REMOVE(task, link);
    task->over = true;
    if (task->callers == 1)
        return;
    if (!result)
        task->error = *error;
    else if (budget_borrow_at_once(wire_bytes(result), &task->error))
        task->result = json_deep_copy(result);
    else /* Only the copy was refused, so the others should retry and get what is stored. */
        task->error.kind = ERROR_UNAVAILABLE;
    pthread_cond_broadcast(&shared->task_ended);
}

static json_t *await_result(struct shared_work *shared, struct task *task, struct caller caller,
                            struct error *error)
{
    pthread_mutex_lock(&shared->lock);
    shared->waiting++;
    while (!task->over && caller_waits(caller, error)) {
        task->last_wanted = clock_now();
        wait_until(&shared->task_ended, &shared->lock, clock_now() + recheck_seconds);
    }
    shared->waiting--;
    bool over = task->over;
    pthread_mutex_unlock(&shared->lock);
    if (over && !task->result)
        *error = task->error;
    return over && task->result && budget_borrow(2 * wire_bytes(task->result), error)
               ? json_deep_copy(task->result)
               : NULL;
}

json_t *shared_work_do(struct shared_work *shared, const char *name, struct caller caller,
                       work_function *work, void *context, struct error *error)
{
    bool is_first;
    struct task *task = join(shared, name, caller, &is_first);
    json_t *result = is_first ? work(context, (struct caller){all_have_left, task}, error)
                              : await_result(shared, task, caller, error);
    if (is_first)
        publish(shared, task, result, error);
    if (--task->callers == 0) {
        json_decref(task->result);
        free(task);
    }
    return result;
}
