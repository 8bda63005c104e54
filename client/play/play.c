#include "client/play/play.h"

#include "client/play/lockstep.h"
#include "client/play/run_log.h"
#include "client/play/stream.h"
#include "common/game/algorithm_new.h"
#include "common/game/player.h"
#include "common/wire/wire.h"

#include <inttypes.h>
#include <string.h>

static struct algorithm *briefed_algorithm_new(const json_t *briefing,
                                               const struct registry *registry, struct error *error)
{
    const akp_scheme *scheme = registry_find(registry, wire_text_at(briefing, "scheme"), error);
    if (!scheme)
        return NULL;
    uint64_t version = wire_count_at(briefing, "scheme_version");
    if (version == scheme->version)
        return algorithm_new(scheme, json_string_value(json_object_get(briefing, "variant")),
                             json_object_get(briefing, "params"), error);
    error_format(error, ERROR_LACKS_SCHEME,
                 "the oracle has version %" PRIu64
                 " of the scheme '%s', and the client version %u; "
                 "give both the same build of it",
                 version, scheme->name, scheme->version);
    return NULL;
}

static bool play_through(struct transport *transport, struct player_setup setup, FILE *log,
                         size_t *advice_bits, struct error *error)
{
    struct run_log logged;
    run_log_init(&logged, transport, log);
    setup.transport = log ? &logged.transport : transport;
    return player_run(&setup, advice_bits, error);
}

static bool play_in_mode(struct remote_run *run, const char *mode, struct player_setup setup,
                         FILE *log, size_t *advice_bits, struct error *error)
{
    bool ok;
    if (strcmp(mode, "stream") == 0) {
        struct stream stream;
        ok = stream_init(&stream, run, error) &&
             play_through(&stream.transport, setup, log, advice_bits, error);
        stream_clear(&stream);
    } else {
        struct lockstep lockstep;
        lockstep_init(&lockstep, run);
        ok = play_through(&lockstep.transport, setup, log, advice_bits, error);
        lockstep_clear(&lockstep);
    }
    return ok;
}

static bool check_count(const json_t *report, size_t advice_bits, struct error *error)
{
    if (wire_has(report, "advice_bits") && wire_count_at(report, "advice_bits") == advice_bits)
        return true;
    return error_set(
        error, ERROR_FAILED,
        "the counts differ: the client read %zu advice bits, and the oracle counted %" PRIu64,
        advice_bits, wire_count_at(report, "advice_bits"));
}

static bool play_briefed(struct remote_run *run, const json_t *briefing,
                         const struct algorithm *algorithm, FILE *log, struct error *error)
{
    size_t advice_bits;
    RATIONALS(capacity);
    struct player_setup setup = {
        .algorithm = algorithm, .capacity = capacity, .seed = wire_count_at(briefing, "seed")};
    return wire_get_number(briefing, "capacity", capacity, error) &&
           play_in_mode(run, wire_text_at(briefing, "mode"), setup, log, &advice_bits, error) &&
           check_count(run->report, advice_bits, error);
}

/* An oracle that is away, or short of room, may yet give a worker's run to another. */
static bool is_our_fault(const struct error *error)
{
    return error->kind == ERROR_INPUT || error->kind == ERROR_LACKS_SCHEME ||
           error->kind == ERROR_ILLEGAL || error->kind == ERROR_TOO_LARGE ||
           error->kind == ERROR_CRASH || error->kind == ERROR_HANG;
}

json_t *play_ticket(struct http *http, const char *ticket, const struct registry *registry,
                    FILE *log, struct error *error)
{
    struct remote_run run = {.http = http, .ticket = ticket};
    struct remote_run_path path = remote_run_path(&run, "");
    json_t *briefing = http_json(http, &(struct call){.path = path.text}, error);
    struct algorithm *algorithm =
        briefing ? briefed_algorithm_new(briefing, registry, error) : NULL;
    run.knows_gain_test = wire_has(briefing, "variant");
    bool ok = algorithm && play_briefed(&run, briefing, algorithm, log, error);
    algorithm_free(algorithm);
    json_decref(briefing);
    if (ok)
        return run.report;

    if (is_our_fault(error))
        remote_run_abort(&run, error);
    else if (error->kind == ERROR_NOT_FOUND) /* the ticket was good once: not the user's mistake */
        error->kind = ERROR_GONE;
    json_decref(run.report);
    return NULL;
}
