#include "client/play/stream.h"

#include "common/wire/item_line.h"
#include "common/wire/wire.h"

static bool next(struct transport *self, const struct move *move, struct item *item,
                 struct error *error)
{
    struct stream *stream = (struct stream *)self;
    decision_add_move(&stream->decisions, stream->gone_by, move->decision);
    char *line;
    for (uint64_t passed = 0; download_line(stream->download, &line, error); passed++) {
        if (!line) {
            stream->gone_by += passed;
            item->index = 0;
            return true;
        }
        if (passed < move->skip)
            continue;
        if (!item_line_parse(item, line, error))
            return false;
        if (move_stops_at(move, passed - move->skip, item)) {
            stream->shown = stream->gone_by = item->index;
            return true;
        }
    }
    return false;
}

static bool advice(struct transport *self, size_t offset, size_t count, char *bits,
                   struct error *error)
{
    struct stream *stream = (struct stream *)self;
    return remote_run_advice(stream->run, json_pack("{s:o}", "at_item", wire_count(stream->shown)),
                             offset, count, bits, error);
}

static bool finish(struct transport *self, const struct last_move *move, struct error *error)
{
    struct stream *stream = (struct stream *)self;
    decision_add_move(&stream->decisions, stream->gone_by, move->decision);
    struct last_move whole = *move;
    whole.decision = &stream->decisions;
    return remote_run_finish(stream->run, json_object(), &whole, error);
}

static struct slice peek(struct transport *self)
{
    return download_peek(((struct stream *)self)->download);
}

static void keep_alive(struct transport *self)
{
    remote_run_keep_alive(((struct stream *)self)->run);
}

bool stream_init(struct stream *stream, struct remote_run *run, struct error *error)
{
    *stream = (struct stream){.transport = {next, advice, finish, peek, keep_alive}, .run = run};
    stream->download =
        download_new(http_endpoint(run->http), remote_run_path(run, "/items").text, error);
    return stream->download != NULL;
}

void stream_clear(struct stream *stream)
{
    download_free(stream->download);
    decision_clear(&stream->decisions);
}
