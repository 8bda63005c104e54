/* The player's routes. Whatever they answer before the finish depends only on the terms, the items
 * shown and the bits read. */
#include "common/base/clock.h"
#include "common/wire/item_line.h"
#include "common/wire/wire.h"
#include "server/http/routes.h"

#include <string.h>

enum {
    LONGEST_REASON = 1000,
};

/* A worker that hands a run back gets it again if its next claim comes over another connection.
 * This pause lets the others have it first. */
static const double hand_back_seconds = 0.25;

static bool require(const struct request *request, const char *field, struct error *error)
{
    return wire_has(request->json, field) || error_set(error, ERROR_INPUT, "%s is missing", field);
}

bool get_briefing(struct request *request, struct error *error)
{
    TICKET_RUN(run, request, error);
    return run && respond_json(request, MHD_HTTP_OK, run_briefing(run));
}

static bool respond_item(struct request *request, const struct referee *referee)
{
    struct buffer text = {0};
    if (referee_current(referee) == 0)
        buffer_puts(&text, ITEM_LINE_END);
    else
        item_line_append(&text, referee->instance, referee_current(referee));
    return respond_buffer(request, MHD_HTTP_OK, "application/json", &text);
}

bool post_next(struct request *request, struct error *error)
{
    TICKET_RUN(run, request, error);
    if (!run)
        return false;
    const json_t *body = request->json;
    uint64_t step = 0;
    const struct knapsack *knapsack = &run->referee.knapsack;
    SCOPED(decision_clear) struct decision decision = {0};
    RATIONALS(max_size, gain);
    struct gain_test test = {gain, UINT64_MAX, knapsack->room, knapsack->rules};
    struct move move = {.decision = &decision,
                        .max_size = wire_has(body, "max_size") ? max_size : NULL,
                        .gain_test = wire_has(body, "gain_above") ? &test : NULL};
    return require(request, "step", error) && wire_get_count(body, "step", &step, error) &&
           decision_read(&decision, body, error) &&
           wire_get_count(body, "skip", &move.skip, error) &&
           wire_get_number(body, "max_size", max_size, error) &&
           (!wire_has(body, "most_passed") || require(request, "gain_above", error)) &&
           wire_get_number(body, "gain_above", gain, error) &&
           wire_get_count(body, "most_passed", &test.most, error) &&
           steps_next(run, step, &move, error) && respond_item(request, &run->referee);
}

bool post_preview(struct request *request, struct error *error)
{
    SCOPED(decision_clear) struct decision decision = {0};
    return decision_read(&decision, request->json, error) &&
           respond_json(request, MHD_HTTP_OK,
                        steps_preview(request->service, request->subject, &decision, error));
}

bool post_advice(struct request *request, struct error *error)
{
    TICKET_RUN(run, request, error);
    if (!run)
        return false;
    uint64_t offset = 0, count = 0, at_item = run->referee.shown;
    char bits[TAPE_MAX_READ];
    return require(request, "offset", error) && require(request, "count", error) &&
           wire_get_count(request->json, "offset", &offset, error) &&
           wire_get_count(request->json, "count", &count, error) &&
           wire_get_count(request->json, "at_item", &at_item, error) &&
           steps_advice(run, at_item, offset, count, bits, error) &&
           respond_json(request, MHD_HTTP_OK, json_pack("{s:s%}", "bits", bits, (size_t)count));
}

bool post_finish(struct request *request, struct error *error)
{
    const json_t *body = request->json;
    struct finish finish = {.has_step = wire_has(body, "step"),
                            .has_packing = wire_has(body, "packing") || wire_has(body, "reserved")};
    bool ok = wire_get_count(body, "step", &finish.step, error) &&
              decision_read(&finish.decision, body, error) &&
              wire_get_count(body, "coin_flips", &finish.coin_flips, error) &&
              wire_get_text(body, "broken_rule", &finish.broken_rule, error);
    for (enum action_kind kind = 0; kind < ACTION_KINDS; kind++)
        request_drop(request, action_names[kind].list);
    char rule[LONGEST_REASON + 1];
    if (finish.broken_rule) {
        snprintf(rule, sizeof rule, "%s", finish.broken_rule);
        finish.broken_rule = rule;
    }
    ok = ok && respond_json(request, MHD_HTTP_OK,
                            steps_finish(request->service, request->subject, &finish, error));
    decision_clear(&finish.decision);
    return ok;
}

bool post_alive(struct request *request, struct error *error)
{
    return steps_keep_alive(request->service, request->subject, error) && respond_nothing(request);
}

bool post_abort(struct request *request, struct error *error)
{
    const char *reason = "the player gave up", *code = NULL;
    if (!wire_get_text(request->json, "reason", &reason, error) ||
        !wire_get_text(request->json, "code", &code, error))
        return false;
    char kept[LONGEST_REASON + 1];
    snprintf(kept, sizeof kept, "%s", reason);
    json_auto_t *text = wire_text(kept);
    json_t *lacked = json_object();
    bool ok = steps_abort(request->service, request->subject, json_string_value(text), code, lacked,
                          error);
    bool handed_back = ok && json_object_size(lacked) > 0;
    json_object_update_new(request_lacking(request), lacked);
    if (handed_back)
        clock_sleep(hand_back_seconds);
    const char *state = handed_back ? "queued" : "failed";
    return ok && respond_json(request, MHD_HTTP_OK,
                              json_pack("{s:s, s:O}", "state", state, "reason", text));
}
