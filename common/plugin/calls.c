#include "common/plugin/calls.h"

#include "common/game/context.h"
#include "common/game/encoder.h"
#include "common/game/parameter.h"
#include "common/game/player.h"
#include "common/wire/item_line.h"
#include "common/wire/wire.h"

#include <string.h>

enum {
    FLUSH_BYTES = 1 << 16,
};

/* Stands in for the encoder or decoder of one job. */
struct proxy {
    akp_context *context;
    akp_oracle *oracle; /* one of these two */
    akp_player *player;
    struct job job;
    struct channel *channel;
    mpq_ptr first, second; /* for a call's numbers */
};

/* ---- Arguments and answers ---- */

static mpq_srcptr number(struct proxy *proxy, const char *key, mpq_ptr place)
{
    struct error error;
    const json_t *call = proxy->job.call;
    const char *name = wire_text_at(call, "call");
    if (!wire_has(call, key))
        akp_fail(proxy->context, "the call %s lacks its %s", name, key);
    if (!wire_get_number(call, key, place, &error))
        akp_fail(proxy->context, "the call %s has a wrong %s", name, error.message);
    return place;
}

static mpz_srcptr integer(struct proxy *proxy, const char *key, mpq_ptr place)
{
    if (mpz_cmp_ui(mpq_denref(number(proxy, key, place)), 1) != 0)
        akp_fail(proxy->context, "its %s is %s, and must be a whole number", key,
                 number_excerpt(place).text);
    return mpq_numref(place);
}

static uint64_t word(struct proxy *proxy, const char *key)
{
    mpz_srcptr value = integer(proxy, key, proxy->second);
    if (!mpz_fits_ulong_p(value))
        akp_fail(proxy->context, "its %s is %s, and must be below 2^64", key,
                 number_excerpt(proxy->second).text);
    return mpz_get_ui(value);
}

/* For a bound that nothing comes near, so that all values past a word mean the same. */
static uint64_t bound(struct proxy *proxy, const char *key)
{
    mpz_srcptr value = integer(proxy, key, proxy->second);
    return mpz_fits_ulong_p(value) ? mpz_get_ui(value) : UINT64_MAX;
}

static const char *text(const struct proxy *proxy, const char *key)
{
    return wire_text_at(proxy->job.call, key);
}

static void answer(struct proxy *proxy, json_t *value)
{
    channel_put(proxy->channel, json_pack("{s:o}", "value", value));
}

static json_t *item_to_json(const akp_item *item)
{
    return json_pack("{s:o, s:o, s:o}", "index", wire_count(item->index), "size",
                     wire_number(item->size), "value", wire_number(item->value));
}

static void answer_entry(struct proxy *proxy, const akp_item *item, mpz_srcptr count)
{
    json_t *line = item_to_json(item);
    json_object_set_new(line, "count", wire_integer(count));
    channel_put(proxy->channel, line);
}

static void answer_end(struct proxy *proxy)
{
    buffer_puts(&proxy->channel->out, ITEM_LINE_END);
}

/* ---- The encoder's calls ---- */

static void call_items(struct proxy *proxy)
{
    const struct instance *instance = oracle_instance(proxy->oracle);
    for (size_t index = 1; index <= instance_count(instance); index++) {
        if (instance_packable(instance, index))
            item_line_append(&proxy->channel->out, instance, index);
        if (proxy->channel->out.length >= FLUSH_BYTES && !channel_flush(proxy->channel))
            return;
    }
    answer_end(proxy);
}

static void call_packing(struct proxy *proxy)
{
    akp_oracle *oracle = proxy->oracle;
    for (size_t entry = 0; entry < akp_packing_length(oracle); entry++)
        answer_entry(proxy, akp_item_at(oracle, akp_packing_index(oracle, entry)),
                     akp_packing_count(oracle, entry));
    answer_end(proxy);
}

