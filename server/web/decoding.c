#include "server/web/decoding.h"

#include "common/base/least.h"
#include "common/game/algorithm_new.h"
#include "common/game/player.h"
#include "common/wire/wire.h"
#include "common/wire/wire_bytes.h"
#include "server/http/routes.h"

#include <string.h>

enum {
    /* For the labels, and for what the decoder packs. Past this it is stopped. */
    MOST_BYTES = 16 << 20,
    ACTION_BYTES = 128,
};

/* A transport in place of the referee. No decision is recorded, and no bit is counted. */
struct decoding {
    struct transport transport;
    struct known known;
    size_t item; /* the index of the current one */
    size_t span; /* the first that may still matter */
    size_t bits_read;

    json_t *result, *fields;
    json_t *field; /* the latest; NULL before the first */
    size_t start;  /* its offset */
    bool is_open;  /* reads still add to it */
    bool is_last;
    size_t bytes; /* taken so far; past MOST_BYTES for good once any were refused */
};

/* Ends the decoder. It takes over `next`, which says what the decoder lacks, or is NULL. */
static bool stop(struct decoding *decoding, json_t *next, struct error *error)
{
    json_object_set_new(decoding->result, "next", next ? next : json_null());
    return error_set(error, ERROR_CONFLICT, "the decoder asks for more than is known");
}

static bool afford(struct decoding *decoding, size_t bytes)
{
    decoding->bytes += bytes;
    if (decoding->bytes <= MOST_BYTES && !budget_borrow_at_once(2 * bytes, &(struct error){0}))
        decoding->bytes += MOST_BYTES;
    return decoding->bytes <= MOST_BYTES;
}

/* ---- Items and bits ---- */

/* Indices must not fall from one call to the next. */
static bool is_known(struct decoding *decoding, size_t index)
{
    const struct known *known = &decoding->known;
    while (decoding->span < known->span_count && known->spans[decoding->span].last < index)
        decoding->span++;
    return known->all_items ||
           (decoding->span < known->span_count && known->spans[decoding->span].first <= index);
}

static bool next(struct transport *self, const struct move *move, struct item *item,
                 struct error *error)
{
    struct decoding *decoding = (struct decoding *)self;
    const struct instance *instance = decoding->known.instance;
    decoding->is_open = false;
    if (decoding->is_last)
        return stop(decoding, json_object(), error);
    /* The decoder keeps a knapsack of its own, which may outgrow that of the run. */
    for (size_t i = 0; i < move->decision->length; i++)
        if (!afford(decoding, ACTION_BYTES + wire_integer_bytes(move->decision->actions[i].count)))
            return stop(decoding, NULL, error);
    size_t first = decoding->item + 1 + least(move->skip, INSTANCE_MAX_ITEMS);
    for (decoding->item = first; is_known(decoding, decoding->item); decoding->item++) {
        item_load(item, instance, decoding->item <= instance_count(instance) ? decoding->item : 0);
        if (item->index == 0 || move_stops_at(move, item->index - first, item))
            return true;
    }
    return stop(decoding, json_pack("{s:o}", "item", wire_count(decoding->item)), error);
}

static bool advice(struct transport *self, size_t offset, size_t count, char *bits,
                   struct error *error)
{
    struct decoding *decoding = (struct decoding *)self;
    if (!decoding->is_open)
        return stop(decoding, NULL, error);
    if (offset + count > decoding->known.bits)
        return stop(decoding, json_pack("{s:O}", "field", json_object_get(decoding->field, "name")),
                    error);
    tape_read(decoding->known.tape, offset, count, bits);
    decoding->bits_read = offset + count;
    json_object_set_new(decoding->field, "bits", wire_count(decoding->bits_read - decoding->start));
    return true;
}

static bool finish(struct transport *self, const struct last_move *move, struct error *error)
{
    (void)error;
    if (!move->broken_rule)
        ((struct decoding *)self)->is_open = false;
    return true;
}

