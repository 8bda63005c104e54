#include "client/play/play.h"

#include "client/play/remote_run.h"
#include "client/play/run_log.h"
#include "common/game/algorithm_new.h"
#include "common/game/player.h"
#include "common/wire/wire.h"

#include <inttypes.h>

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

static bool check_count(const json_t *report, size_t advice_bits, struct error *error)
{
    if (wire_has(report, "advice_bits") && wire_count_at(report, "advice_bits") == advice_bits)
        return true;
    return error_set(
        error, ERROR_FAILED,
        "the counts differ: the client read %zu advice bits, and the oracle counted %" PRIu64,
        advice_bits, wire_count_at(report, "advice_bits"));
}

static bool play(struct remote_run *run, const struct registry *registry, FILE *log,
                 struct error *error)
{
    struct algorithm *algorithm = briefed_algorithm_new(run->briefing, registry, error);
    struct run_log logged;
    run_log_init(&logged, &run->transport, log);
    RATIONALS(capacity);
    struct player_setup setup = {.algorithm = algorithm,
                                 .capacity = capacity,
                                 .transport = log ? &logged.transport : &run->transport,
                                 .seed = wire_count_at(run->briefing, "seed")};
    size_t advice_bits;
    bool ok = algorithm && wire_get_number(run->briefing, "capacity", capacity, error) &&
              player_run(&setup, &advice_bits, error) &&
              check_count(run->report, advice_bits, error);
    algorithm_free(algorithm);
    return ok;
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
    SCOPED(remote_run_clear) struct remote_run run;
    if (remote_run_init(&run, http, ticket, error) && play(&run, registry, log, error))
        return json_incref(run.report);
    if (is_our_fault(error))
        remote_run_abort(&run, error);
    else if (error->kind == ERROR_NOT_FOUND) /* the ticket was good once: not the user's mistake */
        error->kind = ERROR_GONE;
    return NULL;
}
