#include "client/http/endpoint.h"

#include "common/wire/host.h"
#include "common/wire/http_status.h"
#include "common/wire/wire.h"

#include <string.h>

static size_t collect(char *bytes, size_t size, size_t count, void *answer)
{
    buffer_append(answer, bytes, size * count);
    return size * count;
}

static bool inspect_url(const char *text, bool *loopback, struct error *error)
{
    CURLU *url = curl_url();
    char *scheme = NULL, *host = NULL;
    struct authority authority;
    bool ok = curl_url_set(url, CURLUPART_URL, text, CURLU_GUESS_SCHEME) == CURLUE_OK &&
              curl_url_get(url, CURLUPART_SCHEME, &scheme, 0) == CURLUE_OK &&
              curl_url_get(url, CURLUPART_HOST, &host, 0) == CURLUE_OK &&
              (strcmp(scheme, "http") == 0 || strcmp(scheme, "https") == 0);
    *loopback = ok && authority_parse(&authority, host) && host_is_loopback(authority.host);
    curl_free(scheme);
    curl_free(host);
    curl_url_cleanup(url);
    return ok || error_set(error, ERROR_INPUT,
                           "'%s' is not an oracle's URL, such as http://127.0.0.1:8470", text);
}

CURL *endpoint_handle_new(const struct endpoint *endpoint, struct buffer *answer, char *fault,
                          struct error *error)
{
    bool loopback;
    if (!inspect_url(endpoint->url, &loopback, error))
        return NULL;
    CURL *handle = curl_easy_init();
    if (!handle) {
        error_format(error, ERROR_FAILED, "libcurl cannot start");
        return NULL;
    }
    curl_easy_setopt(handle, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(handle, CURLOPT_ERRORBUFFER, fault);
    curl_easy_setopt(handle, CURLOPT_WRITEFUNCTION, collect);
    curl_easy_setopt(handle, CURLOPT_WRITEDATA, answer);
    curl_easy_setopt(handle, CURLOPT_CONNECTTIMEOUT, endpoint->timeout);
    curl_easy_setopt(handle, CURLOPT_LOW_SPEED_LIMIT, 1L);
    curl_easy_setopt(handle, CURLOPT_LOW_SPEED_TIME, endpoint->timeout);
    if (endpoint->ca_file)
        curl_easy_setopt(handle, CURLOPT_CAINFO, endpoint->ca_file);
    /* A proxy from $http_proxy would take the address for its own machine's. */
    if (loopback)
        curl_easy_setopt(handle, CURLOPT_PROXY, "");
    return handle;
}

void endpoint_set_url(const struct endpoint *endpoint, CURL *handle, const char *path)
{
    SCOPED(buffer_clear) struct buffer url = {0};
    size_t length = strlen(endpoint->url);
    buffer_append(&url, endpoint->url, length - (endpoint->url[length - 1] == '/'));
    buffer_puts(&url, path);
    curl_easy_setopt(handle, CURLOPT_URL, url.data);
}

struct curl_slist *endpoint_add_token(const struct endpoint *endpoint, struct curl_slist *headers)
{
    if (!endpoint->token)
        return headers;
    SCOPED(buffer_clear) struct buffer line = {0};
    buffer_printf(&line, "Authorization: Bearer %s", endpoint->token);
    headers = curl_slist_append(headers, line.data);
    return headers;
}

void result_read_head(struct result *result, CURL *handle)
{
    curl_easy_getinfo(handle, CURLINFO_RESPONSE_CODE, &result->status);
    curl_easy_getinfo(handle, CURLINFO_RETRY_AFTER, &result->retry_after);
}

bool result_is_success(const struct result *result)
{
    return result->code == CURLE_OK && result->status / 100 == 2;
}

bool result_explain(const struct result *result, const struct endpoint *endpoint,
                    struct error *error)
{
    if (result->code == CURLE_PEER_FAILED_VERIFICATION)
        return error_set(error, ERROR_UNAVAILABLE, "cannot trust the oracle at %s: %s%s",
                         endpoint->url, result->fault,
                         endpoint->ca_file ? "" : "; --ca-file names certificates to trust");
    if (result->code != CURLE_OK)
        return error_set(error, ERROR_UNAVAILABLE, "cannot reach the oracle at %s: %s",
                         endpoint->url,
                         *result->fault ? result->fault : curl_easy_strerror(result->code));
    json_auto_t *problem = json_loads(buffer_text(result->answer), 0, NULL);
    enum error_kind kind = error_kind_of(wire_text_at(problem, "code"), (unsigned)result->status);
    if (!wire_has(problem, "detail"))
        error_format(error, ERROR_UNAVAILABLE,
                     "%s answers with status %ld, and not as an oracle would", endpoint->url,
                     result->status);
    else
        error_format(error, kind, "%s%s", wire_text_at(problem, "detail"),
                     kind == ERROR_UNAUTHORIZED
                         ? "; the client takes it from --token-file or $ADVICE_TOKEN"
                         : "");
    return false;
}
