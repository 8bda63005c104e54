#include "server/service/start_run.h"

#include "common/base/budget.h"
#include "common/wire/log.h"
#include "common/wire/wire.h"
#include "common/wire/wire_bytes.h"
#include "server/game/local.h"
#include "server/service/end_run.h"
#include "server/service/open_runs.h"
#include "server/service/order.h"
#include "server/service/solves.h"
#include "server/store/instances.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* So many exist while a plan is stored, as bits and as the values of its fields. */
    COPIES_OF_A_TAPE = 8,
};

/* ---- The plan: the solution, the tape and the claim ---- */

static bool encode(struct order *order, const struct instance *instance, const json_t *document,
                   struct error *error)
{
    struct solution *solution = solution_from_json(document, error);
    const akp_scheme *scheme = algorithm_scheme(order->algorithm);
    bool ok = solution &&
              (!scheme->encode || budget_borrow(scheme_process_bytes(scheme, instance), error)) &&
              local_encode(order->algorithm, instance, solution, &order->tape, error);
    solution_free(solution);
    return ok;
}

/* The whole solution is needed only until the tape is written. */
static json_t *plan_new(struct service *service, struct order *order, struct cache_entry *cached,
                        bool simple, struct caller caller, struct error *error)
{
    size_t borrowed = budget_borrowed();
    json_t *solution =
        solves_get(service, cached, order->variant, service->limits.effort, caller, error);
    bool ok = solution &&
              (order->given_tape || encode(order, cache_entry_instance(cached), solution, error));
    json_auto_t *start = ok ? run_shorten_solution(solution) : NULL;
    json_decref(solution);
    budget_repay_to(borrowed);
    const struct tape *tape = &order->tape;
    size_t bytes = tape->field_count * WIRE_ENTRY_BYTES + COPIES_OF_A_TAPE * tape->bits.length;
    if (!ok || !budget_borrow(bytes, error))
        return NULL;
    return run_plan_new(tape, start,
                        claim_of(order->algorithm, cache_entry_instance(cached), simple, tape));
}

static struct run *prepare(struct service *service, struct order *order, struct caller caller,
                           struct error *error)
{
    json_auto_t *description = instances_describe(service->store, order->instance, error);
    struct cache_entry *cached =
        description ? cache_hold(&service->cache, order->instance, error) : NULL;
    if (!cached)
        return NULL;
    json_auto_t *terms = order_terms_new(order, description);
    bool simple = json_is_true(json_object_get(description, "simple"));
    /* Nothing is claimed for a person's play either. */
    order->tape.untrusted = run_is_untrusted(terms) || order->by_hand;
    json_auto_t *plan = plan_new(service, order, cached, simple, caller, error);
    /* Runs are listed in the order of storing, so their times must be from after the solve. */
    json_object_set_new(terms, "created", json_string(timestamp_now().text));
    if (plan)
        return run_new(cached, terms, plan, secret_draw(), error);
    cache_entry_release(cached);
    return NULL;
}

/* ---- The three kinds of player ---- */

/* It is opened before it is stored, since from then on a repeated request can learn the ticket. */
static json_t *open_for_caller(struct service *service, struct run *run, struct record record,
                               struct error *error)
{
    record.state = "open";
    record.attempts = run->attempts = 1;
    record.ticket = run->ticket.text;
    if (!open_runs_add(service->open_runs, run, error))
        return NULL;
    if (!records_insert(service->store, &record, error)) {
        open_runs_remove(service->open_runs, run);
        return NULL;
    }
    postpone_deadline(service, run);
    return record_report(&record);
}

static json_t *store_and_announce(struct service *service, const struct record *record,
                                  struct error *error)
{
    if (!records_insert(service->store, record, error))
        return NULL;
    announce_state(service, record);
    return record_report(record);
}

static json_t *queue_for_worker(struct service *service, struct record record, struct error *error)
{
    uint64_t queued;
    if (!records_count(service->store, "queued", NULL, &queued, error))
        return NULL;
    if (queued >= service->limits.queued_runs) {
        error_format(error, ERROR_TOO_MANY,
                     "%zu runs wait for a worker, which is the limit (--max-queued-runs)",
                     service->limits.queued_runs);
        return NULL;
    }
    record.state = "queued";
    return store_and_announce(service, &record, error);
}