/* ---- Labels. A plug-in may send any JSON, so only members of the right type are taken. ---- */

static void open_field(struct decoding *decoding, json_t *name)
{
    decoding->start += wire_count_at(decoding->field, "bits");
    decoding->field =
        json_pack("{s:O, s:o, s:o}", "name", name, "offset", wire_count(decoding->start), "bits",
                  wire_count(decoding->bits_read - decoding->start));
    json_array_append_new(decoding->fields, decoding->field);
    decoding->is_open = true;
}

static void copy_text(json_t *target, const char *target_key, const json_t *note, const char *key)
{
    if (json_is_string(json_object_get(note, key)))
        json_object_set(target, target_key, json_object_get(note, key));
}

static void copy_number(json_t *field, const json_t *note, const char *key)
{
    RATIONALS(number);
    if (wire_has(note, key) && wire_get_number(note, key, number, &(struct error){0}))
        json_object_set_new(field, key, wire_number(number));
}

static void name_item(struct decoding *decoding, const json_t *note)
{
    INTEGERS(index);
    if (wire_get_integer(note, "item", index, &(struct error){0}) && mpz_sgn(index) > 0) {
        json_t *named = wire_count(mpz_fits_slong_p(index) ? mpz_get_ui(index) : INT64_MAX);
        json_t *before = json_array_get(decoding->fields, json_array_size(decoding->fields) - 2);
        if (wire_has(before, "opens"))
            json_object_set(before, "named", named);
        json_object_set_new(decoding->field, "named", named);
    }
}

static void describe_field(struct decoding *decoding, const json_t *note)
{
    json_t *field = decoding->field;
    copy_text(field, wire_has(field, "meaning") ? "consequence" : "meaning", note, "meaning");
    copy_number(field, note, "max_size");
    name_item(decoding, note);
    if (json_is_true(json_object_get(note, "opens")))
        json_object_set_new(field, "opens", json_true());
    decoding->is_last |= json_is_true(json_object_get(note, "last"));
    if (json_is_string(json_object_get(note, "word"))) {
        size_t width = least(wire_count_at(note, "width"), wire_count_at(field, "bits"));
        copy_text(field, "name", note, "word");
        json_object_set_new(field, "bits", wire_count(width));
        json_object_set_new(field, "value", json_null());
    }
    decoding->is_open = false;
}

/* It takes one field more than MOST_FIELDS, by which a replay sees that some were left out. */
static bool has_room_for(struct decoding *decoding, const json_t *note)
{
    return afford(decoding, wire_bytes(note)) &&
           (!wire_has(note, "field") || json_array_size(decoding->fields) <= MOST_FIELDS);
}

static void label(struct transport *self, const json_t *note)
{
    struct decoding *decoding = (struct decoding *)self;
    json_t *name = json_object_get(note, "field");
    if (!has_room_for(decoding, note))
        decoding->is_open = false;
    else if (json_is_string(name))
        open_field(decoding, name);
    else if (wire_has(note, "constants"))
        copy_text(decoding->result, "constants", note, "constants");
    else if (decoding->field && wire_has(note, "value"))
        copy_number(decoding->field, note, "value");
    else if (decoding->field)
        describe_field(decoding, note);
}

/* A field whose code gave no value has that of its bits as a binary number. */
static void add_binary_values(const struct decoding *decoding)
{
    SCOPED(buffer_clear) struct buffer bits = {0};
    INTEGERS(value);
    size_t i;
    json_t *field;
    json_array_foreach (decoding->fields, i, field) {
        if (json_object_get(field, "value"))
            continue;
        size_t count = wire_count_at(field, "bits");
        buffer_set_length(&bits, 0);
        tape_read(decoding->known.tape, wire_count_at(field, "offset"), count,
                  buffer_reserve(&bits, count));
        buffer_set_length(&bits, count);
        mpz_set_str(value, count ? bits.data : "0", 2);
        json_object_set_new(field, "value", wire_integer(value));
    }
}

/* ---- Running the decoder ---- */

