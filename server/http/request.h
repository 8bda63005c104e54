/* One request as a route's handler sees it, and the answers that the handler can give. */
#pragma once

#include "common/base/buffer.h"
#include "server/service/service.h"

#include <microhttpd.h>

struct request {
    struct service *service;
    struct MHD_Connection *connection;
    bool is_head;
    char subject[96]; /* what stood for {…} in the route's path: an id or a ticket */
    struct buffer body;
    json_t *json; /* the body as an object, for a route that lists its fields */
    double began; /* when the whole body had arrived */
    bool stayed_open;

    unsigned status;
    struct MHD_Response *response;
};

/* A handler either responds and is true, or sets the error and is false. */
typedef bool handler(struct request *request, struct error *error);

/* Parses the body. `fields` has the names allowed, with spaces between. */
bool request_parse(struct request *request, const char *fields, struct error *error);
/* The same for the query's parameters; `names` may be NULL. */
bool request_check_query(const struct request *request, const char *names, struct error *error);
/* Frees a list in the parsed body, once it has been read. */
void request_drop(struct request *request, const char *field);
/* Its Idempotency-Key, or NULL. */
const char *request_key(const struct request *request);
/* Tells a solve with this effort whether its caller still waits. A solve without a time limit could
 * go on for ever, so there a caller counts as gone as soon as it closes its sending half. */
struct caller request_caller(struct request *request, struct effort effort);
/* The schemes that the worker who sent it has turned out to lack, as connection_lacking has them.
 */
json_t *request_lacking(const struct request *request);
/* NULL where it is absent or empty. */
const char *request_query(const struct request *request, const char *name);
/* Leaves the count as it was where the parameter is absent. */
bool request_query_count(const struct request *request, const char *name, uint64_t *count,
                         struct error *error);
/* ?offset=&limit= */
bool request_page(const struct request *request, struct page *page, struct error *error);

/* The answers. So that a handler can end with one, all are true, except respond_json of NULL. They
 * take over the response, the buffer's contents or the reference. */
bool respond(struct request *request, unsigned status, const char *type,
             struct MHD_Response *response);
bool respond_buffer(struct request *request, unsigned status, const char *type,
                    struct buffer *text);
bool respond_json(struct request *request, unsigned status, json_t *document);
bool respond_constant(struct request *request, const char *type, const char *text);
bool respond_nothing(struct request *request);
