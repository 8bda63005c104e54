#include "client/play/run_log.h"

#include "common/wire/wire.h"

static void write_event(struct run_log *log, json_t *event)
{
    json_dumpf(event, log->file, JSON_COMPACT);
    fputc('\n', log->file);
    json_decref(event);
}

static void write_list(struct run_log *log, const char *event, const struct decision *decision,
                       enum action_kind kind)
{
    json_auto_t *list = decision_list(decision, kind);
    if (json_array_size(list) > 0)
        write_event(log, json_pack("{s:s, s:o, s:O}", "event", event, "at_item",
                                   wire_count(log->shown), action_names[kind].verb, list));
}

static void write_decision(struct run_log *log, const struct decision *decision)
{
    write_list(log, "removal", decision, ACTION_REMOVE);
    mpz_srcptr reserved = decision_count(decision, ACTION_RESERVE);
    if (log->undecided)
        write_event(log, json_pack("{s:s, s:o, s:o, s:o*}", "event", "decision", "index",
                                   wire_count(log->shown), "pack",
                                   wire_integer(decision_count(decision, ACTION_PACK)), "reserve",
                                   mpz_sgn(reserved) ? wire_integer(reserved) : NULL));
    write_list(log, "pack_reserved", decision, ACTION_PACK_RESERVED);
    log->undecided = false;
}

static bool next(struct transport *self, const struct move *move, struct item *item,
                 struct error *error)
{
    struct run_log *log = (struct run_log *)self;
    write_decision(log, move->decision);
    if (!log->inner->next(log->inner, move, item, error))
        return false;
    if (item->index == 0) {
        write_event(log, json_pack("{s:s}", "event", "end"));
        return true;
    }
    log->shown = item->index;
    log->undecided = true;
    write_event(log,
                json_pack("{s:s, s:o, s:o, s:o}", "event", "item", "index", wire_count(item->index),
                          "size", wire_number(item->size), "value", wire_number(item->value)));
    return true;
}

static bool advice(struct transport *self, size_t offset, size_t count, char *bits,
                   struct error *error)
{
    struct run_log *log = (struct run_log *)self;
    if (!log->inner->advice(log->inner, offset, count, bits, error))
        return false;
    log->advice_bits += count;
    write_event(log, json_pack("{s:s, s:o, s:o, s:o, s:s%}", "event", "read", "at_item",
                               wire_count(log->shown), "offset", wire_count(offset), "count",
                               wire_count(count), "bits", bits, count));
    return true;
}

static bool finish(struct transport *self, const struct last_move *move, struct error *error)
{
    struct run_log *log = (struct run_log *)self;
    write_decision(log, move->decision);
    if (!log->inner->finish(log->inner, move, error))
        return false;
    write_event(log, json_pack("{s:s, s:o, s:o}", "event", "finish", "advice_bits",
                               wire_count(log->advice_bits), "coin_flips",
                               wire_count(move->coin_flips)));
    return true;
}

static void keep_alive(struct transport *self)
{
    struct transport *inner = ((struct run_log *)self)->inner;
    inner->keep_alive(inner);
}

/* It offers no peek, so that each item that the decoder sees passes through here. */
void run_log_init(struct run_log *log, struct transport *inner, FILE *file)
{
    *log = (struct run_log){.transport = {next, advice, finish, .keep_alive = keep_alive},
                            .inner = inner,
                            .file = file};
}
