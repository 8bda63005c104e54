/* A run at the oracle, as a transport over the routes that its ticket opens.
 *
 * In lockstep mode there is one request for each item looked at, with the decision on the one
 * before. In stream mode the items flow in on a second connection, and the decisions go out at the
 * end, so only this transport keeps the decoder from looking ahead. */
#pragma once

#include "client/http/download.h"
#include "client/http/http.h"
#include "common/game/transport.h"

struct remote_path {
    char text[160];
};

struct remote_run {
    struct transport transport;
    struct http *http;
    const char *ticket;
    json_t *briefing;
    json_t *report;    /* once the run is finished */
    double next_alive; /* when to tell the oracle again that we are there; 0 before the first */

    /* In lockstep mode. */
    uint64_t steps;
    struct remote_path next_path;
    struct buffer body;

    /* In stream mode. */
    struct download *download;
    size_t shown;
    size_t gone_by;            /* items, shown or not; more than `shown` only after the end */
    struct decision decisions; /* of the game so far */
};

/* Fetches the briefing, and takes the mode that it names. Clear the run whatever the result. */
bool remote_run_init(struct remote_run *run, struct http *http, const char *ticket,
                     struct error *error);
void remote_run_clear(struct remote_run *run);

/* Tells the oracle why the run cannot go on, if it can be told. */
void remote_run_abort(struct remote_run *run, const struct error *cause);