static void call_simple(struct proxy *proxy)
{
    answer(proxy, json_string(akp_is_simple(proxy->oracle) ? "1" : "0"));
}

static void call_write(struct proxy *proxy)
{
    mpq_srcptr value =
        wire_has(proxy->job.call, "value") ? number(proxy, "value", proxy->first) : NULL;
    oracle_write(proxy->oracle, text(proxy, "name"), value, text(proxy, "bits"));
}

static void call_write_delta(struct proxy *proxy)
{
    akp_write_big_delta(proxy->oracle, text(proxy, "name"), integer(proxy, "value", proxy->first));
}

static void call_write_bounded(struct proxy *proxy)
{
    akp_write_bounded(proxy->oracle, text(proxy, "name"), integer(proxy, "value", proxy->first),
                      integer(proxy, "most", proxy->second));
}

static void call_write_number(struct proxy *proxy)
{
    akp_write_number(proxy->oracle, text(proxy, "name"), number(proxy, "value", proxy->first),
                     bound(proxy, "bits"));
}

static void call_written(struct proxy *proxy)
{
    answer(proxy, json_sprintf("%zu", akp_written(proxy->oracle)));
}

static void call_rewind(struct proxy *proxy)
{
    akp_rewind(proxy->oracle, word(proxy, "mark"));
}

static void call_claim(struct proxy *proxy)
{
    if (strcmp(text(proxy, "ratio"), "inf") == 0)
        akp_claim_ratio(proxy->oracle, NULL);
    else if (wire_has(proxy->job.call, "ratio"))
        akp_claim_ratio(proxy->oracle, number(proxy, "ratio", proxy->first));
    if (wire_has(proxy->job.call, "bits"))
        akp_claim_bits(proxy->oracle, bound(proxy, "bits"));
}

/* ---- The decoder's calls ---- */

static void call_next(struct proxy *proxy)
{
    const json_t *call = proxy->job.call;
    struct wanted wanted = {
        .skip = wire_has(call, "skip") ? word(proxy, "skip") : 0,
        .most_passed = wire_has(call, "most_passed") ? word(proxy, "most_passed") : SIZE_MAX,
    };
    if (wire_has(call, "max_size"))
        wanted.max_size = number(proxy, "max_size", proxy->first);
    if (wire_has(call, "gain_above"))
        wanted.gain_above = number(proxy, "gain_above", proxy->second);
    const akp_item *item = player_next(proxy->player, wanted);
    if (item)
        channel_put(proxy->channel, item_to_json(item));
    else
        answer_end(proxy);
}

static void call_peek(struct proxy *proxy)
{
    struct transport *transport = player_transport(proxy->player);
    if (transport->peek) {
        struct slice lines = transport->peek(transport);
        buffer_append(&proxy->channel->out, lines.at, slice_length(lines));
    }
    answer_end(proxy);
}

static void call_peek_numbers(struct proxy *proxy)
{
    struct transport *transport = player_transport(proxy->player);
    buffer_puts(&proxy->channel->out, "{\"value\":[");
    if (transport->peek)
        item_lines_append_numbers(&proxy->channel->out, transport->peek(transport));
    buffer_puts(&proxy->channel->out, "]}\n");
}

static void call_advance(struct proxy *proxy)
{
    player_next(proxy->player, (struct wanted){.skip = word(proxy, "skip")});
}

static void call_room(struct proxy *proxy)
{
    answer(proxy, wire_number(akp_room(proxy->player)));
}

static void call_pack(struct proxy *proxy)
{
    akp_pack(proxy->player, integer(proxy, "count", proxy->first));
}

static void call_fill(struct proxy *proxy)
{
    akp_fill(proxy->player);
}

static void answer_held(struct proxy *proxy, enum action_kind kind)
{
    akp_player *player = proxy->player;
    for (size_t entry = 0; entry < player_held_length(player, kind); entry++)
        answer_entry(proxy, player_held_item(player, kind, entry),
                     player_held_count(player, kind, entry));
    answer_end(proxy);
}

