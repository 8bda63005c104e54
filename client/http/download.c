#include "client/http/download.h"

#include "client/http/retry.h"
#include "common/base/memory.h"

#include <string.h>

enum {
    RECEIVE_BYTES = 1 << 16,
    POLL_MILLISECONDS = 1000,
    STATUS_OK = 200,
};

struct download {
    struct connection connection;
    char *path;
    CURLM *multi;
    bool running, complete;
    struct retry retry;

    size_t taken; /* bytes of the connection's answer */
    size_t lines;
};

struct download *download_new(const struct endpoint *endpoint, const char *path,
                              struct error *error)
{
    struct download *download = memory_new(1, sizeof *download);
    download->path = memory_copy_string(path);
    download->multi = curl_multi_init();
    if (!connection_init(&download->connection, endpoint, error)) {
        download_free(download);
        return NULL;
    }
    curl_easy_setopt(download->connection.handle, CURLOPT_BUFFERSIZE, (long)RECEIVE_BYTES);
    return download;
}

void download_free(struct download *download)
{
    if (!download)
        return;
    if (download->running)
        curl_multi_remove_handle(download->multi, download->connection.handle);
    connection_clear(&download->connection);
    curl_multi_cleanup(download->multi);
    free(download->path);
    free(download);
}

static void start(struct download *download)
{
    SCOPED_MEMORY char *path = text_new("%s?after=%zu", download->path, download->lines);
    connection_set_path(&download->connection, path);
    buffer_set_length(&download->connection.answer, 0);
    curl_multi_add_handle(download->multi, download->connection.handle);
    download->running = true;
}

/* Runs the transfer until it has brought more of a good answer, or has ended. libcurl reads a
 * bounded amount in one call, and is called only when no whole line is left. */
static void receive(struct download *download)
{
    struct connection *connection = &download->connection;
    for (size_t had = connection->answer.length;;) {
        int count;
        curl_multi_perform(download->multi, &count);
        const CURLMsg *message = curl_multi_info_read(download->multi, &count);
        connection_note_result(connection, message ? message->data.result : CURLE_OK);
        if (message) {
            curl_multi_remove_handle(download->multi, connection->handle);
            download->running = false;
        }
        if (message || (connection->status == STATUS_OK && connection->answer.length > had))
            return;
        curl_multi_poll(download->multi, NULL, 0, POLL_MILLISECONDS, NULL);
    }
}

/* What has arrived and is not taken yet. */
static struct slice unread(const struct download *download)
{
    const struct buffer *answer = &download->connection.answer;
    return (struct slice){buffer_text(answer) + download->taken,
                          buffer_text(answer) + answer->length};
}

static bool refill(struct download *download, struct error *error)
{
    struct connection *connection = &download->connection;
    buffer_drop_front(&connection->answer, download->taken);
    download->taken = 0;
    if (!download->running)
        start(download);
    receive(download);
    if (connection_succeeded(connection))
        download->complete = !download->running;
    else if (!retry_after(&download->retry, connection))
        return connection_explain(connection, error);
    else if (connection->status != STATUS_OK)
        buffer_set_length(&connection->answer, 0);
    return true;
}

bool download_line(struct download *download, char **line, struct error *error)
{
    for (;;) {
        struct slice rest = unread(download);
        const char *end = memchr(rest.at, '\n', slice_length(rest));
        *line = end ? download->connection.answer.data + download->taken : NULL;
        if (end) {
            download->taken += (size_t)(end + 1 - rest.at);
            download->lines++;
            download->retry = (struct retry){0};
            return true;
        }
        if (download->complete)
            return slice_is_empty(rest) ||
                   error_set(error, ERROR_FAILED,
                             "the oracle's answer ends in the middle of a line");
        if (!refill(download, error))
            return false;
    }
}

struct slice download_peek(const struct download *download)
{
    struct slice rest = unread(download);
    const char *last = memrchr(rest.at, '\n', slice_length(rest));
    return (struct slice){rest.at, last ? last + 1 : rest.at};
}
