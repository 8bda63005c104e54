#include "client/play/lockstep.h"

#include "common/wire/item_line.h"
#include "common/wire/wire.h"

#include <string.h>

static void write_move(struct buffer *body, uint64_t step, const struct move *move)
{
    buffer_set_length(body, 0);
    buffer_puts(body, "{\"step\":");
    buffer_put_word(body, step);
    decision_append(body, move->decision);
    move_append_request(body, move);
    buffer_putc(body, '}');
}

static bool next(struct transport *self, const struct move *move, struct item *item,
                 struct error *error)
{
    struct lockstep *lockstep = (struct lockstep *)self;
    struct move asked = *move;
    if (!lockstep->run->knows_gain_test)
        asked.gain_test = NULL;
    write_move(&lockstep->body, ++lockstep->steps, &asked);
    struct call call = {.path = lockstep->next_path.text, .body = lockstep->body.data};
    struct buffer *answer = http_call(lockstep->run->http, &call, error);
    if (!answer)
        return false;
    item->index = 0;
    if (answer->length == 0)
        return error_set(error, ERROR_FAILED, "the oracle sent nothing in place of an item");
    return strcmp(answer->data, ITEM_LINE_END) == 0 || item_line_parse(item, answer->data, error);
}

static bool advice(struct transport *self, size_t offset, size_t count, char *bits,
                   struct error *error)
{
    return remote_run_advice(((struct lockstep *)self)->run, json_object(), offset, count, bits,
                             error);
}

static bool finish(struct transport *self, const struct last_move *move, struct error *error)
{
    struct lockstep *lockstep = (struct lockstep *)self;
    json_t *body = json_pack("{s:o}", "step", wire_count(++lockstep->steps));
    return remote_run_finish(lockstep->run, body, move, error);
}

static void keep_alive(struct transport *self)
{
    remote_run_keep_alive(((struct lockstep *)self)->run);
}

void lockstep_init(struct lockstep *lockstep, struct remote_run *run)
{
    *lockstep = (struct lockstep){.transport = {next, advice, finish, .keep_alive = keep_alive},
                                  .run = run,
                                  .next_path = remote_run_path(run, "/next")};
}

void lockstep_clear(struct lockstep *lockstep)
{
    buffer_clear(&lockstep->body);
}
