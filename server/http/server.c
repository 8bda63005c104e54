#include "server/http/server.h"

#include "common/base/budget.h"
#include "common/base/clock.h"
#include "common/base/least.h"
#include "common/base/memory.h"
#include "common/wire/http_status.h"
#include "common/wire/log.h"
#include "common/wire/wire.h"
#include "server/http/connections.h"
#include "server/http/routes.h"

#include <errno.h>
#include <string.h>
#include <sys/resource.h>

enum {
    /* For every body but an upload. The longest tape fits, as do numbers of any length allowed. */
    MESSAGE_MAX_BYTES = 16 << 20,
    /* Anyone may send this much. If it is refused, it is read all the same, and the connection
     * stays open. */
    SMALL_BODY_BYTES = 64 << 10,
    /* A connection that sends less at a time counts as quiet, and may be closed for a newcomer. */
    PROGRESS_BYTES = 1024,
    /* A body holds memory while it arrives, so this much of it must come within each time-out. */
    STRIDE_BYTES = 256 << 10,
};

enum {
    /* For connections that are being closed or turned away. */
    SPARE_CONNECTIONS = 256,
    /* For the store, the log and the like. */
    SPARE_DESCRIPTORS = 64,
    /* A thread's stack, of which GMP may take half; and how much of it is usually touched. */
    STACK_BYTES = 1 << 20,
    USUAL_STACK_BYTES = 128 << 10,
    /* libmicrohttpd's buffers, and what a request may borrow even from a spent budget. */
    HEAP_BYTES = (32 << 10) + BUDGET_FREE_LOAN,
};

struct server {
    struct service *service;
    struct server_options options;
    struct connections connections;
    struct MHD_Daemon *daemon;
};

/* A request and its answer, across the calls that libmicrohttpd makes for it. */
struct exchange {
    const struct server_options *options;
    struct request request;
    const struct route *route;
    struct buffer allowed_methods;
    size_t body_limit;
    double stride_due;
    bool refused;
    struct error error;
};

static uint64_t announced_length(const struct exchange *exchange)
{
    const char *text = connection_header(exchange->request.connection, "Content-Length");
    return text ? strtoull(text, NULL, 10) : 0;
}

/* ---- Admission ---- */

static bool has_small_body(const struct exchange *exchange)
{
    return !connection_header(exchange->request.connection, "Transfer-Encoding") &&
           announced_length(exchange) <= SMALL_BODY_BYTES;
}

/* Lets the body grow to this length. */
static bool make_room(struct exchange *exchange, uint64_t length)
{
    struct buffer *body = &exchange->request.body;
    if (length > exchange->body_limit)
        return error_set(&exchange->error, ERROR_TOO_LARGE,
                         "the body is larger than this route's limit of %zu bytes%s",
                         exchange->body_limit,
                         exchange->route->handle == post_instance ? " (--max-upload-mib)" : "");
    if (!budget_borrow(memory_grown(body->allocated, length + 1, 1) - body->allocated,
                       &exchange->error))
        return false;
    buffer_reserve(body, length - body->length);
    buffer_set_length(body, body->length);
    return true;
}

/* Gives the limit on the body. Only the operator and the player of a run may send a large one. */
static size_t admit_body(const struct exchange *exchange)
{
    const struct route *route = exchange->route;
    if (route->handle == post_instance)
        return exchange->options->upload_bytes;
    if (route->audience == FOR_OPERATOR)
        return MESSAGE_MAX_BYTES;
    bool plays = strstr(route->path, "{ticket}") &&
                 steps_admit(exchange->request.service, exchange->request.subject);
    return plays ? MESSAGE_MAX_BYTES : SMALL_BODY_BYTES;
}

static bool admit(struct exchange *exchange, const char *method, const char *path)
{
    struct request *request = &exchange->request;
    struct error *error = &exchange->error;
    if (!connection_admitted(request->connection))
        return error_set(error, ERROR_UNAVAILABLE,
                         "all connections are busy, as many as %s allows; try again",
                         exchange->options->connections_limited_by);
    exchange->route = route_find(request, method, path, &exchange->allowed_methods, error);
    if (!exchange->route || !access_check(&exchange->options->tokens, exchange->route->audience,
                                          request->connection, error))
        return false;
    /* Other sites add parameters to links, so the page ignores those that it does not know. */
    if (exchange->route->handle != get_page &&
        !request_check_query(request, exchange->route->query, error))
        return false;
    exchange->body_limit = admit_body(exchange);
    if (exchange->route->audience == FOR_OPERATOR)
        connection_set_key(request->connection, request_key(request));
    bool ok = make_room(exchange, announced_length(exchange));
    exchange->stride_due = clock_now() + exchange->options->connection_seconds;
    return ok;
}

