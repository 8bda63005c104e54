#include "server/service/solves.h"

#include "common/base/budget.h"
#include "common/base/lock.h"
#include "common/game/free_items.h"
#include "common/wire/log.h"
#include "common/wire/wire.h"
#include "common/wire/wire_bytes.h"
#include "server/solver/solver.h"
#include "server/store/instances.h"

#include <string.h>

/* Every solve gets this long at once, so that an easy one never queues behind hard ones. */
static const double head_start_seconds = 0.25;
/* How soon a solve that waits its turn notices that it is not wanted. */
static const double recheck_seconds = 0.1;
/* How long a finished solve waits for a store that another program has locked. */
static const double storing_seconds = 120;

/* What one request asks of the solver. */
struct job {
    struct service *service;
    struct cache_entry *cached;
    enum variant variant;
    struct effort effort;
    struct caller callers;
    struct error *error;
    TAILQ_ENTRY(job) link;
};

static bool is_wanted(const struct job *job)
{
    return service_running(job->service, job->error) &&
           cache_entry_is_stored(job->cached, job->error) && caller_waits(job->callers, job->error);
}

/* ---- Long solves wait in line for one of --solvers slots ---- */

static bool take_slot(struct solves *solves, struct job *job)
{
    const struct limits *limits = &job->service->limits;
    LOCKED(&solves->lock);
    if (solves->under_way >= limits->solvers + limits->queued_solves)
        return error_set(
            job->error, ERROR_UNAVAILABLE,
            "too many hard solves are waiting (--max-queued-solves is %zu); try again later",
            limits->queued_solves);
    solves->under_way++;
    TAILQ_INSERT_TAIL(&solves->line, job, link);
    bool wanted;
    while ((wanted = is_wanted(job)) &&
           (TAILQ_FIRST(&solves->line) != job || solves->running >= limits->solvers))
        wait_until(&solves->moved, &solves->lock, clock_now() + recheck_seconds);
    TAILQ_REMOVE(&solves->line, job, link);
    pthread_cond_broadcast(&solves->moved);
    if (wanted)
        solves->running++;
    else
        solves->under_way--;
    return wanted;
}

static void free_slot(struct solves *solves)
{
    LOCKED(&solves->lock);
    solves->running--;
    solves->under_way--;
    pthread_cond_broadcast(&solves->moved);
}

/* ---- Solving ---- */

static bool keep_going(void *context, const struct solver_progress *progress)
{
    (void)progress;
    return is_wanted(context);
}

static struct solution *solve_within(struct job *job, double cutoff)
{
    if (!service_running(job->service, job->error))
        return NULL;
    struct solver_options options = {
        .single_copies = variant_is_zero_one(job->variant),
        .time_limit = job->effort.time_limit,
        .cutoff = cutoff,
        .gap = job->effort.gap,
        .progress = keep_going,
        .context = job,
        .refusal = job->error,
    };
    struct solution *solution = solve(cache_entry_instance(job->cached), &options);
    if (solution->stop != STOP_INTERRUPTED)
        return solution;
    solution_free(solution);
    return NULL;
}

static bool is_longer(double time_limit, double other)
{
    return other != 0 && (time_limit == 0 || time_limit > other);
}

static struct solution *solve_in_turn(struct job *job)
{
    if (!is_longer(job->effort.time_limit, head_start_seconds))
        return solve_within(job, 0);
    struct solution *solution = solve_within(job, head_start_seconds);
    if (!solution || solution->stop != STOP_TIME_LIMIT)
        return solution;
    solution_free(solution);
    if (!take_slot(&job->service->solves, job))
        return NULL;
    solution = solve_within(job, 0);
    free_slot(&job->service->solves);
    return solution;
}

/* ---- What is stored ---- */

/* A second try on a busier machine may get less far than the first. */
static void keep_the_better(struct solution *solution, const json_t *stored)
{
    struct solution *earlier =
        json_is_object(stored) ? solution_from_json(stored, &(struct error){0}) : NULL;
    if (!earlier)
        return;
    if (mpq_cmp(earlier->optimum, solution->optimum) > 0) {
        packing_clear(&solution->packing);
        solution->packing = earlier->packing;
        earlier->packing = (struct packing){0};
        mpq_set(solution->optimum, earlier->optimum);
    }
    if (mpq_cmp(earlier->upper_bound, solution->upper_bound) < 0)
        mpq_set(solution->upper_bound, earlier->upper_bound);
    if (mpq_equal(solution->optimum, solution->upper_bound))
        solution->stop = STOP_PROVEN;
    solution_free(earlier);
}

