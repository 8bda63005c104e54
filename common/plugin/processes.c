#include "common/plugin/processes.h"

#include "common/base/memory.h"
#include "common/plugin/descendants.h"
#include "common/plugin/file_kind.h"

#include <pthread.h>
#include <string.h>

struct processes {
    const struct plugin_policy *policy;
    struct process idle[JOB_KINDS]; /* for reuse */
    bool load_each_time;            /* as a fork of one server would not start clean */

    pthread_mutex_t lock; /* over the rest */
    struct launcher launcher;
    struct build build; /* empty until it is pinned */
    json_t *other_files;
    struct timespec loaded_at;
};

struct processes *processes_new(const char *path, const struct plugin_policy *policy)
{
    struct processes *processes = memory_new(1, sizeof *processes);
    processes->policy = policy;
    processes->launcher = (struct launcher){.path = path, .timeout = policy->load_seconds};
    pthread_mutex_init(&processes->lock, NULL);
    return processes;
}

void processes_end(struct processes *processes, struct process *process, int *status)
{
    if (process->id == 0)
        return;
    if (process->own.guard) {
        int ended = launcher_stop(&process->own);
        if (status)
            *status = ended;
    } else {
        pthread_mutex_lock(&processes->lock);
        launcher_end(&processes->launcher, process->guard, process->id, status);
        pthread_mutex_unlock(&processes->lock);
    }
    channel_close(&process->channel);
    process->id = 0;
}

void processes_free(struct processes *processes)
{
    for (enum job_kind kind = 0; kind < JOB_KINDS; kind++)
        processes_end(processes, &processes->idle[kind], NULL);
    launcher_stop(&processes->launcher);
    json_decref(processes->other_files);
    pthread_mutex_destroy(&processes->lock);
    free(processes);
}

void processes_unload(struct processes *processes)
{
    launcher_stop(&processes->launcher);
}

bool processes_pin_build(struct processes *processes, json_t *other_files, struct build *build,
                         struct error *error)
{
    bool ok = build_of_files(build, processes->launcher.path, other_files, error);
    processes->build = *build;
    processes->other_files = json_incref(other_files);
    /* A script is started anew for each job anyway, and a new load checks its build. The server has
     * forked once by now, so a library that stops its threads for a fork, as OpenBLAS does, passes.
     */
    processes->load_each_time = plugin_is_script(processes->launcher.path) ||
                                !descendants_fork_cleanly(processes->launcher.guard);
    if (processes->load_each_time)
        processes_unload(processes);
    processes->launcher.forks_ahead = !processes->load_each_time;
    clock_gettime(CLOCK_REALTIME, &processes->loaded_at);
    return ok;
}

static bool check_build(const struct processes *processes, struct error *error)
{
    struct build now;
    const char *path = processes->launcher.path;
    return !*processes->build.text ||
           (build_of_files(&now, path, processes->other_files, error) &&
            strcmp(now.text, processes->build.text) == 0) ||
           error_set(error, ERROR_FAILED,
                     "%s has to be loaded again, but has changed; start this program anew", path);
}

bool processes_renew(struct processes *processes, struct error *error)
{
    clock_gettime(CLOCK_REALTIME, &processes->loaded_at);
    return check_build(processes, error);
}

json_t *processes_loaded_at(const struct processes *processes)
{
    return json_sprintf("%lld%09ld", (long long)processes->loaded_at.tv_sec,
                        processes->loaded_at.tv_nsec);
}

static bool fork_from(struct processes *processes, struct launcher *launcher,
                      struct process *process, struct error *error)
{
    pid_t id;
    int socket;
    enum launch_order order = processes->load_each_time ? ORDER_SERVE : ORDER_FORK;
    if ((!launcher->guard && !(check_build(processes, error) && launcher_start(launcher, error))) ||
        !launcher_launch(launcher, order, &id, &socket, error))
        return false;
    process->id = id;
    process->guard = launcher->guard;
    process->channel = channel_open(socket);
    return true;
}

static bool start_process(struct processes *processes, struct process *process, struct error *error)
{
    if (processes->load_each_time) {
        process->own = processes->launcher;
        bool ok = fork_from(processes, &process->own, process, error);
        if (!ok)
            launcher_stop(&process->own);
        return ok;
    }
    /* A server that was killed, as for want of memory, shows only at its next order. */
    pthread_mutex_lock(&processes->lock);
    bool was_running = processes->launcher.guard != 0;
    bool ok = fork_from(processes, &processes->launcher, process, error) ||
              (was_running && fork_from(processes, &processes->launcher, process, error));
    pthread_mutex_unlock(&processes->lock);
    return ok;
}

bool processes_take(struct processes *processes, enum job_kind kind, struct process *process,
                    struct error *error)
{
    *process = (struct process){0};
    if (processes->policy->reuse) {
        *process = processes->idle[kind];
        processes->idle[kind].id = 0;
    }
    return process->id != 0 || start_process(processes, process, error);
}

void processes_give_back(struct processes *processes, enum job_kind kind, struct process *process)
{
    if (kind == JOB_DESCRIBE) /* it must be gone before the server is looked at */
        processes_end(processes, process, &(int){0});
    else if (processes->policy->reuse)
        processes->idle[kind] = *process;
    else
        processes_end(processes, process, NULL);
}

const struct plugin_policy *processes_policy(const struct processes *processes)
{
    return processes->policy;
}
