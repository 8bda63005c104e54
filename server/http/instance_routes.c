#include "common/wire/log.h"
#include "common/wire/wire.h"
#include "server/http/routes.h"
#include "server/service/catalog.h"
#include "server/service/solves.h"
#include "server/store/instances.h"

bool list_instances(struct request *request, struct error *error)
{
    struct page page;
    return request_page(request, &page, error) &&
           respond_json(request, MHD_HTTP_OK, instances_list(request->service->store, page, error));
}

bool get_instance(struct request *request, struct error *error)
{
    return respond_json(request, MHD_HTTP_OK,
                        instances_describe(request->service->store, request->subject, error));
}

bool delete_instance(struct request *request, struct error *error)
{
    if (!catalog_delete(request->service, request->subject, error))
        return false;
    log_event(request->service->log, "deleted", json_pack("{s:s}", "instance", request->subject));
    return respond_nothing(request);
}

static bool respond_solution(struct request *request, const char *variant_given,
                             struct effort effort, struct error *error)
{
    enum variant variant;
    if (!variant_parse(&variant, variant_given, error))
        return false;
    struct cache_entry *cached = cache_hold(&request->service->cache, request->subject, error);
    json_auto_t *found = cached ? solves_get(request->service, cached, variant, effort,
                                             request_caller(request, effort), error)
                                : NULL;
    cache_entry_release(cached);
    json_t *solution = json_copy(found);
    json_object_set_new(solution, "variant", json_string(variant_name(variant)));
    return respond_json(request, MHD_HTTP_OK, solution);
}

bool get_solution(struct request *request, struct error *error)
{
    return respond_solution(request, request_query(request, "variant"),
                            request->service->limits.effort, error);
}

bool post_solution(struct request *request, struct error *error)
{
    struct effort effort = request->service->limits.effort;
    const char *variant = request_query(request, "variant");
    return wire_get_text(request->json, "variant", &variant, error) &&
           wire_get_real(request->json, "time_limit", &effort.time_limit, error) &&
           wire_get_real(request->json, "gap", &effort.gap, error) &&
           respond_solution(request, variant, effort, error);
}