/* ---- Refusals ---- */

static const char *route_name(const struct exchange *exchange)
{
    return exchange->route ? exchange->route->path : "(none)";
}

static struct buffer problem_text(const struct error *error)
{
    unsigned status = http_status_of(error->kind);
    json_auto_t *problem =
        json_pack("{s:s, s:s, s:i, s:s, s:o}", "type", "about:blank", "title",
                  MHD_get_reason_phrase_for(status), "status", (int)status, "code",
                  error_code_of(error->kind), "detail", wire_text(error->message));
    struct buffer text = {0};
    wire_append(&text, problem);
    buffer_putc(&text, '\n');
    return text;
}

/* Gives the body, which lasts as long as the response. */
static const char *respond_problem(struct exchange *exchange)
{
    struct request *request = &exchange->request;
    enum error_kind kind = exchange->error.kind;
    unsigned status = http_status_of(kind);
    struct buffer text = problem_text(&exchange->error);
    const char *body = text.data;
    respond_buffer(request, status, "application/problem+json", &text);
    if (kind == ERROR_UNAUTHORIZED)
        MHD_add_response_header(request->response, "WWW-Authenticate", "Bearer");
    if (kind == ERROR_WRONG_METHOD)
        MHD_add_response_header(request->response, "Allow", exchange->allowed_methods.data);
    if (kind == ERROR_TOO_MANY || kind == ERROR_UNAVAILABLE)
        MHD_add_response_header(request->response, "Retry-After", "1");
    if (!connection_admitted(request->connection))
        MHD_add_response_header(request->response, "Connection", "close");

    /* Most 4xx messages stay out of the log, as they may quote a ticket or a token that the caller
     * sent. Those for a limit name only the limit. */
    json_t *fields = json_pack("{s:s, s:i}", "route", route_name(exchange), "status", (int)status);
    if (status >= MHD_HTTP_INTERNAL_SERVER_ERROR || kind == ERROR_TOO_LARGE ||
        kind == ERROR_TOO_MANY)
        json_object_set_new(fields, "detail", wire_text(exchange->error.message));
    log_event(request->service->log, "refused", fields);
    return body;
}

static enum MHD_Result append_header(void *text, enum MHD_ValueKind kind, const char *name,
                                     const char *value)
{
    (void)kind;
    if (strcasecmp(name, "Connection") != 0)
        buffer_printf(text, "%s: %s\r\n", name, value);
    return MHD_YES;
}

static void release_memory(struct exchange *exchange)
{
    buffer_clear(&exchange->request.body);
    budget_end_request();
}

/* For a request whose body may be long in coming, or endless. */
static enum MHD_Result refuse_and_hang_up(struct exchange *exchange)
{
    struct request *request = &exchange->request;
    release_memory(exchange);
    const char *body = respond_problem(exchange);
    metrics_request(&request->service->metrics, route_name(exchange), request->status, 0);

    SCOPED(buffer_clear) struct buffer text = {0};
    buffer_printf(&text, "HTTP/1.1 %u %s\r\n", request->status,
                  MHD_get_reason_phrase_for(request->status));
    MHD_get_response_headers(request->response, append_header, &text);
    buffer_printf(&text, "Connection: close\r\nContent-Length: %zu\r\n\r\n%s", strlen(body),
                  request->is_head ? "" : body);
    connection_set_key(request->connection, NULL);
    connection_send_last(request->connection, &text);
    MHD_destroy_response(request->response);
    return MHD_NO;
}

/* ---- The body and the answer ---- */

static bool check_pace(struct exchange *exchange, size_t size)
{
    size_t length = exchange->request.body.length;
    if ((length + size) / STRIDE_BYTES > length / STRIDE_BYTES)
        exchange->stride_due = clock_now() + exchange->options->connection_seconds;
    return clock_now() <= exchange->stride_due || has_small_body(exchange) ||
           error_set(
               &exchange->error, ERROR_INPUT,
               "the body comes too slowly: %d KiB must come in every %u s (--connection-timeout)",
               STRIDE_BYTES >> 10, exchange->options->connection_seconds);
}

static enum MHD_Result receive(struct exchange *exchange, const char *data, size_t size)
{
    struct buffer *body = &exchange->request.body;
    if (exchange->refused)
        return MHD_YES;
    if (!check_pace(exchange, size) || !make_room(exchange, body->length + size))
        return refuse_and_hang_up(exchange);
    buffer_append(body, data, size);
    if (size >= PROGRESS_BYTES)
        connection_alive(exchange->request.connection);
    return MHD_YES;
}

static bool handle(struct exchange *exchange)
{
    const struct route *route = exchange->route;
    if (!route || exchange->refused)
        return false;
    return (!route->fields || request_parse(&exchange->request, route->fields, &exchange->error)) &&
           route->handle(&exchange->request, &exchange->error);
}

