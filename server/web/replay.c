#include "server/web/replay.h"

#include "common/base/budget.h"
#include "common/wire/report_fields.h"
#include "common/wire/wire.h"
#include "server/http/routes.h"
#include "server/service/cache.h"
#include "server/service/run.h"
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

static json_t *describe_decoded(struct replay *replay, json_t *report,
                                const struct registry *registry, struct error *error)
{
    struct known known = {.instance = replay->instance,
                          .all_items = true,
                          .tape = &replay->played,
                          .bits = replay_tape_length(replay)};
    json_auto_t *decoding = decoding_new(registry, report, known, error);
    if (!decoding)
        return NULL;
    replay->decoded = json_object_get(decoding, "fields");
    json_t *account = describe(replay, report, error);
    json_object_set(account, "constants", json_object_get(decoding, "constants"));
    return account;
}

static json_t *describe_as_asked(const struct request *request, struct replay *replay,
                                 json_t *report, struct error *error)
{
    const char *labels = request_query(request, "labels");
    if (!labels || strcmp(labels, "encoder") == 0)
        return describe(replay, report, error);
    if (strcmp(labels, "decoder") == 0)
        return describe_decoded(replay, report, request->service->registry, error);
    error_format(error, ERROR_INPUT, "labels must be encoder or decoder, not '%s'",
                 excerpt(labels, strlen(labels)).text);
    return NULL;
}

static json_t *account_new(const struct request *request, json_t *report, const json_t *record,
                           const struct instance *instance, struct error *error)
{
    struct replay replay = {
        .instance = instance,
        .report = report,
        .plan = json_object_get(record, "plan"),
        .seen = json_object_get(record, "seen"),
        .horizon = instance_count(instance),
        .complete = true,
    };
    bool ok = budget_borrow(replay_arrivals_bytes(instance), error) &&
              tape_write_text(&replay.written, wire_text_at(replay.plan, "tape"), error) &&
              run_write_tape(&replay.played, report, replay.plan, error);
    json_t *account = ok ? describe_as_asked(request, &replay, report, error) : NULL;
    tape_clear(&replay.written);
    tape_clear(&replay.played);
    return account;
}

bool get_replay(struct request *request, struct error *error)
{
    struct service *service = request->service;
    json_auto_t *report = records_report(service->store, request->subject, error);
    struct cache_entry *cached = report && check_finished(report, error)
                                     ? hold_instance(&service->cache, report, error)
                                     : NULL;
    json_auto_t *record = cached ? records_load(service->store, request->subject, error) : NULL;
    json_t *account =
        record ? account_new(request, report, record, cache_entry_instance(cached), error) : NULL;
    cache_entry_release(cached);
    return respond_json(request, MHD_HTTP_OK, account);
}