/* Solving again helps only with more of what stopped the stored solve. More time also helps one
 * that the gap stopped, since the solver ignores the gap while it expects a proof in time. The
 * limits were stored with 15 digits, so a difference past those counts as none. */
static bool could_improve(const json_t *stored, struct effort effort)
{
    static const double margin = 1 + 1e-12;
    const char *stopped_by = wire_text_at(stored, "stopped_by");
    bool more_time = is_longer(effort.time_limit / margin,
                               json_number_value(json_object_get(stored, "time_limit")));
    if (strcmp(stopped_by, "gap") == 0)
        return more_time || effort.gap * margin < json_number_value(json_object_get(stored, "gap"));
    if (strcmp(stopped_by, "memory") == 0)
        return more_time || budget_bytes() > wire_count_at(stored, "memory_budget");
    return strcmp(stopped_by, "time-limit") == 0 ? more_time : json_is_null(stored);
}

/* A solve under other limits may have ended meanwhile. */
static json_t *store_the_better(const struct job *job, struct solution *solution)
{
    struct store *store = job->service->store;
    const char *id = cache_entry_id(job->cached);
    if (!store_begin(store, job->error))
        return NULL;
    json_auto_t *document =
        instances_solution(store, id, variant_problem(job->variant), job->error);
    bool ok = document != NULL;
    if (ok && (could_improve(document, job->effort) || solution->stop == STOP_PROVEN)) {
        keep_the_better(solution, document);
        json_decref(document);
        document = solution_to_json(solution, cache_entry_instance(job->cached));
        json_object_set_new(document, "time_limit", json_real(job->effort.time_limit));
        json_object_set_new(document, "gap", json_real(job->effort.gap));
        if (solution->stop == STOP_MEMORY)
            json_object_set_new(document, "memory_budget", wire_count(budget_bytes()));
        ok = instances_set_solution(store, id, variant_problem(job->variant), document, job->error);
    }
    return store_end(store, ok, job->error) ? json_incref(document) : NULL;
}

static json_t *store_with_retries(const struct job *job, struct solution *solution)
{
    if (!budget_borrow(wire_packing_bytes(&solution->packing), job->error))
        return NULL;
    size_t borrowed = budget_borrowed();
    double deadline = clock_now() + storing_seconds;
    json_t *document;
    while (!(document = store_the_better(job, solution)) && job->error->kind == ERROR_UNAVAILABLE &&
           clock_now() < deadline && is_wanted(job)) {
        budget_repay_to(borrowed);
        clock_sleep(recheck_seconds);
    }
    return document;
}

/* Whether it is worth solving. If not, `*stored` is the solution, or NULL on error. */
static bool needs_solving(const struct job *job, json_t **stored)
{
    size_t borrowed = budget_borrowed();
    *stored = instances_solution(job->service->store, cache_entry_id(job->cached),
                                 variant_problem(job->variant), job->error);
    if (!could_improve(*stored, job->effort))
        return false;
    json_decref(*stored);
    budget_repay_to(borrowed);
    return true;
}

static json_t *improve(void *context, struct caller callers, struct error *error)
{
    struct job *job = context;
    job->error = error;
    struct service *service = job->service;
    const char *id = cache_entry_id(job->cached);
    json_t *document;
    /* Another request may have stored a solution since we last looked. */
    if (!needs_solving(job, &document))
        return document;

    job->callers = callers;
    struct solution *solution = solve_in_turn(job);
    if (!solution)
        return NULL;
    metrics_solve(&service->metrics, solution->seconds);
    log_event(service->log, "solved",
              json_pack("{s:s, s:b, s:f}", "instance", id, "optimal", solution->stop == STOP_PROVEN,
                        "seconds", solution->seconds));
    document = store_with_retries(job, solution);
    solution_free(solution);
    return document;
}

json_t *solves_get(struct service *service, struct cache_entry *cached, enum variant variant,
                   struct effort effort, struct caller caller, struct error *error)
{
    struct job job = {
        .service = service, .cached = cached, .variant = variant, .effort = effort, .error = error};
    json_t *solution = NULL;
    if (!free_items_allowed(cache_entry_instance(cached), variant, error) ||
        !needs_solving(&job, &solution))
        return solution;

    SCOPED(buffer_clear) struct buffer name = {0};
    buffer_printf(&name, "solve %s %s %a %a", cache_entry_id(cached), variant_problem(variant),
                  effort.time_limit, effort.gap);
    return shared_work_do(&service->shared_work, name.data, caller, improve, &job, error);
}
