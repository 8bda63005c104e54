/* An instance's items as JSON Lines, for a player in stream mode or for the operator. They are
 * written only as fast as they are taken. */
#include "common/base/budget.h"
#include "common/base/least.h"
#include "common/base/memory.h"
#include "common/wire/item_line.h"
#include "server/http/connections.h"
#include "server/http/routes.h"
#include "server/service/end_run.h"

#include <string.h>

enum {
    BLOCK_BYTES = 1 << 16,
    STREAM_BYTES = 3 * BLOCK_BYTES,
};

struct item_stream {
    struct service *service;
    struct MHD_Connection *connection;
    struct cache_entry *cached;
    struct run *run; /* holds `cached`; if NULL, the stream holds it itself */
    size_t next_index;
    struct buffer pending;
};

static ssize_t produce(void *argument, uint64_t position, char *block, size_t room)
{
    (void)position;
    struct item_stream *stream = argument;
    const struct instance *instance = cache_entry_instance(stream->cached);
    while (stream->pending.length < room && stream->next_index <= instance_count(instance))
        item_line_append(&stream->pending, instance, stream->next_index++);
    if (stream->pending.length == 0)
        return MHD_CONTENT_READER_END_OF_STREAM;
    if (stream->run)
        postpone_deadline(stream->service, stream->run);
    connection_alive(stream->connection);

    size_t length = least(stream->pending.length, room);
    memcpy(block, stream->pending.data, length);
    buffer_drop_front(&stream->pending, length);
    return (ssize_t)length;
}

static void item_stream_free(void *argument)
{
    struct item_stream *stream = argument;
    if (stream->run)
        run_release(stream->run);
    else
        cache_entry_release(stream->cached);
    buffer_clear(&stream->pending);
    free(stream);
}

static bool respond_items(struct request *request, struct cache_entry *cached, struct run *run,
                          uint64_t after)
{
    struct item_stream *stream = memory_new(1, sizeof *stream);
    stream->service = request->service;
    stream->connection = request->connection;
    stream->cached = cached;
    stream->run = run;
    stream->next_index = after + 1;
    struct MHD_Response *response = MHD_create_response_from_callback(
        MHD_SIZE_UNKNOWN, BLOCK_BYTES, produce, stream, item_stream_free);
    /* libmicrohttpd 0.9.75 would end a chunked answer to HEAD with a last chunk. */
    if (request->is_head)
        MHD_set_response_options(response, MHD_RF_HTTP_VERSION_1_0_ONLY, MHD_RO_END);
    return respond(request, MHD_HTTP_OK, "application/jsonl", response);
}

bool get_items(struct request *request, struct error *error)
{
    TICKET_RUN(run, request, error);
    if (!run)
        return false;
    uint64_t after = 0;
    if (!run->streamed)
        return error_set(error, ERROR_CONFLICT,
                         "a run in lockstep mode takes its items one at a time, from /next");
    return request_query_count(request, "after", &after, error) &&
           budget_borrow(STREAM_BYTES, error) &&
           respond_items(request, run->cached, run_retain(run), after);
}

bool get_instance_items(struct request *request, struct error *error)
{
    uint64_t after = 0;
    struct cache_entry *cached =
        request_query_count(request, "after", &after, error) && budget_borrow(STREAM_BYTES, error)
            ? cache_hold(&request->service->cache, request->subject, error)
            : NULL;
    return cached && respond_items(request, cached, NULL, after);
}
