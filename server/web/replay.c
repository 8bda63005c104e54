#include "server/web/replay.h"

#include "common/base/budget.h"
#include "common/wire/report_fields.h"
#include "common/wire/wire.h"
#include "server/http/routes.h"
#include "server/store/records.h"
#include "server/web/decoding.h"

#include <string.h>

static bool check_finished(const json_t *report, struct error *error)
{
    const char *state = wire_text_at(report, "state"), *reason = wire_text_at(report, "reason");
    return strcmp(state, "finished") == 0 ||
           error_set(error, ERROR_CONFLICT,
                     "only a finished run has a replay, and this one's state is %s%s%s", state,
                     *reason ? ": " : "", reason);
}

/* An instance's id is a hash of its content, so uploading it again revives its replays. */
static struct cache_entry *hold_instance(struct cache *cache, const json_t *report,
                                         struct error *error)
{
    struct cache_entry *cached = cache_hold(cache, wire_text_at(report, "instance"), error);
    if (!cached && error->kind == ERROR_NOT_FOUND)
        error_format(error, ERROR_GONE,
                     "this run's instance was deleted; upload it again to replay the run");
    return cached;
}

/* The report loses its lists, which have no bound. */
static json_t *describe(struct replay *replay, json_t *report, struct error *error)
{
    replay_limit_actions(replay);
    json_t *arrivals = replay_arrivals(replay, error);
    if (!arrivals)
        return NULL;
    json_t *account =
        json_pack("{s:O, s:o, s:o, s:o}", "run", report, "arrivals", arrivals, "removals",
                  replay_actions(replay, ACTION_REMOVE), "fields", replay_fields(replay));
    json_object_set_new(account, "complete", json_boolean(replay->complete));
    for (enum action_kind kind = ACTION_RESERVE; kind < ACTION_KINDS; kind++)
        if (wire_has(report, action_names[kind].report))
            json_object_set_new(account, action_names[kind].report, replay_actions(replay, kind));
    for (enum field_id field = 0; field < FIELDS; field++)
        if (report_fields[field].flags & BULKY)
            json_object_del(report, field_name(field));
    return account;
}

static json_t *account_new(struct service *service, json_t *report, const struct instance *instance,
                           bool by_decoder, struct error *error)
{
    json_auto_t *record = records_load(service->store, wire_text_at(report, "id"), error);
    SCOPED(tape_clear) struct tape written = {0}, played = {0};
    struct replay replay = {
        .instance = instance,
        .report = report,
        .plan = json_object_get(record, "plan"),
        .seen = json_object_get(record, "seen"),
        .written = &written,
        .played = &played,
        .horizon = instance_count(instance),
        .complete = true,
    };
    if (!record || !budget_borrow(replay_arrivals_bytes(instance), error) ||
        !tape_write_text(&written, wire_text_at(replay.plan, "tape"), error) ||
        !run_write_tape(&played, report, replay.plan, error))
        return NULL;
    if (!by_decoder)
        return describe(&replay, report, error);
    struct known known = {.instance = instance,
                          .all_items = true,
                          .tape = &played,
                          .bits = replay_tape_length(&replay)};
    json_auto_t *decoding = decoding_new(service->registry, report, known, error);
    replay.decoded = json_object_get(decoding, "fields");
    json_t *account = decoding ? describe(&replay, report, error) : NULL;
    json_object_set(account, "constants", json_object_get(decoding, "constants"));
    return account;
}

bool get_replay(struct request *request, struct error *error)
{
    const char *labels = request_query(request, "labels");
    bool by_decoder = labels && strcmp(labels, "decoder") == 0;
    if (labels && !by_decoder && strcmp(labels, "encoder") != 0)
        return error_set(error, ERROR_INPUT, "labels must be encoder or decoder, not '%s'",
                         excerpt(labels, strlen(labels)).text);
    struct service *service = request->service;
    json_auto_t *report = records_report(service->store, request->subject, error);
    if (!report || !check_finished(report, error))
        return false;
    struct cache_entry *cached = hold_instance(&service->cache, report, error);
    json_t *account =
        cached ? account_new(service, report, cache_entry_instance(cached), by_decoder, error)
               : NULL;
    cache_entry_release(cached);
    return respond_json(request, MHD_HTTP_OK, account);
}
