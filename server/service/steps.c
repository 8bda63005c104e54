#include "server/service/steps.h"

#include "common/base/slice.h"
#include "common/wire/http_status.h"
#include "common/wire/wire.h"
#include "server/service/end_run.h"
#include "server/service/open_runs.h"

#include <inttypes.h>
#include <string.h>

/* ---- Tickets ---- */

static bool is_in_state(const json_t *record, const char *state)
{
    return strcmp(wire_text_at(record, "state"), state) == 0;
}

/* Sets the error for a ticket whose run is not open, and gives its record if it has one. */
static json_t *explain_closed(struct service *service, const char *ticket, struct error *error)
{
    json_t *record = records_by_ticket(service->store, ticket, error);
    if (!record && error->kind == ERROR_NOT_FOUND)
        error_format(error, ERROR_NOT_FOUND,
                     "no run has this ticket; a worker's ticket ends when its run is queued again");
    else if (is_in_state(record, "abandoned"))
        error_format(error, ERROR_GONE, "the run was abandoned: %s",
                     wire_text_at(record, "reason"));
    else if (is_in_state(record, "failed"))
        error_format(error, ERROR_CONFLICT, "the run has failed: %s",
                     wire_text_at(record, "reason"));
    else if (record)
        error_format(error, ERROR_CONFLICT, "the run is finished");
    return record;
}

/* The first use of a worker's ticket counts as an attempt, which is stored before an item is shown.
 */
static bool count_request(struct service *service, struct run *run, struct error *error)
{
    if (run->for_worker && run->round_trips == 0) {
        struct record record = {.state = "open",
                                .attempts = run->attempts + 1,
                                .terms = run->terms,
                                .ticket = run->ticket.text};
        if (!records_update(service->store, &record, error))
            return false;
        run->attempts++;
    }
    run->round_trips++;
    postpone_deadline(service, run);
    return true;
}

bool steps_admit(struct service *service, const char *ticket)
{
    struct run *run = open_runs_find(service->open_runs, ticket);
    budget_confine(run ? run->share.bytes + instance_bytes(cache_entry_instance(run->cached)) : 0);
    budget_rely_on(run ? run->played_bytes : 0);
    json_auto_t *record =
        run ? NULL : records_by_ticket(service->store, ticket, &(struct error){0});
    bool may_finish = run || is_in_state(record, "finished");
    run_release(run);
    return may_finish;
}

/* The open run with this ticket, locked. Where it has closed, `*record` is what the store has. */
static struct run *lock_open_run(struct service *service, const char *ticket, json_t **record,
                                 struct error *error)
{
    struct run *run = open_runs_find(service->open_runs, ticket);
    if (run) {
        pthread_mutex_lock(&run->lock);
        if (!run->closed)
            return run;
        steps_leave(run);
    }
    *record = explain_closed(service, ticket, error);
    return NULL;
}

/* The same, with the request counted. */
static struct run *enter(struct service *service, const char *ticket, json_t **record,
                         struct error *error)
{
    struct run *run = lock_open_run(service, ticket, record, error);
    if (!run || count_request(service, run, error))
        return run;
    steps_leave(run);
    return NULL;
}

struct run *steps_enter(struct service *service, const char *ticket, struct error *error)
{
    json_auto_t *record = NULL;
    return enter(service, ticket, &record, error);
}

void steps_leave(struct run *run)
{
    run->played_bytes = run->referee.share.bytes;
    pthread_mutex_unlock(&run->lock);
    run_release(run);
}

bool steps_keep_alive(struct service *service, const char *ticket, struct error *error)
{
    struct run *run = open_runs_find(service->open_runs, ticket);
    if (!run) {
        json_decref(explain_closed(service, ticket, error));
        return false;
    }
    postpone_deadline(service, run);
    run_release(run);
    return true;
}

/* ---- The order of steps ---- */

/* A request in one spelling, so that 1, "1" and "2/2" are the same request. */
static struct buffer spell(const char *verb, uint64_t step, uint64_t count,
                           const struct decision *decision)
{
    struct buffer text = {0};
    buffer_puts(&text, verb);
    buffer_put_word(&text, step);
    buffer_putc(&text, ' ');
    buffer_put_word(&text, count);
    buffer_putc(&text, ' ');
    number_append_integer(&text, decision_count(decision, ACTION_PACK));
    buffer_putc(&text, ' ');
    for (size_t i = 0; i < decision->length; i++) {
        const struct action *action = &decision->actions[i];
        if (action->kind == ACTION_PACK)
            continue;
        buffer_printf(&text, "%s %zu %zu ", action_names[action->kind].verb, action->at_item,
                      action->index);
        number_append_integer(&text, action->count);
        buffer_putc(&text, ' ');
    }
    return text;
}

static struct digest digest_next(uint64_t step, const struct move *move)
{
    SCOPED(buffer_clear) struct buffer text = spell("next", step, move->skip, move->decision);
    move_append_request(&text, move);
    return digest_of(text.data);
}

/* The store keeps these digests, so the spelling must stay. */
static struct digest digest_finish_step(const struct finish *finish)
{
    struct buffer text = spell("finish", finish->step, finish->coin_flips, &finish->decision);
    buffer_putc(&text, '[');
    for (size_t i = 0, listed = 0; i < finish->decision.length; i++) {
        const struct action *action = &finish->decision.actions[i];
        if (action->kind != ACTION_PACK || action->index == 0)
            continue;
        buffer_printf(&text, "%s{\"index\":%zu,\"count\":\"", listed++ > 0 ? "," : "",
                      action->index);
        number_append_integer(&text, action->count);
        buffer_puts(&text, "\"}");
    }
    buffer_printf(&text, "]%s", finish->broken_rule ? finish->broken_rule : "");
    struct digest digest = digest_of(text.data);
    buffer_clear(&text);
    return digest;
}

