/* A task is one instance with its runs. One thread uploads a file, and one plays an instance's
 * first run, which waits for the solver. Only then may other threads take its runs, so a hard
 * instance holds up one thread and not all. */
#include "client/sweep/sweep.h"

#include "client/oracle/operator.h"
#include "common/base/clock.h"
#include "common/base/memory.h"
#include "common/wire/wire.h"

#include <pthread.h>
#include <string.h>

static const double tick_seconds = 0.1;
/* How long the runs under way may go on when the sweep is stopped. */
static const double grace_seconds = 1;

struct task {
    struct uploaded_instance instance;
    uint64_t next_run;
    size_t uses;          /* its runs under way, plus one until all its runs are taken */
    struct task *below;   /* on its stack */
    struct task *earlier; /* in the list of all */
};

struct sweep {
    const struct plan *plan;
    const struct observer *observer;

    /* A thread holds the lock for all that follows, except while it talks to the oracle. */
    pthread_mutex_t lock;
    pthread_cond_t work_added, thread_ended;
    struct results *results;
    struct progress *progress;
    size_t next_input;
    size_t threads, adding; /* all that are running, and those in add_work */
    struct task *tasks;     /* one for each instance, the latest first */
    struct task *fresh;     /* a stack of those that have had no run */
    struct task *shared;    /* and of those whose first run is over */
    bool stopping, failed;
    struct error *failure;
};

static void fail(struct sweep *sweep, const struct error *error)
{
    if (!sweep->failed)
        *sweep->failure = *error;
    sweep->failed = sweep->stopping = true;
}

/* Whether the fault lies with the oracle, and not with one file or one run. */
static bool is_fatal(const struct error *error)
{
    return error->kind == ERROR_UNAVAILABLE || error->kind == ERROR_UNAUTHORIZED ||
           error->kind == ERROR_FORBIDDEN || error->kind == ERROR_NO_SPACE;
}

static bool take_run(struct sweep *sweep, struct task *task, uint64_t *run)
{
    while (!sweep->stopping && task->next_run < plan_runs_per_instance(sweep->plan)) {
        *run = task->next_run++;
        if (!plan_is_played(sweep->plan, &sweep->results->rows, &task->instance, *run))
            return true;
        sweep->progress->resumed++;
    }
    return false;
}

static void record(struct sweep *sweep, struct row *row)
{
    struct error error;
    /* A write that failed may have left half a line, which must stay the last. */
    if (sweep->failed)
        free(row);
    else if (results_append(sweep->results, row, &error))
        sweep->progress->played++;
    else
        fail(sweep, &error);
}

static void end_use(struct sweep *sweep, struct http *http, struct task *task)
{
    if (--task->uses > 0 || !sweep->plan->discards || sweep->stopping)
        return;
    pthread_mutex_unlock(&sweep->lock);
    operator_delete(http, wire_text_at(task->instance.description, "id"));
    pthread_mutex_lock(&sweep->lock);
}

static void play(struct sweep *sweep, struct http *http, struct task *task, uint64_t run)
{
    struct error error;
    task->uses++;
    pthread_mutex_unlock(&sweep->lock);
    struct row *row = plan_play(sweep->plan, http, &task->instance, run, &error);
    pthread_mutex_lock(&sweep->lock);
    if (row) {
        record(sweep, row);
    } else if (is_fatal(&error)) {
        fail(sweep, &error);
    } else {
        sweep->progress->failed++;
        sweep->observer->failed_run(sweep->observer->context, &error);
    }
    end_use(sweep, http, task);
}

static void push(struct task **stack, struct task *task)
{
    task->below = *stack;
    *stack = task;
}

static struct task *pop(struct task **stack)
{
    struct task *task = *stack;
    if (task)
        *stack = task->below;
    return task;
}

static void add_tasks(struct sweep *sweep, const struct input *input, const json_t *upload)
{
    const json_t *instances = json_object_get(upload, "instances");
    size_t count = json_array_size(instances);
    size_t outdated = plan_mark_vanished(&sweep->results->rows, input, count);
    for (size_t place = count; place-- > 0;) {
        struct task *task = memory_new(1, sizeof *task);
        task->instance = (struct uploaded_instance){input_name_new(input, place, count > 1),
                                                    json_incref(json_array_get(instances, place))};
        task->uses = 1;
        task->earlier = sweep->tasks;
        sweep->tasks = task;
        push(&sweep->fresh, task);
        outdated += plan_mark_outdated(sweep->plan, &sweep->results->rows, &task->instance);
    }
    sweep->progress->planned += (count - 1) * plan_runs_per_instance(sweep->plan);
    sweep->observer->uploaded(sweep->observer->context, input, upload, outdated);
}