/* If the budget of memory refuses a move, that is not the decoder's fault. The request then fails,
 * and no run is stored. */
static json_t *play_here(struct service *service, struct run *run, const struct order *order,
                         struct record record, struct error *error)
{
    struct error fault, refusal = {0};
    struct player_setup setup = {.algorithm = order->algorithm, .seed = order->seed};
    if (!budget_borrow(scheme_process_bytes(algorithm_scheme(order->algorithm), NULL), error))
        return NULL;
    run->referee.refusal = &refusal;
    bool played = local_play(&run->referee, setup, &fault);
    run->referee.refusal = NULL;
    if (*refusal.message) {
        *error = refusal;
        return NULL;
    }
    json_auto_t *outcome = played ? run_outcome(run) : NULL, *seen = played ? run_seen(run) : NULL;
    record.state = played ? "finished" : "failed";
    record.reason = played ? NULL : fault.message;
    record.attempts = 1;
    record.outcome = outcome;
    record.seen = seen;
    return store_and_announce(service, &record, error);
}

/* Gives the report, or NULL on error. */
static json_t *hand_over(struct service *service, struct run *run, const struct order *order,
                         struct record record, struct error *error)
{
    record.terms = run->terms;
    record.plan = run->plan;
    if (order->player == PLAYER_CALLER)
        return open_for_caller(service, run, record, error);
    if (order->player == PLAYER_WORKER)
        return queue_for_worker(service, record, error);
    return play_here(service, run, order, record, error);
}

/* ---- The answer ---- */

static json_t *with_ticket(json_t *report, const char *ticket)
{
    bool for_caller = strcmp(wire_text_at(report, "player"), "caller") == 0;
    json_object_set_new(report, "ticket", for_caller ? json_string(ticket) : json_null());
    return report;
}

static json_t *open_anew(struct service *service, const json_t *request, struct record record,
                         struct caller caller, struct error *error)
{
    SCOPED(order_clear) struct order order;
    if (!order_init(&order, request, service->registry, error))
        return NULL;
    struct run *run = prepare(service, &order, caller, error);
    json_t *report =
        run ? with_ticket(hand_over(service, run, &order, record, error), run->ticket.text) : NULL;
    run_release(run);
    return report;
}

/* ERROR_NOT_FOUND where the key is new. */
static json_t *answer_again(struct service *service, const struct record *record,
                            struct error *error)
{
    json_auto_t *earlier = records_by_key(service->store, record->idempotency_key, error);
    if (earlier && strcmp(wire_text_at(earlier, "request"), record->request) == 0)
        return with_ticket(records_report(service->store, wire_text_at(earlier, "id"), error),
                           wire_text_at(earlier, "ticket"));
    if (earlier)
        error_format(error, ERROR_ILLEGAL,
                     "this Idempotency-Key was already used for another request");
    return NULL;
}

struct keyed_order {
    struct service *service;
    const json_t *request;
    struct record record;
};

static json_t *open_once(void *context, struct caller callers, struct error *error)
{
    const struct keyed_order *order = context;
    json_t *report = answer_again(order->service, &order->record, error);
    if (report || error->kind != ERROR_NOT_FOUND)
        return report;
    report = open_anew(order->service, order->request, order->record, callers, error);
    /* A conflict means that another request with this key got to the store first. */
    return report || error->kind != ERROR_CONFLICT
               ? report
               : answer_again(order->service, &order->record, error);
}

json_t *start_run(struct service *service, const json_t *request, const char *key,
                  struct caller caller, struct error *error)
{
    if (!key)
        return open_anew(service, request, (struct record){0}, caller, error);
    char *text = json_dumps(request, JSON_COMPACT | JSON_SORT_KEYS);
    struct digest request_digest = digest_of(text), key_digest = digest_of(key);
    free(text);
    struct keyed_order order = {
        service, request, {.idempotency_key = key_digest.text, .request = request_digest.text}};
    SCOPED(buffer_clear) struct buffer name = {0};
    buffer_printf(&name, "order %s %s", key_digest.text, request_digest.text);
    return shared_work_do(&service->shared_work, name.data, caller, open_once, &order, error);
}