static bool repeats_last(const struct run *run, const struct digest *request)
{
    return strcmp(run->last_step.text, request->text) == 0;
}

static bool check_undecided(const struct run *run, struct error *error)
{
    return !run->decided || error_set(error, ERROR_CONFLICT,
                                      "the run is finished; repeat its finish for the report");
}

static bool check_turn(const struct run *run, uint64_t step, struct error *error)
{
    if (!check_undecided(run, error))
        return false;
    if (step == run->steps && step > 0)
        return error_set(
            error, ERROR_CONFLICT,
            "step %" PRIu64 " was made already, with another body; a decision is final", step);
    if (step != run->steps + 1)
        return error_set(error, ERROR_CONFLICT,
                         "step %" PRIu64 " is out of order; the next is %" PRIu64, step,
                         run->steps + 1);
    return true;
}

static void record_step(struct run *run, const struct digest *request)
{
    run->steps++;
    run->last_step = *request;
}

/* ---- Steps ---- */

bool steps_next(struct run *run, uint64_t step, const struct move *move, struct error *error)
{
    if (run->streamed)
        return error_set(error, ERROR_CONFLICT, "a run in stream mode takes its items from /items");
    struct digest request = digest_next(step, move);
    if (repeats_last(run, &request))
        return true;
    if (!check_turn(run, step, error) || !referee_next(&run->referee, move, error))
        return false;
    record_step(run, &request);
    return true;
}

json_t *steps_preview(struct service *service, const char *ticket, const struct decision *decision,
                      struct error *error)
{
    json_t *record = NULL, *preview = NULL;
    struct run *run = lock_open_run(service, ticket, &record, error);
    json_decref(record);
    if (!run)
        return NULL;
    if (run->streamed)
        error_format(error, ERROR_CONFLICT, "a run in stream mode has no decisions until its end");
    else if (check_undecided(run, error))
        preview = referee_preview(&run->referee, decision, error);
    steps_leave(run);
    return preview;
}

bool steps_advice(struct run *run, size_t at_item, size_t offset, size_t count, char *bits,
                  struct error *error)
{
    if (!check_undecided(run, error))
        return false;
    return run->streamed ? referee_advice_at(&run->referee, at_item, offset, count, bits, error)
                         : referee_advice(&run->referee, offset, count, bits, error);
}

static bool decide(struct run *run, const struct finish *finish, struct error *error)
{
    struct last_move move = {&finish->decision, finish->coin_flips, finish->broken_rule};
    if (run->streamed) {
        const struct action *in_hand = decision_on_item_in_hand(&finish->decision);
        if (in_hand)
            return error_set(error, ERROR_ILLEGAL, "in stream mode the decisions go in %s, not %s",
                             action_names[in_hand->kind].list, action_names[in_hand->kind].verb);
        return check_turn(run, finish->has_step ? finish->step : 1, error) &&
               referee_finish_stream(&run->referee, &move, error);
    }
    if (finish->has_packing)
        return error_set(
            error, ERROR_ILLEGAL,
            "in lockstep mode each item is decided as it comes, so there is no packing to send");
    if (!finish->has_step)
        return error_set(error, ERROR_INPUT, "step is missing; the next is %" PRIu64,
                         run->steps + 1);
    return check_turn(run, finish->step, error) && referee_finish(&run->referee, &move, error);
}

/* If the store fails, the run stays decided and open, and repeating the finish tries again. */
static json_t *finish_open(struct service *service, struct run *run, const struct finish *finish,
                           const struct digest *request, struct error *error)
{
    if (!repeats_last(run, request)) {
        if (!decide(run, finish, error))
            return NULL;
        record_step(run, request);
        run->decided = true;
    }
    return end_run_finished(service, run, error);
}

json_t *steps_finish(struct service *service, const char *ticket, const struct finish *finish,
                     struct error *error)
{
    struct digest request = digest_finish_step(finish);
    json_t *record = NULL, *report = NULL;
    struct run *run = enter(service, ticket, &record, error);
    if (run) {
        report = finish_open(service, run, finish, &request, error);
        steps_leave(run);
    } else if (strcmp(wire_text_at(record, "last_step"), request.text) == 0) {
        report = records_report(service->store, wire_text_at(record, "id"), error);
    }
    json_decref(record);
    return report;
}

static bool says_lacks_scheme(const char *reason, const char *code)
{
    if (code)
        return error_kind_of(code, 0) == ERROR_LACKS_SCHEME;
    /* Only for workers released before errors had codes: these are their words. */
    struct slice text = slice_of(reason);
    return slice_take_prefix(&text, "unknown scheme '") ||
           slice_take_prefix(&text, "the oracle has version ");
}

static bool give_up(struct service *service, struct run *run, const char *reason, const char *code,
                    json_t *lacking, struct error *error)
{
    bool unseen = run->steps == 0 && run->referee.advice_bits == 0;
    if (!run->for_worker || !unseen || !says_lacks_scheme(reason, code))
        return end_run_failed(service, run, reason, error);
    json_object_set_new(lacking, wire_text_at(run->terms, "scheme"),
                        wire_count(wire_count_at(run->terms, "scheme_version")));
    return end_run_requeued(service, run, error);
}

bool steps_abort(struct service *service, const char *ticket, const char *reason, const char *code,
                 json_t *lacking, struct error *error)
{
    json_auto_t *record = NULL;
    struct run *run = enter(service, ticket, &record, error);
    bool ok = is_in_state(record, "failed") && strcmp(wire_text_at(record, "reason"), reason) == 0;
    if (run) {
        ok = check_undecided(run, error) && give_up(service, run, reason, code, lacking, error);
        steps_leave(run);
    }
    return ok;
}