static void upload(struct sweep *sweep, struct http *http, const struct input *input)
{
    struct error error;
    pthread_mutex_unlock(&sweep->lock);
    json_auto_t *answer = plan_upload(sweep->plan, http, input, &error);
    pthread_mutex_lock(&sweep->lock);
    if (answer) {
        add_tasks(sweep, input, answer);
    } else if (is_fatal(&error)) {
        fail(sweep, &error);
    } else {
        sweep->progress->unreadable += plan_runs_per_instance(sweep->plan);
        sweep->observer->bad_file(sweep->observer->context, &error);
    }
}

/* Uploads a file or plays an instance's first run, either of which gives other threads work. */
static void add_work(struct sweep *sweep, struct http *http)
{
    uint64_t run;
    struct task *task = pop(&sweep->fresh);
    sweep->adding++;
    if (!task) {
        upload(sweep, http, &sweep->plan->inputs.at[sweep->next_input++]);
    } else if (take_run(sweep, task, &run)) {
        play(sweep, http, task, run);
        push(&sweep->shared, task);
    } else {
        end_use(sweep, http, task);
    }
    sweep->adding--;
    pthread_cond_broadcast(&sweep->work_added);
}

/* False when nothing is left to do. */
static bool step(struct sweep *sweep, struct http *http)
{
    uint64_t run;
    if (sweep->shared && take_run(sweep, sweep->shared, &run))
        play(sweep, http, sweep->shared, run);
    else if (sweep->shared)
        end_use(sweep, http, pop(&sweep->shared));
    else if (sweep->fresh || sweep->next_input < sweep->plan->inputs.count)
        add_work(sweep, http);
    else if (sweep->adding > 0)
        pthread_cond_wait(&sweep->work_added, &sweep->lock);
    else
        return false;
    return true;
}

static void keep_notice(void *context, const struct wait_notice *notice)
{
    struct sweep *sweep = context;
    pthread_mutex_lock(&sweep->lock);
    sweep->progress->notice = *notice;
    pthread_mutex_unlock(&sweep->lock);
}

static void *work(void *argument)
{
    struct sweep *sweep = argument;
    struct error error;
    struct http *http = http_new(sweep->plan->endpoint, &error);
    pthread_mutex_lock(&sweep->lock);
    if (http)
        http_listen(http, (struct wait_listener){keep_notice, sweep});
    else
        fail(sweep, &error);
    while (!sweep->stopping && step(sweep, http))
        continue;
    sweep->threads--;
    pthread_cond_signal(&sweep->thread_ended);
    pthread_mutex_unlock(&sweep->lock);
    http_free(http);
    return NULL;
}

static void await_threads(struct sweep *sweep, double seconds)
{
    struct timespec deadline = clock_timespec(clock_now() + seconds);
    while (sweep->threads > 0 && pthread_cond_clockwait(&sweep->thread_ended, &sweep->lock,
                                                        CLOCK_MONOTONIC, &deadline) == 0)
        continue;
}

static void report_until_done(struct sweep *sweep)
{
    const struct observer *observer = sweep->observer;
    while (sweep->threads > 0 && observer->tick(observer->context, sweep->progress))
        await_threads(sweep, tick_seconds);
    if (sweep->threads == 0)
        return;
    sweep->stopping = true;
    await_threads(sweep, grace_seconds);
    observer->stopped(observer->context);
}

static void run_threads(struct sweep *sweep, size_t wanted)
{
    SCOPED_MEMORY pthread_t *threads = memory_new(wanted, sizeof *threads);
    size_t started = 0;
    int failure = 0;
    pthread_mutex_lock(&sweep->lock);
    while (started < wanted && !(failure = pthread_create(&threads[started], NULL, work, sweep)))
        sweep->threads = ++started;
    if (started == 0)
        sweep->failed = !error_set(sweep->failure, ERROR_FAILED, "cannot start a thread: %s",
                                   strerror(failure));
    report_until_done(sweep);
    pthread_mutex_unlock(&sweep->lock);
    while (started > 0)
        pthread_join(threads[--started], NULL);
}

bool sweep_run(const struct plan *plan, struct results *results, size_t threads,
               const struct observer *observer, struct progress *progress, struct error *error)
{
    *progress = (struct progress){.planned = plan->inputs.count * plan_runs_per_instance(plan)};
    if (progress->planned == 0)
        return true;
    struct sweep sweep = {
        .plan = plan,
        .observer = observer,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .work_added = PTHREAD_COND_INITIALIZER,
        .thread_ended = PTHREAD_COND_INITIALIZER,
        .results = results,
        .progress = progress,
        .failure = error,
    };
    run_threads(&sweep, threads);
    for (struct task *task; (task = sweep.tasks); free(task)) {
        sweep.tasks = task->earlier;
        json_decref(task->instance.description);
        free(task->instance.name);
    }
    return !sweep.failed;
}
