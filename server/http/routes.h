/* The table of routes, and their handlers. docs/openapi.yaml describes the same. */
#pragma once

#include "server/http/access.h"
#include "server/http/request.h"
#include "server/service/steps.h"

struct route {
    const char *method;
    const char *path; /* with at most one {…}, for a whole segment */
    enum audience audience;
    handler *handle;
    const char *fields; /* of its JSON body; NULL if that is not to be parsed */
    const char *query;  /* its parameters; NULL for none */
};

/* Fills in the request's subject. On ERROR_WRONG_METHOD, `allowed` lists the right ones. */
const struct route *route_find(struct request *request, const char *method, const char *path,
                               struct buffer *allowed, struct error *error);

/* Declares the open run of the request's ticket, which is locked until the block is left. It is
 * NULL on error. */
#define TICKET_RUN(run, request, error) \
    SCOPED(leave_run) struct run *(run) = steps_enter((request)->service, (request)->subject, error)

static inline void leave_run(struct run **run)
{
    if (*run)
        steps_leave(*run);
}

/* upload.c */
handler post_instance;
/* instance_routes.c */
handler list_instances, get_instance, delete_instance, get_solution, post_solution;
/* run_routes.c */
handler post_run, list_runs, get_run, delete_run, post_claim;
/* play_routes.c */
handler get_briefing, post_next, post_preview, post_advice, post_finish, post_alive, post_abort;
/* item_stream.c */
handler get_items, get_instance_items;
/* status_routes.c */
handler get_schemes, get_health, get_request, get_metrics, get_openapi;
/* server/web/: page.c, replay.c, decoding.c and comparison.c */
handler get_page, get_asset, get_replay, get_decoding, post_decoding, post_comparison;
