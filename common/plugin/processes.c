#include "common/plugin/processes.h"

#include "common/base/memory.h"
#include "common/plugin/file_kind.h"

#include <dirent.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

struct processes {
    const struct plugin_policy *policy;
    struct process idle[JOB_KINDS]; /* for reuse */
    bool load_each_time;            /* as a fork of one server would not start clean */

    pthread_mutex_t lock; /* over the rest */
    struct launcher launcher;
    struct build build; /* empty until it is pinned */
    json_t *other_files;
};

/* ---- What a fork does not copy ---- */

struct proc_path {
    char text[64];
};

static struct proc_path proc_path(pid_t process, const char *name)
{
    struct proc_path path;
    snprintf(path.text, sizeof path.text, "/proc/%d/%s", process, name);
    return path;
}

/* A line is like "7f00-7f10 rw-s 00000000 ...". */
static bool has_shared_mapping(pid_t process)
{
    FILE *maps = fopen(proc_path(process, "maps").text, "re");
    char *line = NULL;
    bool found = false;
    for (size_t room = 0; maps && !found && getline(&line, &room, maps) > 0;) {
        const char *rights = line + strcspn(line, " ");
        found = strlen(rights) > 4 && rights[2] == 'w' && rights[4] == 's';
    }
    free(line);
    if (maps)
        fclose(maps);
    return found;
}

/* A descriptor's link has the rights with which it was opened. */
static bool has_readable_file(pid_t process)
{
    DIR *folder = opendir(proc_path(process, "fd").text);
    bool found = false;
    for (const struct dirent *entry; folder && !found && (entry = readdir(folder));) {
        struct stat link;
        found = strtol(entry->d_name, NULL, 10) > PLUGIN_SOCKET &&
                fstatat(dirfd(folder), entry->d_name, &link, AT_SYMLINK_NOFOLLOW) == 0 &&
                (link.st_mode & S_IRUSR);
    }
    if (folder)
        closedir(folder);
    return found;
}

/* Whether the children of this fork server could hear from each other: through memory that is
 * mapped as shared, or through a file that is open for reading, if only by its offset. */
static bool has_shared_state(pid_t server)
{
    return has_shared_mapping(server) || has_readable_file(server);
}

/* ---- Processes ---- */

struct processes *processes_new(const char *path, const struct plugin_policy *policy)
{
    struct processes *processes = memory_new(1, sizeof *processes);
    processes->policy = policy;
    processes->launcher = (struct launcher){.path = path, .timeout = policy->load_seconds};
    pthread_mutex_init(&processes->lock, NULL);
    return processes;
}

int processes_end(struct processes *processes, struct process *process)
{
    if (process->id == 0)
        return 0;
    int status;
    if (process->own.server) {
        status = launcher_end(&process->own, process->id);
        launcher_stop(&process->own);
    } else {
        pthread_mutex_lock(&processes->lock);
        status = launcher_end(&processes->launcher, process->id);
        pthread_mutex_unlock(&processes->lock);
    }
    channel_close(&process->channel);
    process->id = 0;
    return status;
}

void processes_free(struct processes *processes)
{
    for (enum job_kind kind = 0; kind < JOB_KINDS; kind++)
        processes_end(processes, &processes->idle[kind]);
    launcher_stop(&processes->launcher);
    json_decref(processes->other_files);
    pthread_mutex_destroy(&processes->lock);
    free(processes);
}

bool processes_pin_build(struct processes *processes, json_t *other_files, struct build *build,
                         struct error *error)
{
    bool ok = build_of_files(build, processes->launcher.path, other_files, error);
    processes->build = *build;
    processes->other_files = json_incref(other_files);
    /* A script is read for each job anyway, and that way its build is checked. */
    processes->load_each_time =
        plugin_is_script(processes->launcher.path) || has_shared_state(processes->launcher.server);
    if (processes->load_each_time) {
        processes_end(processes, &processes->idle[JOB_DESCRIBE]);
        launcher_stop(&processes->launcher);
    }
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

static bool fork_from(struct processes *processes, struct launcher *launcher,
                      struct process *process, struct error *error)
{
    pid_t id;
    int socket;
    if ((!launcher->server &&
         !(check_build(processes, error) && launcher_start(launcher, error))) ||
        !launcher_fork(launcher, &id, &socket, error))
        return false;
    process->id = id;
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
    bool was_running = processes->launcher.server != 0;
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
    if (processes->policy->reuse)
        processes->idle[kind] = *process;
    else
        processes_end(processes, process);
}

const struct plugin_policy *processes_policy(const struct processes *processes)
{
    return processes->policy;
}