static void call_held(struct proxy *proxy)
{
    answer_held(proxy, ACTION_REMOVE);
}

static void call_reserved(struct proxy *proxy)
{
    answer_held(proxy, ACTION_PACK_RESERVED);
}

static void call_reserve(struct proxy *proxy)
{
    akp_reserve(proxy->player, integer(proxy, "count", proxy->first));
}

static void call_pack_reserved(struct proxy *proxy)
{
    akp_pack_reserved(proxy->player, word(proxy, "index"), integer(proxy, "count", proxy->first));
}

static void call_remove(struct proxy *proxy)
{
    akp_remove(proxy->player, word(proxy, "index"), integer(proxy, "count", proxy->first));
}

static void call_remove_all(struct proxy *proxy)
{
    akp_remove_all(proxy->player);
}

static void call_read(struct proxy *proxy)
{
    answer(proxy, json_string(player_read(proxy->player, word(proxy, "count"))));
}

static void call_read_delta(struct proxy *proxy)
{
    mpq_set_ui(proxy->first, 0, 1);
    akp_read_big_delta(proxy->player, mpq_numref(proxy->first));
    answer(proxy, wire_number(proxy->first));
}

static void call_read_number(struct proxy *proxy)
{
    akp_read_number(proxy->player, proxy->first, bound(proxy, "bits"));
    answer(proxy, wire_number(proxy->first));
}

static void call_read_bounded(struct proxy *proxy)
{
    mpq_set_ui(proxy->second, 0, 1);
    mpz_ptr value = mpq_numref(proxy->second);
    akp_read_bounded(proxy->player, value, integer(proxy, "most", proxy->first));
    answer(proxy, wire_integer(value));
}

static void call_flip(struct proxy *proxy)
{
    mpq_srcptr probability = number(proxy, "probability", proxy->first);
    bool real = json_is_true(json_object_get(proxy->job.call, "real"));
    bool heads = real ? akp_flip_real(proxy->player, number_to_double(probability))
                      : akp_flip(proxy->player, probability);
    answer(proxy, json_string(heads ? "1" : "0"));
}

static void call_label(struct proxy *proxy)
{
    struct transport *transport = player_transport(proxy->player);
    if (transport->label)
        transport->label(transport, proxy->job.call);
}

/* ---- The job ---- */

/* The player allows only so many steps at an item, so no loop of calls can go on for ever. */
static const struct call {
    const char *name;
    enum job_kind job;
    bool is_step;
    void (*make)(struct proxy *proxy);
} calls[] = {
    {"next", JOB_DECODE, true, call_next},
    {"advance", JOB_DECODE, true, call_advance},
    {"read", JOB_DECODE, true, call_read},
    {"read_delta", JOB_DECODE, true, call_read_delta},
    {"read_bounded", JOB_DECODE, true, call_read_bounded},
    {"read_number", JOB_DECODE, true, call_read_number},
    {"flip", JOB_DECODE, true, call_flip},
    {"pack", JOB_DECODE, false, call_pack},
    {"fill", JOB_DECODE, false, call_fill},
    {"held", JOB_DECODE, false, call_held},
    {"remove", JOB_DECODE, false, call_remove},
    {"remove_all", JOB_DECODE, false, call_remove_all},
    {"reserved", JOB_DECODE, false, call_reserved},
    {"reserve", JOB_DECODE, false, call_reserve},
    {"pack_reserved", JOB_DECODE, false, call_pack_reserved},
    {"room", JOB_DECODE, false, call_room},
    {"peek", JOB_DECODE, false, call_peek},
    {"peek_numbers", JOB_DECODE, false, call_peek_numbers},
    {"label", JOB_DECODE, false, call_label},
    {"items", JOB_ENCODE, false, call_items},
    {"packing", JOB_ENCODE, false, call_packing},
    {"simple", JOB_ENCODE, false, call_simple},
    {"write", JOB_ENCODE, false, call_write},
    {"write_delta", JOB_ENCODE, false, call_write_delta},
    {"write_bounded", JOB_ENCODE, false, call_write_bounded},
    {"write_number", JOB_ENCODE, false, call_write_number},
    {"written", JOB_ENCODE, false, call_written},
    {"rewind", JOB_ENCODE, false, call_rewind},
    {"claim", JOB_ENCODE, false, call_claim},
    {0},
};

