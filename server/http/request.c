#include "server/http/request.h"

#include "common/base/budget.h"
#include "common/base/clock.h"
#include "common/wire/wire.h"
#include "common/wire/wire_bytes.h"
#include "server/http/connections.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_PAGE = 100,
    LARGEST_PAGE = 1000,
};

static const double half_close_seconds = 1;
static const double longest_lack_seconds = 15;

static bool is_listed(const char *name, const char *list)
{
    for (size_t length; *list; list += length + (list[length] == ' ')) {
        length = strcspn(list, " ");
        if (strncmp(list, name, length) == 0 && name[length] == '\0')
            return true;
    }
    return false;
}

/* A misspelt "pack" would otherwise decline an item in silence, and for good. */
bool request_parse(struct request *request, const char *fields, struct error *error)
{
    if (!budget_borrow(wire_parsed_bytes(request->body.data, request->body.length), error))
        return false;
    json_error_t fault = {0};
    request->json = request->body.length == 0 ? json_object()
                                              : json_loadb(request->body.data, request->body.length,
                                                           JSON_REJECT_DUPLICATES, &fault);
    if (!request->json)
        return error_set(error, ERROR_INPUT, "the body is not valid JSON: %s%s", fault.text,
                         json_error_code(&fault) == json_error_numeric_overflow
                             ? "; put a large quantity in quotes"
                             : "");
    if (!json_is_object(request->json))
        return error_set(error, ERROR_INPUT, "the body must be a JSON object");
    const char *name;
    const json_t *value;
    json_object_foreach (request->json, name, value)
        if (!is_listed(name, fields))
            return error_set(error, ERROR_INPUT, "unknown field '%s'; this route takes: %s",
                             excerpt(name, strlen(name)).text, fields);
    return true;
}

void request_drop(struct request *request, const char *field)
{
    const json_t *member = json_object_get(request->json, field);
    size_t bytes = json_array_size(member) > 0 ? wire_bytes(member) : 0;
    json_object_del(request->json, field);
    budget_repay_to(budget_borrowed() - bytes);
}

struct query_check {
    const char *names, *unknown;
};

static enum MHD_Result check_parameter(void *argument, enum MHD_ValueKind kind, const char *name,
                                       const char *value)
{
    (void)kind;
    (void)value;
    struct query_check *check = argument;
    if (*name && !(check->names && is_listed(name, check->names)))
        check->unknown = name;
    return check->unknown ? MHD_NO : MHD_YES;
}

bool request_check_query(const struct request *request, const char *names, struct error *error)
{
    struct query_check check = {.names = names};
    MHD_get_connection_values(request->connection, MHD_GET_ARGUMENT_KIND, check_parameter, &check);
    return !check.unknown ||
           error_set(error, ERROR_INPUT, "unknown query parameter '%s'; this route takes%s%s",
                     excerpt(check.unknown, strlen(check.unknown)).text, names ? ": " : " none",
                     names ? names : "");
}

const char *request_key(const struct request *request)
{
    const char *key = connection_header(request->connection, "Idempotency-Key");
    return key && *key ? key : NULL;
}

static bool has_closed(void *context)
{
    const struct request *request = context;
    return connection_peer(request->connection) != PEER_OPEN;
}

/* TCP does not tell a caller that has hung up from one that only stopped sending, and still reads.
 * The latter stops right after its request, so only a later close counts as hanging up. */
static bool has_closed_later(void *context)
{
    struct request *request = context;
    enum peer peer = connection_peer(request->connection);
    request->stayed_open |= peer == PEER_OPEN && clock_now() > request->began + half_close_seconds;
    return peer == PEER_GONE || (peer == PEER_DONE_SENDING && request->stayed_open);
}

struct caller request_caller(struct request *request, struct effort effort)
{
    return (struct caller){effort.time_limit > 0 ? has_closed_later : has_closed, request};
}

json_t *request_lacking(const struct request *request)
{
    return connection_lacking(request->connection,
                              fmin(request->service->limits.worker_seconds, longest_lack_seconds));
}

const char *request_query(const struct request *request, const char *name)
{
    const char *value =
        MHD_lookup_connection_value(request->connection, MHD_GET_ARGUMENT_KIND, name);
    return value && *value ? value : NULL;
}

bool request_query_count(const struct request *request, const char *name, uint64_t *count,
                         struct error *error)
{
    const char *text = request_query(request, name);
    if (!text)
        return true;
    *count = strtoull(text, NULL, 10);
    if (text[strspn(text, "0123456789")] != '\0' || *count > INT64_MAX)
        return error_set(error, ERROR_INPUT, "%s must be a whole number below 2^63, not '%s'", name,
                         excerpt(text, strlen(text)).text);
    return true;
}

bool request_page(const struct request *request, struct page *page, struct error *error)
{
    *page = (struct page){.limit = DEFAULT_PAGE};
    if (!request_query_count(request, "offset", &page->offset, error) ||
        !request_query_count(request, "limit", &page->limit, error))
        return false;
    if (page->limit < 1 || page->limit > LARGEST_PAGE)
        return error_set(error, ERROR_INPUT, "limit must be from 1 to %d", LARGEST_PAGE);
    return true;
}

/* ---- Answers ---- */

bool respond(struct request *request, unsigned status, const char *type,
             struct MHD_Response *response)
{
    request->status = status;
    request->response = response;
    if (type)
        MHD_add_response_header(response, "Content-Type", type);
    return true;
}

bool respond_buffer(struct request *request, unsigned status, const char *type, struct buffer *text)
{
    size_t length = text->length;
    return respond(
        request, status, type,
        MHD_create_response_from_buffer(length, buffer_release(text), MHD_RESPMEM_MUST_FREE));
}

bool respond_json(struct request *request, unsigned status, json_t *document)
{
    if (!document)
        return false;
    struct buffer text = {0};
    wire_append(&text, document);
    buffer_putc(&text, '\n');
    json_decref(document);
    return respond_buffer(request, status, "application/json", &text);
}

bool respond_constant(struct request *request, const char *type, const char *text)
{
    return respond(
        request, MHD_HTTP_OK, type,
        MHD_create_response_from_buffer(strlen(text), (void *)text, MHD_RESPMEM_PERSISTENT));
}

bool respond_nothing(struct request *request)
{
    return respond(request, MHD_HTTP_NO_CONTENT, NULL,
                   MHD_create_response_from_buffer(0, NULL, MHD_RESPMEM_PERSISTENT));
}
