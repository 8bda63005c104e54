#include "common/plugin/job.h"

#include "common/wire/wire.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>

/* For a process that is out of time, to say where it is. */
static const double grace_seconds = 2;

static const struct {
    const char *name, *who;
} kinds[JOB_KINDS] = {
    [JOB_DESCRIBE] = {"describe", "loading it"},
    [JOB_GUARANTEE] = {"guarantee", "its guarantee"},
    [JOB_ENCODE] = {"encode", "the encoder"},
    [JOB_DECODE] = {"decode", "the decoder"},
};

bool job_start(struct job *job, struct processes *processes, enum job_kind kind, json_t *request,
               struct error *error)
{
    *job = (struct job){.processes = processes, .kind = kind};
    if (!processes_take(processes, kind, &job->process, error)) {
        json_decref(request);
        return false;
    }
    if (processes_policy(processes)->reuse)
        json_object_set_new(request, "quiet", json_true());
    json_object_set_new(request, "job", json_string(kinds[kind].name));
    channel_put(&job->process.channel, request);
    job_step(job);
    return true;
}

void job_step(struct job *job)
{
    channel_allow(&job->process.channel, processes_policy(job->processes)->step_seconds);
}

static bool is_call(const struct job *job, const char *name)
{
    return strcmp(wire_text_at(job->call, "call"), name) == 0;
}

bool job_is_done(const struct job *job)
{
    return is_call(job, "done");
}

/* If the process falls silent, the place of its last call is not where it stopped, and is dropped.
 * A place that it sent without a call stays. */
static bool receive(struct job *job)
{
    json_t *message = channel_receive(&job->process.channel);
    if (message || wire_has(job->call, "call"))
        snprintf(job->place, sizeof job->place, "%s", wire_text_at(message, "at"));
    json_decref(job->call);
    job->call = message;
    return message != NULL;
}

static bool explain_silence(struct job *job, struct error *error)
{
    const struct plugin_policy *policy = processes_policy(job->processes);
    const char *who = kinds[job->kind].who;
    if (job->process.channel.seconds_left >= 0) {
        int status = 0;
        processes_end(job->processes, &job->process, &status);
        return explain_death(who, status, error);
    }
    kill(job->process.id, SIGTERM);
    channel_allow(&job->process.channel, grace_seconds);
    while (receive(job))
        continue;
    return error_set(error, ERROR_HANG, "%s hangs: it computes for %g s%s (%s)", who,
                     policy->step_seconds,
                     job->kind == JOB_DECODE ? " without asking for an item, a bit or a coin" : "",
                     policy->step_option);
}

bool job_next_call(struct job *job, struct error *error)
{
    const char *who = kinds[job->kind].who;
    do
        if (!receive(job))
            return explain_silence(job, error);
    while (json_is_object(job->call) && !wire_has(job->call, "call"));

    const char *message = wire_text_at(job->call, "message");
    if (json_is_string(job->call))
        return error_set(error, ERROR_CRASH, "%s sends '%s', which is no JSON object", who,
                         json_string_value(job->call));
    if (is_call(job, "abort"))
        return error_set(error, ERROR_CRASH, "%s", message);
    if (is_call(job, "crash"))
        return error_set(error, ERROR_CRASH, "%s crashes: %s", who, message);
    return !is_call(job, "fail") || error_set(error, ERROR_ILLEGAL, "%s", message);
}

void job_end(struct job *job, struct error *error)
{
    job->process.channel.on_tick = NULL;
    if (job_is_done(job))
        processes_give_back(job->processes, job->kind, &job->process);
    else
        processes_end(job->processes, &job->process, NULL);
    if (!job_is_done(job) && *job->place)
        error_format(error, error->kind, "%s, at %s", error->message, job->place);
    json_decref(job->call);
}

json_t *job_ask(struct processes *processes, enum job_kind kind, json_t *request,
                struct error *error)
{
    struct job job;
    bool ok = job_start(&job, processes, kind, request, error) && job_next_call(&job, error) &&
              (job_is_done(&job) ||
               error_set(error, ERROR_CRASH, "%s makes a call other than done", kinds[kind].who));
    json_t *done = ok ? json_incref(job.call) : NULL;
    job_end(&job, error);
    return done;
}
