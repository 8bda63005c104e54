/* What the oracle tells of itself. */
#include "common/base/budget.h"
#include "common/base/embed.h"
#include "server/http/connections.h"
#include "server/http/routes.h"
#include "server/service/open_runs.h"
#include "server/store/records.h"

EMBED_TEXT(openapi_text, "docs/openapi.yaml");

bool get_schemes(struct request *request, struct error *error)
{
    (void)error;
    return respond_json(request, MHD_HTTP_OK, registry_to_json(request->service->registry));
}

bool get_health(struct request *request, struct error *error)
{
    return service_running(request->service, error) &&
           respond_json(request, MHD_HTTP_OK,
                        json_pack("{s:s, s:s}", "status", "ok", "version", ADVICE_VERSION));
}

bool get_request(struct request *request, struct error *error)
{
    if (!connections_have_key(request->connection, request->subject))
        return error_set(error, ERROR_NOT_FOUND, "no request with this key is under way");
    return respond_nothing(request);
}

bool get_metrics(struct request *request, struct error *error)
{
    struct service *service = request->service;
    uint64_t queued;
    if (!records_count(service->store, "queued", NULL, &queued, error))
        return false;
    struct buffer text = {0};
    metrics_print(&service->metrics, &text);
    metrics_print_gauge(&text, "advice_open_runs", "Runs that are being played.",
                        open_runs_count(service->open_runs));
    metrics_print_gauge(&text, "advice_queued_runs", "Runs that wait for a worker.", queued);
    metrics_print_gauge(&text, "advice_cached_instances", "Instances in memory.",
                        service->cache.count);
    metrics_print_gauge(&text, "advice_long_solves", "Long solves that run or wait their turn.",
                        service->solves.under_way);
    metrics_print_gauge(&text, "advice_sharing_requests",
                        "Requests that wait for the work of another.",
                        service->shared_work.waiting);
    metrics_print_gauge(&text, "advice_memory_budget_bytes", "The budget of memory.",
                        budget_bytes());
    metrics_print_gauge(&text, "advice_memory_taken_bytes", "What is taken of the budget.",
                        budget_used());
    return respond_buffer(request, MHD_HTTP_OK, "text/plain; version=0.0.4; charset=utf-8", &text);
}

bool get_openapi(struct request *request, struct error *error)
{
    (void)error;
    return respond_constant(request, "application/yaml", openapi_text);
}