static const struct call *find_call(const struct proxy *proxy)
{
    const char *name = text(proxy, "call");
    for (const struct call *call = calls; call->name; call++)
        if (call->job == proxy->job.kind && strcmp(call->name, name) == 0)
            return call;
    akp_fail(proxy->context, "the %s has no call '%s'", proxy->player ? "decoder" : "encoder",
             excerpt(name, strlen(name)).text);
}

static void make_calls(akp_context *context, void *argument)
{
    struct proxy *proxy = argument;
    while (job_next_call(&proxy->job, context_error(context))) {
        if (job_is_done(&proxy->job))
            return;
        const struct call *call = find_call(proxy);
        call->make(proxy);
        if (call->is_step)
            job_step(&proxy->job);
    }
    context_blame(context);
}

static void keep_alive(void *argument)
{
    struct transport *transport = argument;
    if (transport->keep_alive)
        transport->keep_alive(transport);
}

static void run(struct proxy *proxy, struct processes *processes, json_t *request)
{
    akp_context *context = proxy->context;
    proxy->first = akp_rational(context);
    proxy->second = akp_rational(context);
    proxy->channel = &proxy->job.process.channel;
    if (!job_start(&proxy->job, processes, proxy->player ? JOB_DECODE : JOB_ENCODE, request,
                   context_error(context)))
        context_blame(context);
    if (proxy->player) {
        proxy->channel->on_tick = keep_alive;
        proxy->channel->context = player_transport(proxy->player);
    }
    bool done = context_try(context, make_calls, proxy);
    job_end(&proxy->job, context_error(context));
    if (!done)
        context_abandon(context);
}

json_t *calls_request_new(akp_context *context, const char *name)
{
    const struct algorithm *algorithm = context_algorithm(context);
    const akp_scheme *scheme = algorithm_scheme(algorithm);
    json_t *whole = json_array();
    for (size_t i = 0; i < parameter_count(scheme); i++)
        if (scheme->parameters[i].integer)
            json_array_append_new(whole, json_string(scheme->parameters[i].name));
    return json_pack("{s:s, s:s, s:o, s:o, s:o}", "scheme", name, "variant", akp_variant(context),
                     "params", algorithm_params_to_json(algorithm), "integers", whole, "capacity",
                     wire_number(akp_capacity(context)));
}

void calls_encode(akp_context *context, akp_oracle *oracle, struct processes *processes,
                  json_t *request)
{
    json_object_set_new(request, "item_count", wire_count(akp_item_count(oracle)));
    json_object_set_new(request, "optimum", wire_number(akp_optimum(oracle)));
    json_object_set_new(request, "upper_bound", wire_number(akp_upper_bound(oracle)));
    run(&(struct proxy){.context = context, .oracle = oracle}, processes, request);
}

void calls_decode(akp_context *context, akp_player *player, struct processes *processes,
                  json_t *request)
{
    enum variant variant = algorithm_variant(context_algorithm(context));
    json_object_set_new(request, "single_copies", json_boolean(variant_is_zero_one(variant)));
    json_object_set_new(request, "loaded_at", processes_loaded_at(processes));
    json_object_set_new(request, "peek", json_boolean(player_transport(player)->peek));
    json_object_set_new(request, "labels", json_boolean(player_transport(player)->label));
    run(&(struct proxy){.context = context, .player = player}, processes, request);
}
