#include "common/plugin/shim/jobs.h"

#include "common/base/memory.h"
#include "common/game/algorithm_new.h"
#include "common/plugin/description.h"
#include "common/plugin/shim/crash_site.h"
#include "common/plugin/shim/remote_encoder.h"
#include "common/plugin/shim/remote_player.h"
#include "common/wire/wire.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

/* ---- Loading ---- */

static void *open_object(const char *path, struct error *error)
{
    /* Without a slash, dlopen would search the system's folders for another file of that name. */
    struct buffer located = {0};
    buffer_printf(&located, "%s%s", strchr(path, '/') ? "" : "./", path);
    void *handle = dlopen(located.data, RTLD_NOW | RTLD_LOCAL);
    buffer_clear(&located);
    if (!handle) {
        const char *reason = dlerror();
        error_format(error, ERROR_INPUT, "cannot load it: %s%s", reason,
                     strstr(reason, "undefined symbol")
                         ? ""
                         : "; a plug-in is a file that ends in .py, a script, or C that was "
                           "compiled with -shared -fPIC");
    }
    return handle;
}

static bool check_exports(const unsigned *abi, const akp_scheme *const *schemes,
                          struct error *error)
{
    if (abi && *abi != AKP_ABI_VERSION)
        return error_set(error, ERROR_INPUT,
                         "it was built for ABI version %u, and this program has version %d; "
                         "rebuild it against this program's advicekp.h",
                         *abi, AKP_ABI_VERSION);
    if (!abi || !schemes)
        return error_set(error, ERROR_INPUT,
                         "it lacks the symbol %s; end its source with AKP_PLUGIN(&scheme);",
                         abi ? "akp_plugin_schemes" : "akp_plugin_abi");
    return true;
}

/* An akp_scheme grows at its end. Where a plug-in gives no size, the struct ends before `decoder`.
 */
static size_t scheme_bytes(void *handle)
{
    const size_t *told = dlsym(handle, "akp_plugin_scheme_size");
    size_t bytes = told ? *told : offsetof(akp_scheme, decoder);
    return bytes < sizeof(akp_scheme) ? bytes : sizeof(akp_scheme);
}

static bool check_decoder(const akp_scheme *scheme, struct error *error)
{
    return !scheme->decode != !scheme->decoder ||
           error_set(error, ERROR_INPUT,
                     "the scheme '%s' has %s: set either .decode to a function, or .decoder to "
                     "another scheme's name",
                     scheme->name ? scheme->name : "",
                     scheme->decode ? "two decoders" : "no decoder");
}

void shared_object_load(struct shared_object *object, const char *path)
{
    void *handle = open_object(path, &object->error);
    const akp_scheme *const *exported = handle ? dlsym(handle, "akp_plugin_schemes") : NULL;
    if (!handle || !check_exports(dlsym(handle, "akp_plugin_abi"), exported, &object->error))
        return;
    while (exported[object->count])
        object->count++;
    akp_scheme *schemes = memory_new(object->count + 1, sizeof *schemes);
    for (size_t i = 0; i < object->count; i++) {
        memcpy(&schemes[i], exported[i], scheme_bytes(handle));
        if (!check_decoder(&schemes[i], &object->error)) {
            free(schemes);
            return;
        }
    }
    object->schemes = schemes;
    object->address = exported;
}

/* ---- Jobs ---- */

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
    json_object_set_new(job->done, "assumes",
                        assumptions_to_json(algorithm_assumptions(job->algorithm)));
    return true;
}

/* The other side has checked the values, and may have added those of a decoder from elsewhere. So
 * the scheme runs with just the parameters, and the variant, that the request has. */
static akp_parameter *parameters_new(json_t *params, bool has_fee)
{
    akp_parameter *parameters = memory_new(json_object_size(params) + 1, sizeof *parameters);
    akp_parameter *next = parameters;
    const char *name;
    const json_t *value;
    json_object_foreach (params, name, value)
        if (!has_fee || strcmp(name, FEE) != 0)
            *next++ = (akp_parameter){.name = name, .fallback = "0"};
    return parameters;
}

static bool work_with(struct job *job, akp_scheme scheme, struct error *error)
{
    json_t *params = json_object_get(job->request, "params");
    scheme.variant = wire_text_at(job->request, "variant");
    akp_parameter *parameters = parameters_new(
        params, rules_allow(variant_rules(variant_named(scheme.variant)), ACTION_RESERVE));
    scheme.parameters = parameters;
    if (!is_job(job, "guarantee")) {
        scheme.guarantee.ratio = NULL;
        scheme.assumes = NULL;
    }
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
