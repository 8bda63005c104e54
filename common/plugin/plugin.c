#include "common/plugin/plugin.h"

#include "common/base/memory.h"
#include "common/game/context.h"
#include "common/game/parameter.h"
#include "common/plugin/calls.h"
#include "common/plugin/description.h"
#include "common/plugin/file_kind.h"
#include "common/wire/wire.h"

#include <errno.h>
#include <pthread.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_CLAIMS_KEPT = 1024,
    /* The pages that a job does not share with its fork server. */
    C_PROCESS_BYTES = 1 << 20,
    PYTHON_PROCESS_BYTES = 8 << 20,
    /* An Item, two Fractions and five integers, but for their digits. */
    PYTHON_ITEM_BYTES = 320,
};

struct hosted_scheme {
    akp_scheme scheme;
    struct plugin *plugin;
    const struct hosted_scheme *decoding; /* itself, or the one whose decoder it names */
    struct build build;
    const json_t *assumes; /* as its description has it */
};

struct plugin {
    char *path;
    struct processes *processes;
    json_t *description; /* the schemes' texts are its own */
    struct hosted_scheme *schemes;
    size_t count;

    /* Each run asks for its guarantee twice, which would double the processes that it takes. */
    pthread_mutex_t lock;
    json_t *claims; /* the answers, by their requests */
};

/* ---- The functions of a hosted scheme ---- */

static const struct hosted_scheme *hosted_in(const akp_context *context)
{
    return (const struct hosted_scheme *)algorithm_scheme(context_algorithm(context));
}

static void encode(akp_context *context, akp_oracle *oracle)
{
    const struct hosted_scheme *hosted = hosted_in(context);
    calls_encode(context, oracle, hosted->plugin->processes,
                 calls_request_new(context, hosted->scheme.name));
}

static void decode(akp_context *context, akp_player *player)
{
    const struct hosted_scheme *hosted = hosted_in(context)->decoding;
    calls_decode(context, player, hosted->plugin->processes,
                 calls_request_new(context, hosted->scheme.name));
}

/* Takes over the request. Gives NULL on error. */
static json_t *claim_new(struct plugin *plugin, json_t *request, struct error *error)
{
    char *key = json_dumps(request, JSON_COMPACT);
    pthread_mutex_lock(&plugin->lock);
    json_t *claim = json_deep_copy(json_object_get(plugin->claims, key));
    pthread_mutex_unlock(&plugin->lock);
    if (!claim &&
        (claim = job_ask(plugin->processes, JOB_GUARANTEE, json_incref(request), error))) {
        pthread_mutex_lock(&plugin->lock);
        if (json_object_size(plugin->claims) == MOST_CLAIMS_KEPT)
            json_object_clear(plugin->claims);
        json_object_set_new(plugin->claims, key, json_deep_copy(claim));
        pthread_mutex_unlock(&plugin->lock);
    }
    json_decref(request);
    free(key);
    return claim;
}

static bool claim_ratio(akp_context *context, mpq_ptr ratio)
{
    const struct hosted_scheme *hosted = hosted_in(context);
    struct error *error = context_error(context);
    json_t *claim =
        claim_new(hosted->plugin, calls_request_new(context, hosted->scheme.name), error);
    bool claims = wire_has(claim, "guarantee");
    bool ok = claim && wire_get_number(claim, "guarantee", ratio, error);
    json_decref(claim);
    if (!ok)
        context_blame(context);
    return claims;
}

static akp_range range_in(akp_context *context, const struct assumed_range *range)
{
    mpq_ptr low = akp_rational(context), high = akp_rational(context);
    mpq_set(low, range->low);
    mpq_set(high, range->high);
    return (akp_range){low, range->has_high ? high : NULL};
}

/* The ranges come with the guarantee, or else from the description. */
static akp_assumptions assumes(akp_context *context)
{
    const struct hosted_scheme *hosted = hosted_in(context);
    struct error *error = context_error(context);
    json_t *claim =
        claim_new(hosted->plugin, calls_request_new(context, hosted->scheme.name), error);
    const json_t *ranges = json_object_get(claim, "assumes");
    if (!ranges && !json_is_true(hosted->assumes))
        ranges = hosted->assumes;
    struct assumptions told;
    assumptions_init(&told);
    bool ok = claim &&
              (assumptions_from_json(&told, ranges, error) || error_at(error, "its assumptions"));
    akp_assumptions assumed = {range_in(context, &told.ranges[ASSUMED_SIZE]),
                               range_in(context, &told.ranges[ASSUMED_VALUE]),
                               range_in(context, &told.ranges[ASSUMED_DENSITY])};
    assumptions_clear(&told);
    json_decref(claim);
    if (!ok)
        context_blame(context);
    return assumed;
}

static const struct hosted_scheme *as_hosted(const akp_scheme *scheme)
{
    return scheme->guarantee.ratio == claim_ratio ? (const struct hosted_scheme *)scheme : NULL;
}

const char *scheme_build(const akp_scheme *scheme)
{
    const struct hosted_scheme *hosted = as_hosted(scheme);
    return hosted ? hosted->build.text : NULL;
}

size_t scheme_process_bytes(const akp_scheme *scheme, const struct instance *instance)
{
    const struct hosted_scheme *hosted = as_hosted(scheme);
    if (!hosted)
        return 0;
    size_t copy = instance ? instance_bytes(instance) : 0;
    if (!plugin_is_python((instance ? hosted : hosted->decoding)->plugin->path))
        return C_PROCESS_BYTES + copy;
    return PYTHON_PROCESS_BYTES + copy +
           (instance ? instance_count(instance) * PYTHON_ITEM_BYTES : 0);
}

