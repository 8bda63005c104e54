/* The requests that need the oracle's token: uploading instances and ordering runs. Nothing that
 * the client learns here reaches a decoder. A json_t result is a new reference, NULL on error. */
#pragma once

#include "client/http/http.h"
#include "common/game/algorithm.h"

/* Whether an oracle answers at the endpoint. It gives up sooner than the requests below would. */
bool operator_greet(struct http *http, struct error *error);

/* An object that maps the name of each of the oracle's plug-in schemes to its build. */
json_t *operator_builds(struct http *http, struct error *error);

/* The file at `path`, or a copy of standard input for "-", in a form that can be sent twice. */
FILE *upload_open(const char *path, struct error *error);
/* The file's name, and the values of --format, --capacity and --pick. Any may be NULL. */
struct upload_options {
    const char *name, *format, *capacity, *pick;
};
/* Sends the file as it is, and gives {id, items, capacity, simple, oversized}. */
json_t *operator_upload(struct http *http, FILE *file, const struct upload_options *options,
                        struct error *error);
/* Deletes the instance, and ignores a refusal. */
void operator_delete(struct http *http, const char *instance);

/* An order: the body of a request for a run, but for its instance. The caller may add to it. */
json_t *operator_order_new(const struct algorithm *algorithm, uint64_t seed, const char *mode);
/* Orders a run for us to play, and gives {id, ticket}. It takes over the order. */
json_t *operator_open_run(struct http *http, const char *instance, json_t *order,
                          struct error *error);
