/* A run at the oracle: the routes that its ticket opens, and what both HTTP transports share. */
#pragma once

#include "client/http/http.h"
#include "common/game/transport.h"

struct remote_run {
    struct http *http;
    const char *ticket;
    bool knows_gain_test; /* an oracle of the first release knows no gain test */
    json_t *report;       /* once the run is finished */
    double next_alive;    /* when to tell the oracle again that we are there; 0 before the first */
};

/* "/v1/play/TICKET" and the rest: remote_run_path(run, "/next").text. */
struct remote_run_path {
    char text[160];
};
struct remote_run_path remote_run_path(const struct remote_run *run, const char *rest);

/* These take over `body`, and add to it what they are given. */
bool remote_run_advice(struct remote_run *run, json_t *body, size_t offset, size_t count,
                       char *bits, struct error *error);
bool remote_run_finish(struct remote_run *run, json_t *body, const struct last_move *move,
                       struct error *error);

/* Keeps the oracle from taking a slow decoder for a lost player. It sends one request a second. */
void remote_run_keep_alive(struct remote_run *run);

/* Tells the oracle why the run cannot go on, if it can be told. */
void remote_run_abort(struct remote_run *run, const struct error *cause);
