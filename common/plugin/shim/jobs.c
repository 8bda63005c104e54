#include "common/plugin/shim/jobs.h"

#include "common/base/memory.h"
#include "common/game/algorithm_new.h"
#include "common/plugin/description.h"
#include "common/plugin/shim/crash_site.h"
#include "common/plugin/shim/remote_encoder.h"
#include "common/plugin/shim/remote_player.h"
#include "common/wire/wire.h"

#include <stdio.h>
#include <string.h>

struct job {
    struct channel *channel;
    const json_t *request;
    const struct algorithm *algorithm;
    mpq_t capacity;
    json_t *done; /* the last call, with the job's result */
};

static bool is_job(const struct job *job, const char *name)
{
    return strcmp(wire_text_at(job->request, "job"), name) == 0;
}

static bool work(struct job *job, struct error *error)
{
    if (is_job(job, "encode"))
        return remote_encoder_run(job->channel, job->algorithm, job->capacity, job->request, error);
    if (is_job(job, "decode"))
        return remote_player_run(job->channel, job->algorithm, job->capacity, job->request, error);
    mpq_srcptr guarantee = algorithm_guarantee(job->algorithm, true);
    json_object_set_new(job->done, "guarantee", guarantee ? wire_number(guarantee) : json_null());
    return true;
}

/* The other side has checked the values, and may have added those of a decoder from elsewhere. So
 * the scheme runs with just the parameters, and the variant, that the request has. */
static akp_parameter *parameters_new(json_t *params)
{
    akp_parameter *parameters = memory_new(json_object_size(params) + 1, sizeof *parameters);
    akp_parameter *next = parameters;
    const char *name;
    const json_t *value;
    json_object_foreach (params, name, value)
        *next++ = (akp_parameter){.name = name, .fallback = "0"};
    return parameters;
}

static bool work_with(struct job *job, akp_scheme scheme, struct error *error)
{
    json_t *params = json_object_get(job->request, "params");
    akp_parameter *parameters = parameters_new(params);
    scheme.parameters = parameters;
    scheme.variant = wire_text_at(job->request, "variant");
    if (!is_job(job, "guarantee"))
        scheme.guarantee.ratio = NULL;
    struct algorithm *algorithm = algorithm_new(&scheme, NULL, params, error);
    job->algorithm = algorithm;
    bool ok = algorithm && wire_get_number(job->request, "capacity", job->capacity, error) &&
              work(job, error);
    algorithm_free(algorithm);
    free(parameters);
    /* The other side puts a name in front too. */
    size_t named = strlen(scheme.name);
    if (!ok && strncmp(error->message, scheme.name, named) == 0 && error->message[named] == ':')
        error_format(error, error->kind, "%s", error->message + named + strlen(": "));
    return ok;
}

static bool serve(struct job *job, const struct shared_object *object, struct error *error)
{
    if (!object->schemes) {
        *error = object->error;
        return false;
    }
    if (is_job(job, "describe")) {
        json_t *list = json_array();
        for (size_t i = 0; i < object->count; i++) {
            const akp_scheme *scheme = &object->schemes[i];
            if (scheme->name && scheme->guarantee.formula && !scheme->guarantee.ratio)
                fprintf(stderr,
                        "%s: its guarantee has a .formula but no .ratio, so none is checked\n",
                        scheme->name);
            json_array_append_new(list, scheme_to_json(scheme));
        }
        return json_object_set_new(job->done, "schemes", list) == 0;
    }
    const char *name = wire_text_at(job->request, "scheme");
    for (size_t i = 0; i < object->count; i++)
        if (object->schemes[i].name && strcmp(object->schemes[i].name, name) == 0)
            return work_with(job, object->schemes[i], error);
    return error_set(error, ERROR_INPUT, "the plug-in has no such scheme");
}

void jobs_serve(const struct shared_object *object, int socket)
{
    struct channel channel = channel_open(socket);
    bool ok = true;
    for (json_t *request; ok && (request = channel_receive(&channel)); json_decref(request)) {
        if (!wire_has(request, "quiet"))
            crash_site_watch(object->address, socket);
        struct job job = {&channel, request, .done = json_pack("{s:s}", "call", "done")};
        struct error error = {0};
        mpq_init(job.capacity);
        ok = serve(&job, object, &error);
        /* The process may be killed as soon as it is done, with its files still open. */
        fflush(NULL);
        channel_put(&channel, ok ? json_incref(job.done)
                                 : json_pack("{s:s, s:o}", "call", "fail", "message",
                                             wire_text(error.message)));
        channel_flush(&channel);
        mpq_clear(job.capacity);
        json_decref(job.done);
    }
    channel_close(&channel);
}