static enum MHD_Result answer(struct exchange *exchange)
{
    struct request *request = &exchange->request;
    request->began = clock_now();
    connection_at_work(request->connection);
    if (!handle(exchange))
        respond_problem(exchange);
    connection_alive(request->connection);
    metrics_request(&request->service->metrics, route_name(exchange), request->status,
                    clock_now() - request->began);

    enum MHD_Result queued =
        MHD_queue_response(request->connection, request->status, request->response);
    MHD_destroy_response(request->response);
    return queued;
}

static enum MHD_Result on_request(void *server, struct MHD_Connection *connection, const char *path,
                                  const char *method, const char *version, const char *data,
                                  size_t *data_size, void **state)
{
    (void)version;
    struct exchange *exchange = *state;
    if (!exchange) {
        *state = exchange = memory_new(1, sizeof *exchange);
        exchange->options = &((struct server *)server)->options;
        exchange->request.service = ((struct server *)server)->service;
        exchange->request.connection = connection;
        exchange->request.is_head = strcmp(method, "HEAD") == 0;
        exchange->refused = !admit(exchange, method, path);
        return exchange->refused && !has_small_body(exchange) ? refuse_and_hang_up(exchange)
                                                              : MHD_YES;
    }
    if (*data_size == 0)
        return answer(exchange);
    size_t size = *data_size;
    *data_size = 0;
    return receive(exchange, data, size);
}

static void on_completed(void *server, struct MHD_Connection *connection, void **state,
                         enum MHD_RequestTerminationCode code)
{
    (void)server;
    (void)code;
    struct exchange *exchange = *state;
    if (!exchange)
        return;
    connection_set_key(connection, NULL);
    json_decref(exchange->request.json);
    release_memory(exchange);
    buffer_clear(&exchange->allowed_methods);
    free(exchange);
    *state = NULL;
}

/* ---- The daemon ---- */

/* Raises the limit on open files, and gives how many of the connections wanted it then allows. */
static size_t affordable_connections(size_t wanted)
{
    const rlim_t spare = SPARE_CONNECTIONS + SPARE_DESCRIPTORS;
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur >= wanted + spare)
        return wanted;
    limit.rlim_cur = least(wanted + spare, limit.rlim_max);
    setrlimit(RLIMIT_NOFILE, &limit);
    size_t granted = limit.rlim_cur > 2 * spare ? limit.rlim_cur - spare : limit.rlim_cur / 2;
    return least(granted, wanted);
}

size_t server_fit(struct server_options *options, size_t bytes, bool addresses_are_limited)
{
    size_t each = HEAP_BYTES + (size_t)(addresses_are_limited ? STACK_BYTES : USUAL_STACK_BYTES);
    size_t wanted = affordable_connections(options->connections);
    options->threads = least(wanted + SPARE_CONNECTIONS, bytes / each);
    size_t room = options->threads - least(SPARE_CONNECTIONS, options->threads / 4);
    options->connections_limited_by =
        wanted < options->connections ? "ulimit -n" : "--max-connections";
    if (room < wanted)
        options->connections_limited_by = "the budget (--max-memory-mib)";
    options->connections = least(wanted, room);
    return options->threads * each;
}

struct server *server_start(struct service *service, int socket,
                            const struct server_options *options, struct error *error)
{
    struct server *server = memory_new(1, sizeof *server);
    *server = (struct server){.service = service,
                              .options = *options,
                              .connections = {PTHREAD_MUTEX_INITIALIZER, options->connections,
                                              .free_threads = options->threads}};
    /* clang-format off */
    server->daemon = MHD_start_daemon(
        MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_THREAD_PER_CONNECTION | MHD_USE_ITC, 0, NULL, NULL,
        on_request, server,
        MHD_OPTION_LISTEN_SOCKET, socket,
        MHD_OPTION_CONNECTION_LIMIT, (unsigned)options->threads,
        MHD_OPTION_THREAD_STACK_SIZE, (size_t)STACK_BYTES,
        MHD_OPTION_CONNECTION_TIMEOUT, options->connection_seconds,
        MHD_OPTION_NOTIFY_COMPLETED, on_completed, server,
        MHD_OPTION_NOTIFY_CONNECTION, connections_notice, &server->connections,
        MHD_OPTION_END);
    /* clang-format on */
    if (server->daemon)
        return server;
    error_format(error, ERROR_FAILED, "cannot start the HTTP daemon: %s", strerror(errno));
    server_stop(server);
    return NULL;
}

void server_stop(struct server *server)
{
    if (server->daemon)
        MHD_stop_daemon(server->daemon);
    free(server);
}
