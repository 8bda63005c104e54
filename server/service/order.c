#include "server/service/order.h"

#include "common/base/digest.h"
#include "common/game/algorithm_new.h"
#include "common/wire/log.h"
#include "common/wire/wire.h"

#include <string.h>

static const char *const player_names[] = {
    [PLAYER_CALLER] = "caller",
    [PLAYER_WORKER] = "worker",
    [PLAYER_ORACLE] = "oracle",
};

static bool read_player(struct order *order, const json_t *request, struct error *error)
{
    const char *player = "caller", *mode = "lockstep";
    if (!wire_get_text(request, "player", &player, error) ||
        !wire_get_text(request, "mode", &mode, error))
        return false;
    for (order->player = PLAYER_CALLER; strcmp(player, player_names[order->player]) != 0;
         order->player++)
        if (order->player == PLAYER_ORACLE)
            return error_set(error, ERROR_INPUT,
                             "player must be caller, worker or oracle, not '%s'",
                             excerpt(player, strlen(player)).text);

    order->streamed = strcmp(mode, "stream") == 0;
    bool local = order->player == PLAYER_ORACLE && strcmp(mode, "local") == 0;
    if (!order->streamed && !local && strcmp(mode, "lockstep") != 0)
        return error_set(error, ERROR_INPUT, "mode must be lockstep or stream, not '%s'",
                         excerpt(mode, strlen(mode)).text);
    if (order->streamed && order->player == PLAYER_WORKER)
        return error_set(error, ERROR_INPUT, "a worker plays in lockstep mode only");
    return true;
}

static bool read_by_hand(struct order *order, const json_t *request, struct error *error)
{
    const json_t *by_hand = json_object_get(request, "by_hand");
    if (wire_has(request, "by_hand") && !json_is_boolean(by_hand))
        return error_set(error, ERROR_INPUT, "by_hand must be true or false");
    order->by_hand = json_is_true(by_hand);
    return !order->by_hand || order->player == PLAYER_CALLER ||
           error_set(error, ERROR_INPUT, "only the caller can play by hand");
}

/* The request's params, with its fee among them. */
static json_t *params_new(const json_t *request, struct error *error)
{
    json_t *given = json_object_get(request, "params"), *fee = json_object_get(request, FEE);
    if (!wire_has(request, FEE) || (wire_has(request, "params") && !json_is_object(given)))
        return given ? json_incref(given) : json_object();
    if (wire_has(given, FEE) && !json_equal(json_object_get(given, FEE), fee)) {
        error_format(error, ERROR_INPUT, "the fee is given twice: beside params, and in them");
        return NULL;
    }
    json_t *params = json_is_object(given) ? json_copy(given) : json_object();
    json_object_set(params, FEE, fee);
    return params;
}

static bool read_advice(struct order *order, const json_t *request, const struct registry *registry,
                        struct error *error)
{
    const char *scheme = NULL, *tape = NULL, *name = NULL;
    enum variant variant;
    json_auto_t *params = params_new(request, error);
    if (!params || !wire_get_text(request, "scheme", &scheme, error) ||
        !wire_get_text(request, "tape", &tape, error) ||
        !wire_get_text(request, "variant", &name, error) || !variant_parse(&variant, name, error))
        return false;
    order->given_tape = tape != NULL;
    if (tape && !tape_write_text(&order->tape, tape, error))
        return false;
    if (!tape || scheme) {
        scheme = scheme ? scheme : variant_rules(variant)->default_scheme;
        order->algorithm = registry_algorithm_new(registry, scheme, name, params, error);
        if (!order->algorithm)
            return false;
        variant = algorithm_variant(order->algorithm);
    } else if (json_object_size(params) > wire_has(params, FEE)) {
        return error_set(error, ERROR_INPUT, "params need a scheme, whose decoder reads the tape");
    } else if (order->player != PLAYER_CALLER) {
        return error_set(
            error, ERROR_INPUT,
            "without a scheme, only the caller can decode the tape, so player must be caller");
    } else if (wire_has(params, FEE) && !rules_check_has_fee(variant_rules(variant), error)) {
        return false;
    }
    order->variant = variant;
    return rules_init(&order->rules, variant, params, error);
}

