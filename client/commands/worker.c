#include "client/commands/commands.h"
#include "client/commands/oracle_link.h"
#include "client/http/retry.h"
#include "client/play/play.h"
#include "common/base/clock.h"
#include "common/base/memory.h"
#include "common/cli/scheme_options.h"
#include "common/wire/log.h"
#include "common/wire/report_fields.h"
#include "common/wire/wire.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum {
    /* How long the current run may go on after SIGTERM. If it is cut off, the oracle queues it
     * again. */
    GRACE_SECONDS = 3,
    SECONDS_WITHOUT_LIST = 600,
};

static volatile sig_atomic_t playing, stopping;

static void on_signal(int signal_number)
{
    if (!playing || stopping || signal_number == SIGALRM)
        _exit(EXIT_DONE);
    stopping = true;
    alarm(GRACE_SECONDS);
}

static void catch_signals(void)
{
    const struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGALRM, &action, NULL);
}

static void add_note(json_t *entry, const char *note)
{
    const char *earlier = wire_text_at(entry, "note");
    json_object_set_new(entry, "note", json_sprintf("%s%s%s", earlier, *earlier ? "; " : "", note));
}

/* Where the oracle has another build of the plug-in, the report does not tell which one decoded. */
static void add_own_build(json_t *entry, const json_t *report, const struct registry *registry)
{
    const akp_scheme *scheme =
        registry_find(registry, wire_text_at(report, "scheme"), &(struct error){0});
    const char *ours = scheme && scheme_build(scheme) ? scheme_build(scheme) : "";
    if (strcmp(ours, wire_text_at(report, "scheme_build")) == 0)
        return;
    json_object_set_new(entry, "worker_build", json_string(ours));
    add_note(entry, "the oracle has another build of this scheme, which wrote the "
                    "tape; if the scheme has changed, restart both with it");
}

static void log_report(const json_t *report, const struct registry *registry)
{
    json_t *entry = json_object();
    for (enum field_id field = 0; field < FIELDS; field++)
        if (report_fields[field].flags & LOGGED)
            json_object_set(entry, field_name(field), json_object_get(report, field_name(field)));
    add_own_build(entry, report, registry);
    if (wire_count_at(report, "attempts") > 1)
        add_note(entry, "an earlier attempt may have seen items of this run");
    log_event(stdout, "run", entry);
}

static void log_trouble(FILE *stream, const char *event, const struct error *error)
{
    log_event(stream, event, json_pack("{s:o}", "reason", wire_text(error->message)));
}

/* False only if the run's line cannot be written, since those of further runs would be lost too. */
static bool play(struct http *http, const char *ticket, const struct registry *registry,
                 struct error *error)
{
    playing = true;
    json_auto_t *report = play_ticket(http, ticket, registry, NULL, error);
    if (report)
        log_report(report, registry);
    else
        log_trouble(stderr, "unfinished", error);
    playing = false;
    return !ferror(stdout) || error_set(error, ERROR_FAILED, "cannot write the line of run %s: %s",
                                        wire_text_at(report, "id"), strerror(errno));
}

static json_t *versions_new(const struct registry *registry)
{
    json_t *versions = json_object();
    for (size_t i = 0; i < registry_count(registry); i++) {
        const akp_scheme *scheme = registry_at(registry, i);
        json_object_set_new(versions, scheme->name, wire_count(scheme->version));
    }
    return versions;
}

static json_t *variants_new(void)
{
    json_t *names = json_array();
    for (enum variant variant = 0; variant < VARIANTS; variant++)
        json_array_append_new(names, json_string(variant_name(variant)));
    return names;
}

/* An older oracle refuses the list of our variants, and the oldest also that of our schemes. So we
 * leave out that many lists for a while. */
struct omission {
    unsigned lists;
    double until;
};

/* Asks for a run, and gives {ticket}, or {} if none came. With `poll`, the oracle may wait for one
 * for half of our time-out. */
static json_t *claim(struct http *http, const struct registry *registry, bool poll,
                     struct omission *omitted, struct error *error)
{
    double wait = poll ? (double)http_endpoint(http)->timeout / 2 : 0;
    unsigned omit = clock_now() < omitted->until ? omitted->lists : 0;
    json_t *claimed = http_post(http, (struct call){.path = "/v1/work/claim", .with_token = true},
                                json_pack("{s:f, s:o*, s:o*}", "wait", wait, "schemes",
                                          omit < 2 ? versions_new(registry) : NULL, "variants",
                                          omit < 1 ? variants_new() : NULL),
                                error);
    if (claimed || omit == 2 || error->kind != ERROR_INPUT)
        return claimed;
    /* Those oracles tell only in words which member they do not know. */
    bool knows_schemes = omit == 0 && strstr(error->message, "'variants'");
    *omitted = (struct omission){knows_schemes ? 1 : 2, clock_now() + SECONDS_WITHOUT_LIST};
    return claim(http, registry, poll, omitted, error);
}

/* It waits for an oracle that is away, but stops at a refusal, which would only be repeated. */
static bool work(struct http *http, const struct registry *registry, struct error *error)
{
    bool connected = false;
    struct omission omitted = {0};
    for (unsigned failures = 0; !stopping;) {
        json_auto_t *claimed = claim(http, registry, connected, &omitted, error);
        if (claimed && !connected)
            log_event(stderr, "connected", json_pack("{s:s}", "version", ADVICE_VERSION));
        connected = claimed != NULL;
        if (!claimed) {
            if (error->kind == ERROR_UNAUTHORIZED || error->kind == ERROR_FORBIDDEN)
                return false;
            if (error->kind == ERROR_NOT_FOUND)
                return error_at(error, "the path in '%s' leads nowhere", http_endpoint(http)->url);
            log_trouble(stderr, "waiting", error);
            back_off(++failures);
            continue;
        }
        failures = 0;
        if (wire_has(claimed, "ticket") &&
            !play(http, wire_text_at(claimed, "ticket"), registry, error))
            return false;
    }
    return true;
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    catch_signals();
    SCOPED(oracle_link_clear) struct oracle_link oracle = {0};
    struct registry *registry = registry_from_arguments(arguments, error);
    struct http *http = registry && oracle_link_init_named(&oracle, arguments, error)
                            ? http_new(&oracle.endpoint, error)
                            : NULL;
    bool ok = http && work(http, registry, error);
    http_free(http);
    registry_free(registry);
    return ok ? EXIT_DONE : exit_status_for(error);
}

const struct command worker_command = {
    .name = "worker",
    .summary = "Play an oracle's queued runs, as a service",
    .description = "It writes one JSON line for each run on stdout, and errors on stderr.\nIf the "
                   "oracle cannot be reached, it waits. SIGTERM or Ctrl-C stops it.",
    .example = "advice-client worker --oracle http://127.0.0.1:8470",
    .options = {oracle_options, plugin_options},
    .run = run,
};
