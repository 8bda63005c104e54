/* One piece of work for a plug-in, in a process of its own. We send a request, and the process
 * makes calls until it is done. docs/plugin-protocol.md describes them. */
#pragma once

#include "common/plugin/processes.h"

struct job {
    struct processes *processes;
    enum job_kind kind;
    struct process process;
    json_t *call;    /* the latest */
    char place[160]; /* in the plug-in's source, where it has told of one */
};

/* Takes over the request. End the job whatever the result. */
bool job_start(struct job *job, struct processes *processes, enum job_kind kind, json_t *request,
               struct error *error);
/* Waits for the next call. False if the plug-in has failed, crashed or run out of time. */
bool job_next_call(struct job *job, struct error *error);
bool job_is_done(const struct job *job);
/* The job has made a step, and its time starts anew. */
void job_step(struct job *job);
/* If the job is not done, the error says why, and gains the place. */
void job_end(struct job *job, struct error *error);

/* A whole job whose only call is `done`. Gives that call, or NULL on error. */
json_t *job_ask(struct processes *processes, enum job_kind kind, json_t *request,
                struct error *error);
