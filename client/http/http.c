#include "client/http/http.h"

#include "client/http/retry.h"
#include "common/base/clock.h"
#include "common/base/digest.h"
#include "common/base/memory.h"
#include "common/wire/wire.h"

#include <string.h>
#include <sys/stat.h>

struct http {
    struct connection connection;
    bool contacted;
    struct wait_listener listener;
};

struct http *http_new(const struct endpoint *endpoint, struct error *error)
{
    struct http *http = memory_new(1, sizeof *http);
    if (connection_init(&http->connection, endpoint, error))
        return http;
    http_free(http);
    return NULL;
}

void http_free(struct http *http)
{
    if (http)
        connection_clear(&http->connection);
    free(http);
}

const struct endpoint *http_endpoint(const struct http *http)
{
    return http->connection.endpoint;
}

void http_listen(struct http *http, struct wait_listener listener)
{
    http->listener = listener;
}

PRINTF_LIKE(2, 3)
static void notify(const struct http *http, const char *format, ...)
{
    struct wait_notice notice;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(notice.text, sizeof notice.text, format, arguments);
    va_end(arguments);
    if (http->listener.hear)
        http->listener.hear(http->listener.context, &notice);
}

static struct curl_slist *headers_new(const struct endpoint *endpoint, const struct call *call,
                                      const char *key)
{
    struct curl_slist *headers = NULL;
    if (call->with_token && endpoint->token) {
        SCOPED_MEMORY char *line = text_new("Authorization: Bearer %s", endpoint->token);
        headers = curl_slist_append(headers, line);
    }
    if (call->body || call->file)
        headers = curl_slist_append(headers, call->file ? "Content-Type: application/octet-stream"
                                                        : "Content-Type: application/json");
    if (!call->slow)
        return headers;
    SCOPED_MEMORY char *line = text_new("Idempotency-Key: %s", key);
    return curl_slist_append(headers, line);
}

/* ---- Slow calls ---- */

/* A request that the oracle may take long over. A silence alone is no reason to send it again: the
 * oracle is asked, over another connection, whether it is still at work on it. */
struct slow_call {
    struct http *http;
    const char *key; /* its Idempotency-Key */
    bool is_upload;
    double patience; /* in seconds of silence, before each question */
    double started, next_question, next_notice;
    curl_off_t bytes_moved;
    bool doubted; /* the oracle did not know of it at the last question */
};

static const double notice_seconds = 0.5;
/* Before the oracle is asked again, since its answer may already have been on its way. */
static const double doubt_seconds = 0.5;

/* An oracle that is too busy to tell counts as still at work. */
static bool is_under_way(const struct slow_call *call)
{
    SCOPED(connection_clear) struct connection other;
    if (!connection_init(&other, http_endpoint(call->http), &(struct error){0}))
        return false;
    SCOPED_MEMORY char *path = text_new("/v1/requests/%s", call->key);
    struct curl_slist *headers =
        headers_new(other.endpoint, &(struct call){.with_token = true}, NULL);
    curl_easy_setopt(other.handle, CURLOPT_HTTPHEADER, headers);
    connection_set_path(&other, path);
    connection_note_result(&other, curl_easy_perform(other.handle));
    curl_slist_free_all(headers);
    return connection_succeeded(&other) || other.retry_after > 0;
}

static void notify_progress(const struct slow_call *call, curl_off_t sent, curl_off_t total)
{
    double seconds = clock_now() - call->started;
    if (call->is_upload && sent < total)
        notify(call->http, "uploading: %.0f of %.0f MB", (double)sent / 1e6, (double)total / 1e6);
    else
        notify(call->http, "the oracle is %s: %.0f s",
               call->is_upload ? "reading the file" : "preparing the run", seconds);
}

/* libcurl calls it at least once a second. Anything but 0 ends the request. */
static int on_progress(void *context, curl_off_t expected, curl_off_t received, curl_off_t total,
                       curl_off_t sent)
{
    (void)expected;
    struct slow_call *call = context;
    double now = clock_now();
    if (now >= call->next_notice) {
        notify_progress(call, sent, total);
        call->next_notice = now + notice_seconds;
    }
    bool moved = sent + received != call->bytes_moved;
    if (!moved && now < call->next_question)
        return 0;
    bool alive = moved || is_under_way(call);
    if (!alive && call->doubted)
        return 1;
    call->bytes_moved = sent + received;
    call->doubted = !alive;
    call->next_question = clock_now() + (alive ? call->patience : doubt_seconds);
    return 0;
}

