#include "common/base/clock.h"
#include "common/wire/wire.h"
#include "server/http/connections.h"
#include "server/http/routes.h"
#include "server/service/claims.h"
#include "server/service/start_run.h"
#include "server/store/records.h"

#include <math.h>
#include <string.h>

/* Below the usual time-outs of proxies. */
static const double longest_poll_seconds = 25;
/* How soon a long poll notices that its worker has hung up. */
static const double recheck_seconds = 1;

bool post_run(struct request *request, struct error *error)
{
    return respond_json(request, MHD_HTTP_CREATED,
                        start_run(request->service, request->json, request_key(request),
                                  request_caller(request, request->service->limits.effort), error));
}

static bool check_state(const char *state, struct error *error)
{
    static const char *const states[] = {"queued", "open", "finished", "failed", "abandoned", NULL};
    for (const char *const *known = states; state && *known; known++)
        if (strcmp(state, *known) == 0)
            return true;
    return !state || error_set(error, ERROR_INPUT,
                               "state must be queued, open, finished, failed or abandoned");
}

bool list_runs(struct request *request, struct error *error)
{
    struct page page;
    const char *state = request_query(request, "state"),
               *instance = request_query(request, "instance");
    return request_page(request, &page, error) && check_state(state, error) &&
           respond_json(request, MHD_HTTP_OK,
                        records_list(request->service->store, state, instance, page, error));
}

bool get_run(struct request *request, struct error *error)
{
    return respond_json(request, MHD_HTTP_OK,
                        records_report(request->service->store, request->subject, error));
}

bool delete_run(struct request *request, struct error *error)
{
    return claims_delete_run(request->service, request->subject, error) && respond_nothing(request);
}

static bool read_worker_schemes(const struct request *request, struct worker_schemes *worker,
                                struct error *error)
{
    if (!wire_has(request->json, "schemes")) {
        *worker = (struct worker_schemes){.lacking = request_lacking(request)};
        return true;
    }
    json_t *schemes = json_object_get(request->json, "schemes");
    json_t *variants = json_object_get(request->json, "variants");
    *worker = (struct worker_schemes){.known = schemes, .variants = variants};
    if (variants && !json_is_array(variants))
        return error_set(error, ERROR_INPUT, "variants must be a list of names");
    bool ok = json_is_object(schemes);
    const char *name;
    const json_t *version;
    json_object_foreach (schemes, name, version)
        ok = ok && json_is_integer(version);
    return ok || error_set(error, ERROR_INPUT,
                           "schemes must give a version for each name, such as {\"greedy\": 1}");
}

static bool claim_within(struct request *request, struct worker_schemes worker, double wait,
                         struct secret *ticket, struct error *error)
{
    struct service *service = request->service;
    double deadline = clock_now() + fmin(wait, longest_poll_seconds);
    uint64_t heard = 0;
    do {
        bool woken =
            service_await_waking(service, &heard, fmin(recheck_seconds, deadline - clock_now()));
        if (!service_running(service, error))
            return false;
        if (connection_peer(request->connection) != PEER_OPEN)
            break;
        if (woken && claims_open(service, worker, ticket, error))
            return true;
        if (woken && error->kind != ERROR_NOT_FOUND)
            return false;
    } while (clock_now() < deadline);
    return error_set(error, ERROR_NOT_FOUND, "no run came");
}

bool post_claim(struct request *request, struct error *error)
{
    double wait = longest_poll_seconds;
    struct worker_schemes worker;
    if (!wire_get_real(request->json, "wait", &wait, error) ||
        !read_worker_schemes(request, &worker, error))
        return false;
    bool waits = wait > 0 && connection_begin_long_poll(request->connection);
    struct secret ticket;
    bool claimed = claim_within(request, worker, waits ? wait : 0, &ticket, error);
    if (waits)
        connection_end_long_poll(request->connection);
    if (claimed)
        return respond_json(request, MHD_HTTP_OK, json_pack("{s:s}", "ticket", ticket.text));
    if (error->kind == ERROR_NOT_FOUND && wait > 0 && !waits)
        return error_set(
            error, ERROR_UNAVAILABLE,
            "no run is queued, and idle workers hold half of the oracle's connections; try again");
    return (error->kind == ERROR_NOT_FOUND || error->kind == ERROR_TOO_LARGE) &&
           respond_nothing(request);
}