static bool check_flip(const json_t *flip, struct error *error)
{
    INTEGERS(seen);
    bool ok = json_is_array(flip);
    for (size_t i = 0; ok && i < json_array_size(flip); i++) {
        const json_t *entry = json_array_get(flip, i);
        mp_bitcnt_t offset = (mp_bitcnt_t)json_integer_value(entry);
        ok = json_is_integer(entry) && offset < TAPE_MAX_BITS && !mpz_tstbit(seen, offset);
        if (ok)
            mpz_setbit(seen, offset);
    }
    return ok ||
           error_set(error, ERROR_INPUT, "flip must list offsets from 0 to %d, each at most once",
                     TAPE_MAX_BITS - 1);
}

static bool read_errors(struct order *order, const json_t *request, struct error *error)
{
    order->flip = json_object_get(request, "flip");
    if ((wire_has(request, "flip") && !check_flip(order->flip, error)) ||
        !wire_get_number(request, "noise", order->noise, error))
        return false;
    return mpq_cmp_ui(order->noise, 1, 1) <= 0 ||
           error_set(error, ERROR_INPUT, "noise is a probability, and %s is above 1",
                     number_excerpt(order->noise).text);
}

bool order_init(struct order *order, const json_t *request, const struct registry *registry,
                struct error *error)
{
    *order = (struct order){0};
    mpq_init(order->noise);
    if (!wire_has(request, "instance"))
        return error_set(error, ERROR_INPUT, "instance is missing; POST /v1/instances gives an id");
    return wire_get_text(request, "instance", &order->instance, error) &&
           wire_get_count(request, "seed", &order->seed, error) &&
           read_player(order, request, error) && read_by_hand(order, request, error) &&
           read_advice(order, request, registry, error) && read_errors(order, request, error);
}

void order_clear(struct order *order)
{
    algorithm_free(order->algorithm);
    rules_clear(&order->rules);
    tape_clear(&order->tape);
    mpq_clear(order->noise);
}

static const char *mode_name(const struct order *order)
{
    if (order->player == PLAYER_ORACLE)
        return "local";
    return order->streamed ? "stream" : "lockstep";
}

json_t *order_terms_new(const struct order *order, const json_t *description)
{
    const akp_scheme *scheme = order->algorithm ? algorithm_scheme(order->algorithm) : NULL;
    json_t *terms = json_object();
    json_object_set_new(terms, "id", json_string(secret_draw().text));
    json_object_set_new(terms, "created", json_string(timestamp_now().text));
    json_object_set_new(terms, "instance", json_string(order->instance));
    json_object_set_new(terms, "instance_name",
                        json_deep_copy(json_object_get(description, "name")));
    json_object_set_new(terms, "scheme", scheme ? json_string(scheme->name) : json_null());
    json_object_set_new(terms, "scheme_version",
                        scheme ? wire_count(scheme->version) : json_null());
    json_object_set_new(terms, "params",
                        scheme ? algorithm_params_to_json(order->algorithm) : json_object());
    rules_add_to_json(terms, &order->rules);
    json_object_set_new(terms, "seed", wire_count(order->seed));
    json_object_set_new(terms, "mode", json_string(mode_name(order)));
    json_object_set_new(terms, "player", json_string(player_names[order->player]));
    if (scheme && scheme_build(scheme))
        json_object_set_new(terms, "scheme_build", json_string(scheme_build(scheme)));
    if (order->by_hand)
        json_object_set_new(terms, "by_hand", json_true());
    if (order->given_tape)
        json_object_set_new(terms, "given_tape", json_true());
    if (json_array_size(order->flip) > 0)
        json_object_set_new(terms, "flip", json_deep_copy(order->flip));
    if (mpq_sgn(order->noise) > 0)
        json_object_set_new(terms, "noise", wire_number(order->noise));
    return terms;
}