/* In place of curl_easy_perform. */
static CURLcode perform_slow_call(struct slow_call *call)
{
    CURL *handle = call->http->connection.handle;
    call->started = clock_now();
    call->next_question = call->started + call->patience;
    call->next_notice = call->started + notice_seconds;
    curl_easy_setopt(handle, CURLOPT_LOW_SPEED_TIME, 0L);
    curl_easy_setopt(handle, CURLOPT_XFERINFOFUNCTION, on_progress);
    curl_easy_setopt(handle, CURLOPT_XFERINFODATA, call);
    curl_easy_setopt(handle, CURLOPT_NOPROGRESS, 0L);
    CURLcode code = curl_easy_perform(handle);
    curl_easy_setopt(handle, CURLOPT_NOPROGRESS, 1L);
    curl_easy_setopt(handle, CURLOPT_LOW_SPEED_TIME, http_endpoint(call->http)->timeout);
    if (code != CURLE_ABORTED_BY_CALLBACK)
        return code;
    snprintf(call->http->connection.fault, CURL_ERROR_SIZE, "no answer came for %.0f s",
             call->patience);
    return CURLE_OPERATION_TIMEDOUT;
}

/* ---- Calls ---- */

static int seek_file(void *file, curl_off_t offset, int origin)
{
    return fseeko(file, offset, origin) == 0 ? CURL_SEEKFUNC_OK : CURL_SEEKFUNC_FAIL;
}

static void set_body(CURL *handle, const struct call *call)
{
    curl_easy_setopt(handle, CURLOPT_CUSTOMREQUEST, call->deletes ? "DELETE" : NULL);
    if (!call->body && !call->file) {
        curl_easy_setopt(handle, CURLOPT_HTTPGET, 1L);
        return;
    }
    curl_off_t length = call->body ? (curl_off_t)strlen(call->body) : -1;
    struct stat file;
    if (call->file && fstat(fileno(call->file), &file) == 0) {
        length = file.st_size;
        rewind(call->file);
        curl_easy_setopt(handle, CURLOPT_READDATA, call->file);
        curl_easy_setopt(handle, CURLOPT_SEEKFUNCTION, seek_file);
        curl_easy_setopt(handle, CURLOPT_SEEKDATA, call->file);
    }
    /* If POSTFIELDS is NULL, libcurl reads the body from READDATA. */
    curl_easy_setopt(handle, CURLOPT_POSTFIELDS, call->body);
    curl_easy_setopt(handle, CURLOPT_POSTFIELDSIZE_LARGE, length);
}

static void send_once(struct http *http, const struct call *call, const char *key,
                      unsigned timeouts)
{
    struct connection *connection = &http->connection;
    struct slow_call slow = {
        .http = http,
        .key = key,
        .is_upload = call->file != NULL,
        .patience = (double)(connection->endpoint->timeout << timeouts),
    };
    buffer_set_length(&connection->answer, 0);
    set_body(connection->handle, call);
    connection_note_result(connection, call->slow ? perform_slow_call(&slow)
                                                  : curl_easy_perform(connection->handle));
    if (connection->code == CURLE_OK && connection->retry_after > 0) {
        struct error refusal;
        connection_explain(connection, &refusal);
        notify(http, "waiting: %s", refusal.message);
    }
}

struct buffer *http_call(struct http *http, const struct call *call, struct error *error)
{
    struct connection *connection = &http->connection;
    struct secret key = call->slow ? secret_draw() : (struct secret){0};
    struct curl_slist *headers = headers_new(connection->endpoint, call, key.text);
    curl_easy_setopt(connection->handle, CURLOPT_HTTPHEADER, headers);
    connection_set_path(connection, call->path);

    struct retry retry = {.first_contact = !http->contacted, .slow = call->slow};
    do
        send_once(http, call, key.text, retry.timeouts);
    while (!connection_succeeded(connection) && retry_after(&retry, connection));
    http->contacted |= connection->code == CURLE_OK;
    if (call->slow || retry.deferred_since > 0)
        notify(http, "%s", "");

    curl_easy_setopt(connection->handle, CURLOPT_HTTPHEADER, NULL);
    curl_slist_free_all(headers);
    return connection_succeeded(connection) || connection_explain(connection, error)
               ? &connection->answer
               : NULL;
}

json_t *http_json(struct http *http, const struct call *call, struct error *error)
{
    const struct buffer *answer = http_call(http, call, error);
    if (!answer)
        return NULL;
    json_t *document =
        answer->length ? json_loadb(answer->data, answer->length, 0, NULL) : json_object();
    if (json_is_object(document))
        return document;
    json_decref(document);
    error_format(error, ERROR_FAILED, "%s answers '%s', and not as an oracle would",
                 http_endpoint(http)->url, excerpt(answer->data, answer->length).text);
    return NULL;
}

json_t *http_post(struct http *http, struct call call, json_t *body, struct error *error)
{
    SCOPED(buffer_clear) struct buffer text = {0};
    wire_append(&text, body);
    json_decref(body);
    call.body = buffer_text(&text);
    return http_json(http, &call, error);
}
