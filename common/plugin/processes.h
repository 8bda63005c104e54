/* The processes of one plug-in, for any number of threads. */
#pragma once

#include "common/plugin/build.h"
#include "common/plugin/channel.h"
#include "common/plugin/launcher.h"
#include "common/plugin/policy.h"

enum job_kind {
    JOB_DESCRIBE,
    JOB_GUARANTEE,
    JOB_ENCODE,
    JOB_DECODE,
    JOB_KINDS,
};

struct processes;

/* The path and the policy must outlive them. */
struct processes *processes_new(const char *path, const struct plugin_policy *policy);
void processes_free(struct processes *processes);
const struct plugin_policy *processes_policy(const struct processes *processes);
/* Before its build is pinned: the next job loads it anew. */
void processes_unload(struct processes *processes);
/* Once it is loaded: notes the plug-in's build. Should it have to be loaded again, it must be the
 * same. */
bool processes_pin_build(struct processes *processes, json_t *other_files, struct build *build,
                         struct error *error);

/* Between runs: lets it count as loaded just now. False if its files have changed. */
bool processes_renew(struct processes *processes, struct error *error);
/* In nanoseconds since 1970, as a new string. */
json_t *processes_loaded_at(const struct processes *processes);

struct process {
    pid_t id;    /* 0 for none */
    pid_t guard; /* of the server that it comes from */
    struct channel channel;
    struct launcher own; /* without a server, unless the plug-in is loaded for each process */
};

/* A new process, or where the policy allows it, one that has done a job of this kind. */
bool processes_take(struct processes *processes, enum job_kind kind, struct process *process,
                    struct error *error);
/* After a job that went well. */
void processes_give_back(struct processes *processes, enum job_kind kind, struct process *process);
/* Kills it, if there is one. `status` may be NULL, which spares the wait. */
void processes_end(struct processes *processes, struct process *process, int *status);
