#include "client/http/http.h"

#include "client/http/retry.h"
#include "common/base/clock.h"
#include "common/base/digest.h"
#include "common/base/memory.h"
#include "common/wire/wire.h"

#include <string.h>
#include <sys/stat.h>

struct http {
    const struct endpoint *endpoint;
    CURL *handle;
    bool contacted;
    struct wait_listener listener;
    struct buffer answer;
    char fault[CURL_ERROR_SIZE];
};

struct http *http_new(const struct endpoint *endpoint, struct error *error)
{
    struct http *http = memory_new(1, sizeof *http);
    http->endpoint = endpoint;
    http->handle = endpoint_handle_new(endpoint, &http->answer, http->fault, error);
    if (http->handle)
        return http;
    http_free(http);
    return NULL;
}

void http_free(struct http *http)
{
    if (!http)
        return;
    curl_easy_cleanup(http->handle);
    buffer_clear(&http->answer);
    free(http);
}

const struct endpoint *http_endpoint(const struct http *http)
{
    return http->endpoint;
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
    struct http *other = http_new(call->http->endpoint, &(struct error){0});
    if (!other)
        return false;
    SCOPED(buffer_clear) struct buffer path = {0};
    struct curl_slist *headers = endpoint_add_token(other->endpoint, NULL);
    curl_easy_setopt(other->handle, CURLOPT_HTTPHEADER, headers);
    buffer_printf(&path, "/v1/requests/%s", call->key);
    endpoint_set_url(other->endpoint, other->handle, path.data);
    struct result result = {.code = curl_easy_perform(other->handle)};
    result_read_head(&result, other->handle);
    http_free(other);
    curl_slist_free_all(headers);
    return result_is_success(&result) || result.retry_after > 0;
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
    CURL *handle = call->http->handle;
    call->started = clock_now();
    call->next_question = call->started + call->patience;
    call->next_notice = call->started + notice_seconds;
    curl_easy_setopt(handle, CURLOPT_LOW_SPEED_TIME, 0L);
    curl_easy_setopt(handle, CURLOPT_XFERINFOFUNCTION, on_progress);
    curl_easy_setopt(handle, CURLOPT_XFERINFODATA, call);
    curl_easy_setopt(handle, CURLOPT_NOPROGRESS, 0L);
    CURLcode code = curl_easy_perform(handle);
    curl_easy_setopt(handle, CURLOPT_NOPROGRESS, 1L);
    curl_easy_setopt(handle, CURLOPT_LOW_SPEED_TIME, call->http->endpoint->timeout);
    if (code != CURLE_ABORTED_BY_CALLBACK)
        return code;
    snprintf(call->http->fault, CURL_ERROR_SIZE, "no answer came for %.0f s", call->patience);
    return CURLE_OPERATION_TIMEDOUT;
}

/* ---- Calls ---- */

static struct curl_slist *headers_new(const struct http *http, const struct call *call,
                                      const struct secret *key)
{
    struct curl_slist *headers = call->with_token ? endpoint_add_token(http->endpoint, NULL) : NULL;
    if (call->body || call->file)
        headers = curl_slist_append(headers, call->file ? "Content-Type: application/octet-stream"
                                                        : "Content-Type: application/json");
    if (!call->slow)
        return headers;
    char line[sizeof "Idempotency-Key: " + sizeof key->text];
    snprintf(line, sizeof line, "Idempotency-Key: %s", key->text);
    return curl_slist_append(headers, line);
}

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

static struct result send_once(struct http *http, const struct call *call, const struct secret *key,
                               unsigned timeouts)
{
    struct result result = {.fault = http->fault, .answer = &http->answer};
    struct slow_call slow = {
        .http = http,
        .key = key->text,
        .is_upload = call->file != NULL,
        .patience = (double)(http->endpoint->timeout << timeouts),
    };
    buffer_set_length(&http->answer, 0);
    set_body(http->handle, call);
    result.code = call->slow ? perform_slow_call(&slow) : curl_easy_perform(http->handle);
    result_read_head(&result, http->handle);
    if (result.code == CURLE_OK && result.retry_after > 0) {
        struct error refusal;
        result_explain(&result, http->endpoint, &refusal);
        notify(http, "waiting: %s", refusal.message);
    }
    return result;
}

struct buffer *http_call(struct http *http, const struct call *call, struct error *error)
{
    struct secret key = call->slow ? secret_draw() : (struct secret){0};
    struct curl_slist *headers = headers_new(http, call, &key);
    curl_easy_setopt(http->handle, CURLOPT_HTTPHEADER, headers);
    endpoint_set_url(http->endpoint, http->handle, call->path);

    struct retry retry = {.first_contact = !http->contacted, .slow = call->slow};
    struct result result;
    do
        result = send_once(http, call, &key, retry.timeouts);
    while (!result_is_success(&result) && retry_after(&retry, &result));
    http->contacted |= result.code == CURLE_OK;
    if (call->slow || retry.deferred_since > 0)
        notify(http, "%s", "");

    curl_easy_setopt(http->handle, CURLOPT_HTTPHEADER, NULL);
    curl_slist_free_all(headers);
    return result_is_success(&result) || result_explain(&result, http->endpoint, error)
               ? &http->answer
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
                 http->endpoint->url, excerpt(answer->data, answer->length).text);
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