/* ---- Loading ---- */

static bool check_state(const json_t *before, json_t *now, struct error *error)
{
    const char *name;
    const json_t *hash;
    json_object_foreach (now, name, hash)
        if (!json_equal(hash, json_object_get(before, name)))
            return error_set(error, ERROR_INPUT,
                             "%s differs from one load to the next, so the scheme plays "
                             "differently each time, and its two sides need not agree; give its "
                             "randomness a seed, or use coins (--load-once skips this check)",
                             name);
    return true;
}

/* An encoder and its decoder may come from different loads, or from the same. That must not matter,
 * so a plug-in that could vary asks for several loads, and gives hashes of its state to compare. */
static bool describe(struct plugin *plugin, struct error *error)
{
    bool once = processes_policy(plugin->processes)->load_once, ok = true;
    plugin->description = job_ask(plugin->processes, JOB_DESCRIBE, json_object(), error);
    for (uint64_t left = wire_count_at(plugin->description, "loads"); ok && !once && left > 1;
         left--) {
        json_t *before = plugin->description;
        processes_unload(plugin->processes);
        plugin->description = job_ask(plugin->processes, JOB_DESCRIBE, json_object(), error);
        ok = plugin->description &&
             check_state(json_object_get(before, "state"),
                         json_object_get(plugin->description, "state"), error);
        json_decref(before);
    }
    return ok && plugin->description;
}

static bool load(struct plugin *plugin, struct error *error)
{
    struct build build;
    if (access(plugin->path, R_OK) != 0)
        return error_set(error, ERROR_INPUT, "%s", strerror(errno));
    if (!describe(plugin, error) ||
        !processes_pin_build(plugin->processes, json_object_get(plugin->description, "files"),
                             &build, error))
        return false;

    const json_t *entries = json_object_get(plugin->description, "schemes");
    plugin->count = json_array_size(entries);
    plugin->schemes = memory_new(plugin->count + 1, sizeof *plugin->schemes);
    for (size_t i = 0; i < plugin->count; i++) {
        const json_t *entry = json_array_get(entries, i);
        struct hosted_scheme *hosted = &plugin->schemes[i];
        *hosted = (struct hosted_scheme){scheme_from_json(entry), plugin, hosted, build,
                                         json_object_get(entry, "assumes")};
        hosted->scheme.guarantee.ratio = claim_ratio;
        if (wire_has(entry, "assumes") && !json_is_false(hosted->assumes))
            hosted->scheme.assumes = assumes;
        if (json_is_true(json_object_get(entry, "advice")) || hosted->scheme.claims_only)
            hosted->scheme.encode = encode;
        hosted->scheme.decode = decode;
    }
    return true;
}

struct plugin *plugin_new(const char *path, const struct plugin_policy *policy, struct error *error)
{
    struct plugin *plugin = memory_new(1, sizeof *plugin);
    plugin->path = memory_copy_string(path);
    plugin->processes = processes_new(plugin->path, policy);
    plugin->claims = json_object();
    pthread_mutex_init(&plugin->lock, NULL);
    if (load(plugin, error))
        return plugin;
    plugin_free(plugin);
    return NULL;
}

void plugin_free(struct plugin *plugin)
{
    for (size_t i = 0; i < plugin->count; i++)
        free((void *)plugin->schemes[i].scheme.parameters);
    free(plugin->schemes);
    json_decref(plugin->claims);
    pthread_mutex_destroy(&plugin->lock);
    json_decref(plugin->description);
    processes_free(plugin->processes);
    free(plugin->path);
    free(plugin);
}

bool plugin_renew(const struct plugin *plugin, struct error *error)
{
    return processes_renew(plugin->processes, error);
}

const char *plugin_path(const struct plugin *plugin)
{
    return plugin->path;
}

size_t plugin_count(const struct plugin *plugin)
{
    return plugin->count;
}

const akp_scheme *plugin_at(const struct plugin *plugin, size_t position)
{
    return &plugin->schemes[position].scheme;
}

/* The scheme may give one its own default and help. But the decoder relies on the range. */
static void inherit_parameters(akp_scheme *scheme, const akp_scheme *from)
{
    size_t count = parameter_count(scheme);
    akp_parameter *all =
        memory_resize((void *)scheme->parameters, count + parameter_count(from) + 1, sizeof *all);
    scheme->parameters = all;
    for (size_t i = 0; i < parameter_count(from); i++) {
        const akp_parameter *theirs = &from->parameters[i];
        akp_parameter *own = (akp_parameter *)parameter_find(scheme, theirs->name);
        if (own) {
            own->range = theirs->range;
            own->integer = theirs->integer;
        } else {
            all[count++] = *theirs;
            all[count] = (akp_parameter){0};
        }
    }
}

void plugin_link(struct plugin *plugin, size_t position, const akp_scheme *decoder)
{
    struct hosted_scheme *hosted = &plugin->schemes[position];
    const struct hosted_scheme *other = as_hosted(decoder);
    inherit_parameters(&hosted->scheme, decoder);
    hosted->scheme.decode = decoder->decode;
    if (!hosted->scheme.variant)
        hosted->scheme.variant = decoder->variant;
    if (!hosted->scheme.guide)
        hosted->scheme.guide = decoder->guide;
    if (other) {
        hosted->decoding = other->decoding;
        hosted->build = build_of_both(hosted->build.text, other->build.text);
    }
}
