/* One kept-alive connection to an oracle, for one thread at a time. Requests are retried. */
#pragma once

#include "client/http/endpoint.h"

#include <jansson.h>
#include <stdio.h>

/* What a request that takes long is waiting for, in words for a person. */
struct wait_notice {
    char text[160]; /* empty once the wait is over */
};

struct wait_listener {
    void (*hear)(void *context, const struct wait_notice *notice); /* may be NULL */
    void *context;
};

struct http;

/* The endpoint must outlive it. Gives NULL on error. */
struct http *http_new(const struct endpoint *endpoint, struct error *error);
void http_free(struct http *http);
const struct endpoint *http_endpoint(const struct http *http);
void http_listen(struct http *http, struct wait_listener listener);

/* A POST if it has a body or a file, else a GET or a DELETE. */
struct call {
    const char *path;
    const char *body;
    FILE *file;      /* a regular file, sent whole without being held in memory */
    bool with_token; /* never for a player's routes */
    bool slow;       /* the oracle may take long, and can be asked if it is still at it */
    bool deletes;
};

/* The answer's body, the caller's to write over until the next call; NULL on error. */
struct buffer *http_call(struct http *http, const struct call *call, struct error *error);
/* The answer as a new JSON object, which is empty where there is no body; NULL on error. */
json_t *http_json(struct http *http, const struct call *call, struct error *error);
/* The same, with this document as the body. It takes over the reference. */
json_t *http_post(struct http *http, struct call call, json_t *body, struct error *error);
