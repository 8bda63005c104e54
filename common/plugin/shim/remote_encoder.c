#include "common/plugin/shim/remote_encoder.h"

#include "common/game/encoder.h"
#include "common/plugin/shim/remote_player.h"
#include "common/wire/item_line.h"
#include "common/wire/wire.h"

#include <string.h>

/* An item that cannot be packed is not sent. One of size 0 keeps its index. */
static void fill_up_to(struct instance *instance, size_t count)
{
    static const struct quantity zero = {.denominator = 1};
    while (instance_count(instance) < count)
        instance_add(instance, &zero, &zero, &(struct error){0});
}

static bool receive_items(struct channel *channel, struct instance *instance, size_t count,
                          struct error *error)
{
    struct item item;
    struct quantity size, value;
    item_init(&item);
    quantity_init(&size);
    quantity_init(&value);
    bool ok = true;
    for (char *line;
         ok && (line = receive_item_line(channel)) && (ok = item_line_parse(&item, line, error));) {
        fill_up_to(instance, item.index - 1);
        quantity_set(&size, item.size);
        quantity_set(&value, item.value);
        ok = instance_add(instance, &size, &value, error);
    }
    fill_up_to(instance, count);
    quantity_clear(&value);
    quantity_clear(&size);
    item_clear(&item);
    return ok;
}

static bool receive_packing(struct channel *channel, struct packing *packing, struct error *error)
{
    json_t *list = json_array(), *holder = json_pack("{s:o}", "packing", list);
    for (char *line; (line = receive_item_line(channel));)
        json_array_append_new(list, json_loadb(line, strcspn(line, "\n"), 0, NULL));
    bool ok = wire_get_packing(holder, "packing", packing, error);
    json_decref(holder);
    return ok;
}

static void put_write(struct channel *channel, const char *name, json_t *value,
                      const struct tape *tape, size_t offset, size_t end)
{
    channel_put(channel,
                json_pack("{s:s, s:o, s:o, s:s%}", "call", "write", "name", wire_text(name),
                          "value", value, "bits", buffer_text(&tape->bits) + offset, end - offset));
}

/* A rewind into a field leaves bits that belong to none. They go as a field without a value. */
static void send_tape(struct channel *channel, const struct tape *tape)
{
    for (size_t i = 0, sent = 0; i <= tape->field_count; i++) {
        const struct field *field = i < tape->field_count ? &tape->fields[i] : NULL;
        size_t start = field ? field->offset : tape->bits.length;
        if (sent < start)
            put_write(channel, "", json_null(), tape, sent, start);
        if (field)
            put_write(channel, field->name, wire_number(field->value), tape, start,
                      sent = start + field->bits);
    }
}

static void send_claim(struct channel *channel, const struct encoder_claim *claim)
{
    if (claim->has_ratio)
        channel_put(channel,
                    json_pack("{s:s, s:o}", "call", "claim", "ratio",
                              claim->ratio ? wire_number(claim->ratio) : json_string("inf")));
    if (claim->has_bits)
        channel_put(channel,
                    json_pack("{s:s, s:o}", "call", "claim", "bits", wire_count(claim->bits)));
}

bool remote_encoder_run(struct channel *channel, const struct algorithm *algorithm,
                        mpq_srcptr capacity, const json_t *request, struct error *error)
{
    struct instance *instance = instance_new();
    struct packing packing = {0};
    struct tape tape = {0};
    mpq_t optimum, upper_bound;
    mpq_inits(optimum, upper_bound, NULL);
    instance_set_capacity(instance, capacity);
    channel_put(channel, json_pack("{s:s}", "call", "items"));
    channel_put(channel, json_pack("{s:s}", "call", "packing"));
    bool ok = receive_items(channel, instance, wire_count_at(request, "item_count"), error) &&
              receive_packing(channel, &packing, error) &&
              wire_get_number(request, "optimum", optimum, error) &&
              wire_get_number(request, "upper_bound", upper_bound, error) &&
              encoder_run(algorithm, &(struct knowledge){instance, &packing, optimum, upper_bound},
                          &tape, error);
    if (ok) {
        send_tape(channel, &tape);
        send_claim(channel, &tape.claim);
    }
    mpq_clears(optimum, upper_bound, NULL);
    tape_clear(&tape);
    packing_clear(&packing);
    instance_free(instance);
    return ok;
}