/* A decoder that fails has still labelled the fields before. `algorithm` may be NULL. */
static json_t *decode(const struct algorithm *algorithm, uint64_t seed, struct known known,
                      struct error *error)
{
    const akp_scheme *scheme = algorithm ? algorithm_scheme(algorithm) : NULL;
    if (!scheme || !scheme->guide)
        return json_pack("{s:s, s:[], s:n}", "constants", "", "fields", "next");
    if (!budget_borrow(scheme_process_bytes(scheme, NULL), error))
        return NULL;
    struct decoding decoding = {
        .transport = {.next = next, .advice = advice, .finish = finish, .label = label},
        .known = known,
        .result = json_pack("{s:s, s:[], s:{}}", "constants", "", "fields", "next"),
    };
    decoding.fields = json_object_get(decoding.result, "fields");
    struct player_setup setup = {.algorithm = algorithm,
                                 .capacity = instance_capacity(known.instance),
                                 .transport = &decoding.transport,
                                 .seed = seed};
    size_t bits_read;
    player_run(&setup, &bits_read, &(struct error){0});
    if (decoding.is_open)
        json_array_remove(decoding.fields, json_array_size(decoding.fields) - 1);
    add_binary_values(&decoding);
    return decoding.result;
}

static struct algorithm *algorithm_of(const struct registry *registry, const json_t *terms,
                                      struct error *error)
{
    const char *scheme = "", *variant = NULL;
    if (!wire_get_text(terms, "scheme", &scheme, error) ||
        !wire_get_text(terms, "variant", &variant, error))
        return NULL;
    return registry_algorithm_new(registry, scheme, variant, json_object_get(terms, "params"),
                                  error);
}

/* A run may be older than the scheme that now has its name. */
static bool is_scheme_of(const akp_scheme *scheme, const json_t *terms)
{
    const char *build = scheme_build(scheme);
    return scheme->version == wire_count_at(terms, "scheme_version") &&
           strcmp(build ? build : "", wire_text_at(terms, "scheme_build")) == 0;
}

json_t *decoding_new(const struct registry *registry, const json_t *terms, struct known known,
                     struct error *error)
{
    struct algorithm *algorithm = algorithm_of(registry, terms, &(struct error){0});
    bool is_same = algorithm && is_scheme_of(algorithm_scheme(algorithm), terms);
    json_t *result = decode(is_same ? algorithm : NULL, wire_count_at(terms, "seed"), known, error);
    algorithm_free(algorithm);
    return result;
}

/* ---- Routes ---- */

/* The player could have worked this out itself: the items are those shown to it, and the bits those
 * that it has paid for. */
bool get_decoding(struct request *request, struct error *error)
{
    TICKET_RUN(run, request, error);
    if (!run)
        return false;
    if (!wire_has(run->terms, "by_hand"))
        return error_set(error, ERROR_CONFLICT, "only a run that is played by hand is explained");
    const struct referee *referee = &run->referee;
    struct known known = {.instance = referee->instance,
                          .spans = referee->spans,
                          .span_count = referee->span_count,
                          .tape = referee->tape,
                          .bits = referee->advice_bits};
    return respond_json(request, MHD_HTTP_OK,
                        decoding_new(request->service->registry, run->terms, known, error));
}

/* What a decoder says before any item or bit. */
bool post_decoding(struct request *request, struct error *error)
{
    RATIONALS(capacity);
    mpq_set_ui(capacity, 1, 1);
    struct algorithm *algorithm =
        wire_get_number(request->json, "capacity", capacity, error)
            ? algorithm_of(request->service->registry, request->json, error)
            : NULL;
    struct instance *empty = instance_new();
    instance_set_capacity(empty, capacity);
    struct tape blank = {0};
    struct known nothing = {.instance = empty, .tape = &blank};
    json_t *result = algorithm ? decode(algorithm, 0, nothing, error) : NULL;
    instance_free(empty);
    algorithm_free(algorithm);
    return respond_json(request, MHD_HTTP_OK, result);
}
