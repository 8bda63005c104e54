#include "server/http/routes.h"

#include "common/base/memory.h"

#include <string.h>

/* The busiest first. */
static const struct route routes[] = {
    {"POST", "/v1/play/{ticket}/next", FOR_ANYONE, .handle = post_next,
     .fields = "step pack remove reserve pack_reserved skip max_size gain_above most_passed"},
    {"POST", "/v1/play/{ticket}/advice", FOR_ANYONE, .handle = post_advice,
     .fields = "offset count at_item"},
    {"POST", "/v1/play/{ticket}/finish", FOR_ANYONE, .handle = post_finish,
     .fields = "step pack remove reserve pack_reserved packing reserved coin_flips broken_rule"},
    {"POST", "/v1/play/{ticket}/preview", FOR_ANYONE, .handle = post_preview,
     .fields = "pack remove reserve pack_reserved"},
    {"POST", "/v1/play/{ticket}/alive", FOR_ANYONE, .handle = post_alive},
    {"POST", "/v1/play/{ticket}/abort", FOR_ANYONE, .handle = post_abort, .fields = "reason code"},
    {"GET", "/v1/play/{ticket}/items", FOR_ANYONE, .handle = get_items, .query = "after"},
    {"GET", "/v1/play/{ticket}/decoding", FOR_ANYONE, .handle = get_decoding},
    {"GET", "/v1/play/{ticket}", FOR_ANYONE, .handle = get_briefing},

    {"POST", "/v1/work/claim", FOR_WORKER, .handle = post_claim, .fields = "wait schemes variants"},

    {"POST", "/v1/runs", FOR_OPERATOR, .handle = post_run,
     .fields = "instance scheme variant fee params tape flip noise seed mode player by_hand"},
    {"GET", "/v1/runs", FOR_OPERATOR, .handle = list_runs, .query = "offset limit state instance"},
    {"GET", "/v1/runs/{id}", FOR_OPERATOR, .handle = get_run},
    {"DELETE", "/v1/runs/{id}", FOR_OPERATOR, .handle = delete_run},
    {"GET", "/v1/runs/{id}/replay", FOR_OPERATOR, .handle = get_replay, .query = "labels"},
    {"POST", "/v1/instances", FOR_OPERATOR, .handle = post_instance,
     .query = "format capacity name pick"},
    {"GET", "/v1/instances", FOR_OPERATOR, .handle = list_instances, .query = "offset limit"},
    {"GET", "/v1/instances/{id}", FOR_OPERATOR, .handle = get_instance},
    {"DELETE", "/v1/instances/{id}", FOR_OPERATOR, .handle = delete_instance},
    {"GET", "/v1/instances/{id}/items", FOR_OPERATOR, .handle = get_instance_items,
     .query = "after"},
    {"GET", "/v1/instances/{id}/solution", FOR_OPERATOR, .handle = get_solution,
     .query = "variant"},
    {"POST", "/v1/instances/{id}/solution", FOR_OPERATOR, .handle = post_solution,
     .fields = "variant time_limit gap", .query = "variant"},
    {"POST", "/v1/comparisons", FOR_OPERATOR, .handle = post_comparison, .fields = "runs"},
    {"POST", "/v1/decodings", FOR_OPERATOR, .handle = post_decoding,
     .fields = "scheme variant params capacity"},
    {"GET", "/v1/requests/{key}", FOR_OPERATOR, .handle = get_request},
    {"GET", "/v1/schemes", FOR_OPERATOR, .handle = get_schemes},
    {"GET", "/metrics", FOR_OPERATOR, .handle = get_metrics},

    {"GET", "/healthz", FOR_ANYONE, .handle = get_health},
    {"GET", "/openapi.yaml", FOR_ANYONE, .handle = get_openapi},
    {"GET", "/", FOR_ANYONE, .handle = get_page},
    {"GET", "/assets/{name}", FOR_ANYONE, .handle = get_asset},
};

static bool path_matches(const char *pattern, const char *path, struct request *request)
{
    size_t fixed = strcspn(pattern, "{");
    if (strncmp(pattern, path, fixed) != 0)
        return false;
    if (pattern[fixed] == '\0')
        return path[fixed] == '\0';
    const char *subject = path + fixed;
    size_t length = strcspn(subject, "/");
    if (length == 0 || length >= sizeof request->subject ||
        strcmp(strchr(pattern, '}') + 1, subject + length) != 0)
        return false;
    memcpy(request->subject, subject, length);
    request->subject[length] = '\0';
    return true;
}

/* The path stays out of the messages, as it may hold a ticket and they go to the log. */
const struct route *route_find(struct request *request, const char *method, const char *path,
                               struct buffer *allowed, struct error *error)
{
    if (strcmp(method, "HEAD") == 0)
        method = "GET";
    for (const struct route *route = routes; route < routes + COUNT_OF(routes); route++) {
        if (!path_matches(route->path, path, request))
            continue;
        if (strcmp(route->method, method) == 0)
            return route;
        buffer_printf(allowed, "%s%s", allowed->length ? ", " : "", route->method);
    }
    if (allowed->length > 0)
        error_format(error, ERROR_WRONG_METHOD, "this route takes %s", allowed->data);
    else
        error_format(error, ERROR_NOT_FOUND, "there is no such route; /openapi.yaml lists them");
    return NULL;
}
