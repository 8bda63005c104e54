#include "common/plugin/shim/remote_player.h"

#include "common/base/clock.h"
#include "common/game/player.h"
#include "common/wire/item_line.h"
#include "common/wire/wire.h"

#include <string.h>
#include <unistd.h>

/* The other side must hear of steps through items that we hold, or it would suspect a hang. */
static const double longest_silence_seconds = 0.02;

struct remote {
    struct transport transport;
    struct channel *channel;
    bool peek;
    size_t shown;       /* the item that the decoder is at */
    size_t shown_there; /* and the one that the other side knows of */
    double last_step;

    /* The lines of the items after `passed`, as far as a peek gave them. */
    struct buffer ahead;
    size_t taken, passed;
};

char *receive_item_line(struct channel *channel)
{
    char *line = channel_line(channel);
    if (!line)
        _exit(0);
    return strncmp(line, ITEM_LINE_END, strlen(ITEM_LINE_END)) == 0 ? NULL : line;
}

static json_t *ask(struct remote *remote, json_t *call)
{
    channel_put(remote->channel, call);
    json_t *answer = channel_receive(remote->channel);
    if (!answer)
        _exit(0);
    return answer;
}

static void put_next(struct remote *remote, const struct move *move)
{
    buffer_puts(&remote->channel->out, "{\"call\":\"next\"");
    move_append_request(&remote->channel->out, move);
    buffer_puts(&remote->channel->out, "}\n");
    if (remote->peek)
        remote->last_step = clock_now();
}

/* Brings the other side to the item that the decoder is at, as each other call needs. */
static void catch_up(struct remote *remote)
{
    if (remote->shown_there == remote->shown)
        return;
    put_next(remote, &(struct move){.skip = remote->shown - remote->shown_there - 1});
    receive_item_line(remote->channel);
    remote->shown_there = remote->shown;
}

static void decide(struct remote *remote, const struct decision *decision)
{
    for (size_t i = 0; i < decision->length; i++) {
        const struct action *action = &decision->actions[i];
        catch_up(remote);
        channel_put(remote->channel,
                    json_pack("{s:s, s:o*, s:o}", "call", action_names[action->kind].verb, "index",
                              action->index ? wire_count(action->index) : NULL, "count",
                              wire_integer(action->count)));
    }
}

/* ---- Items ---- */

/* The first item ahead that comes after the index `last_skipped`, and at which the move stops. */
static bool find_ahead(struct remote *remote, size_t last_skipped, const struct move *move,
                       struct item *item)
{
    struct error ignored;
    while (remote->taken < remote->ahead.length) {
        char *line = remote->ahead.data + remote->taken;
        remote->taken += (size_t)((char *)rawmemchr(line, '\n') + 1 - line);
        if (++remote->passed > last_skipped && item_line_parse(item, line, &ignored) &&
            mpq_sgn(item->size) > 0 && move_stops_at(move, remote->passed - last_skipped - 1, item))
            return true;
    }
    return false;
}

static void receive_ahead(struct remote *remote)
{
    buffer_set_length(&remote->ahead, 0);
    remote->taken = 0;
    for (char *line; remote->peek && (line = receive_item_line(remote->channel));)
        buffer_append(&remote->ahead, line, (size_t)((char *)rawmemchr(line, '\n') + 1 - line));
}

static bool fetch(struct remote *remote, const struct move *move, struct item *item,
                  struct error *error)
{
    catch_up(remote);
    put_next(remote, move);
    if (remote->peek)
        channel_put(remote->channel, json_pack("{s:s}", "call", "peek"));
    char *line = receive_item_line(remote->channel);
    item->index = 0;
    if (line && !item_line_parse(item, line, error))
        return false;
    remote->shown = remote->shown_there = remote->passed = item->index;
    receive_ahead(remote);
    return true;
}

static bool next(struct transport *self, const struct move *move, struct item *item,
                 struct error *error)
{
    struct remote *remote = (struct remote *)self;
    decide(remote, move->decision);
    size_t last_skipped =
        remote->shown + (move->skip < INSTANCE_MAX_ITEMS ? move->skip : INSTANCE_MAX_ITEMS);
    if (!find_ahead(remote, last_skipped, move, item))
        return fetch(remote, move, item, error);
    remote->shown = item->index;
    if (clock_now() > remote->last_step + longest_silence_seconds)
        catch_up(remote);
    return true;
}

/* ---- Bits, coins, labels and the end ---- */

static bool advice(struct transport *self, size_t offset, size_t count, char *bits,
                   struct error *error)
{
    (void)offset, (void)error;
    struct remote *remote = (struct remote *)self;
    catch_up(remote);
    json_t *answer =
        ask(remote, json_pack("{s:s, s:o}", "call", "read", "count", wire_count(count)));
    memcpy(bits, wire_text_at(answer, "value"), count);
    json_decref(answer);
    return true;
}

static bool flip(void *flipper, mpq_srcptr probability, bool rational, bool *heads,
                 struct error *error)
{
    (void)error;
    catch_up(flipper);
    json_t *answer = ask(flipper, json_pack("{s:s, s:o, s:b}", "call", "flip", "probability",
                                            wire_number(probability), "real", !rational));
    *heads = *wire_text_at(answer, "value") == '1';
    json_decref(answer);
    return true;
}

static void label(struct transport *self, const json_t *note)
{
    json_t *call = json_deep_copy(note);
    json_object_set_new(call, "call", json_string("label"));
    channel_put(((struct remote *)self)->channel, call);
}

/* A broken rule is refused here, to go out as the job's failure after what was packed. */
static bool finish(struct transport *self, const struct last_move *move, struct error *error)
{
    (void)error;
    decide((struct remote *)self, move->decision);
    return !move->broken_rule;
}

bool remote_player_run(struct channel *channel, const struct algorithm *algorithm,
                       mpq_srcptr capacity, const json_t *request, struct error *error)
{
    struct remote remote = {.transport = {.next = next, .advice = advice, .finish = finish},
                            .channel = channel,
                            .peek = json_is_true(json_object_get(request, "peek"))};
    if (json_is_true(json_object_get(request, "labels")))
        remote.transport.label = label;
    struct player_setup setup = {.algorithm = algorithm,
                                 .capacity = capacity,
                                 .transport = &remote.transport,
                                 .flip = flip,
                                 .flipper = &remote};
    size_t advice_bits;
    bool ok = player_run(&setup, &advice_bits, error);
    buffer_clear(&remote.ahead);
    return ok;
}
