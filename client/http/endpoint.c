#include "client/http/endpoint.h"

#include "common/base/slice.h"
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

bool connection_init(struct connection *connection, const struct endpoint *endpoint,
                     struct error *error)
{
    *connection = (struct connection){.endpoint = endpoint};
    bool loopback;
    if (!inspect_url(endpoint->url, &loopback, error))
        return false;
    CURL *handle = connection->handle = curl_easy_init();
    if (!handle)
        return error_set(error, ERROR_FAILED, "libcurl cannot start");
    curl_easy_setopt(handle, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(handle, CURLOPT_ERRORBUFFER, connection->fault);
    curl_easy_setopt(handle, CURLOPT_WRITEFUNCTION, collect);
    curl_easy_setopt(handle, CURLOPT_WRITEDATA, &connection->answer);
    curl_easy_setopt(handle, CURLOPT_CONNECTTIMEOUT, endpoint->timeout);
    curl_easy_setopt(handle, CURLOPT_LOW_SPEED_LIMIT, 1L);
    curl_easy_setopt(handle, CURLOPT_LOW_SPEED_TIME, endpoint->timeout);
    if (endpoint->ca_file)
        curl_easy_setopt(handle, CURLOPT_CAINFO, endpoint->ca_file);
    /* A proxy from $http_proxy would take the address for its own machine's. */
    if (loopback)
        curl_easy_setopt(handle, CURLOPT_PROXY, "");
    return true;
}

void connection_clear(struct connection *connection)
{
    curl_easy_cleanup(connection->handle);
    buffer_clear(&connection->answer);
}

void connection_set_path(struct connection *connection, const char *path)
{
    struct slice base = slice_of(connection->endpoint->url);
    slice_take_suffix(&base, "/");
    SCOPED_MEMORY char *url = text_new("%.*s%s", (int)slice_length(base), base.at, path);
    curl_easy_setopt(connection->handle, CURLOPT_URL, url);
}

void connection_note_result(struct connection *connection, CURLcode code)
{
    connection->code = code;
    curl_easy_getinfo(connection->handle, CURLINFO_RESPONSE_CODE, &connection->status);
    curl_easy_getinfo(connection->handle, CURLINFO_RETRY_AFTER, &connection->retry_after);
}

bool connection_succeeded(const struct connection *connection)
{
    return connection->code == CURLE_OK && connection->status / 100 == 2;
}

bool connection_explain(const struct connection *connection, struct error *error)
{
    const char *url = connection->endpoint->url, *fault = connection->fault;
    if (connection->code == CURLE_PEER_FAILED_VERIFICATION)
        return error_set(
            error, ERROR_UNAVAILABLE, "cannot trust the oracle at %s: %s%s", url, fault,
            connection->endpoint->ca_file ? "" : "; --ca-file names certificates to trust");
    if (connection->code != CURLE_OK)
        return error_set(error, ERROR_UNAVAILABLE, "cannot reach the oracle at %s: %s", url,
                         *fault ? fault : curl_easy_strerror(connection->code));
    json_auto_t *problem = json_loads(buffer_text(&connection->answer), 0, NULL);
    if (!wire_has(problem, "detail"))
        return error_set(error, ERROR_UNAVAILABLE,
                         "%s answers with status %ld, and not as an oracle would", url,
                         connection->status);
    enum error_kind kind =
        error_kind_of(wire_text_at(problem, "code"), (unsigned)connection->status);
    const char *hint = "; the client takes it from --token-file or $ADVICE_TOKEN";
    return error_set(error, kind, "%s%s", wire_text_at(problem, "detail"),
                     kind == ERROR_UNAUTHORIZED ? hint : "");
}
