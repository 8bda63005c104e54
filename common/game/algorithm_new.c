#include "common/game/algorithm_new.h"

#include "common/base/memory.h"
#include "common/game/context.h"
#include "common/game/parameter.h"
#include "common/wire/wire.h"

#include <string.h>

static bool refuse_name(const akp_scheme *scheme, const char *name, struct error *error)
{
    SCOPED(buffer_clear) struct buffer known = {0};
    for (size_t i = 0; i < parameter_count(scheme); i++)
        buffer_printf(&known, "%s%s", i ? ", " : "", scheme->parameters[i].name);
    return error_set(error, ERROR_INPUT, "%s has no parameter '%s'; it takes %s", scheme->name,
                     excerpt(name, strlen(name)).text, known.length ? known.data : "none");
}

static bool read_params(struct algorithm *algorithm, const json_t *params, struct error *error)
{
    const akp_scheme *scheme = algorithm->scheme;
    if (params && !json_is_null(params) && !json_is_object(params))
        return error_set(error, ERROR_INPUT, "params must be an object from names to values");
    const char *name;
    const json_t *value;
    json_object_foreach ((json_t *)params, name, value)
        if (!algorithm_param(algorithm, name))
            return strcmp(name, FEE) == 0 ? rules_check_has_fee(&algorithm->rules, error)
                                          : refuse_name(scheme, name, error);
    if (rules_allow(&algorithm->rules, ACTION_RESERVE) && parameter_find(scheme, FEE))
        return error_set(error, ERROR_INPUT,
                         "%s declares a parameter '" FEE
                         "', but with reservation the fee is the game's",
                         scheme->name);
    for (size_t i = 0; i < algorithm->value_count; i++)
        if (!parameter_read(&scheme->parameters[i], params, algorithm->values[i], error))
            return error_at(error, "%s", scheme->name);
    return true;
}

static void assume(akp_context *context, struct algorithm *algorithm, enum assumed kind,
                   akp_range range)
{
    mpq_ptr low = akp_rational(context), high = range.high ? akp_rational(context) : NULL;
    if (range.low)
        context_admit(context, low, range.low, "an assumption");
    if (range.high)
        context_admit(context, high, range.high, "an assumption");
    struct error error;
    if (!assumptions_narrow(&algorithm->assumptions, kind, low, high, &error))
        akp_fail(context, "its assumptions: %s", error.message);
}

static void ask_for_claims(akp_context *context, void *argument)
{
    struct algorithm *algorithm = argument;
    const akp_scheme *scheme = algorithm->scheme;
    if (scheme->assumes) {
        akp_assumptions assumed = scheme->assumes(context);
        assume(context, algorithm, ASSUMED_SIZE, assumed.size);
        assume(context, algorithm, ASSUMED_VALUE, assumed.value);
        assume(context, algorithm, ASSUMED_DENSITY, assumed.density);
    }
    algorithm->guaranteed =
        scheme->guarantee.ratio && scheme->guarantee.ratio(context, algorithm->guarantee);
    if (algorithm->guaranteed)
        context_admit_ratio(context, algorithm->guarantee, algorithm->guarantee);
}

/* They are the same at every capacity, so the scheme is asked at capacity 1. */
static bool settle_claims(struct algorithm *algorithm, struct error *error)
{
    RATIONALS(one);
    mpq_set_ui(one, 1, 1);
    return context_call(algorithm, one, ask_for_claims, algorithm, error);
}

struct algorithm *algorithm_new(const akp_scheme *scheme, const char *variant, const json_t *params,
                                struct error *error)
{
    size_t count = parameter_count(scheme);
    struct algorithm *algorithm = memory_new(1, sizeof *algorithm + count * sizeof(mpq_t));
    algorithm->scheme = scheme;
    algorithm->value_count = count;
    mpq_init(algorithm->guarantee);
    assumptions_init(&algorithm->assumptions);
    for (size_t i = 0; i < count; i++)
        mpq_init(algorithm->values[i]);
    if (variant_for_scheme(&algorithm->variant, scheme, variant, error) &&
        rules_init(&algorithm->rules, algorithm->variant, params, error) &&
        read_params(algorithm, params, error) && settle_claims(algorithm, error))
        return algorithm;
    algorithm_free(algorithm);
    return NULL;
}

void algorithm_free(struct algorithm *algorithm)
{
    if (!algorithm)
        return;
    for (size_t i = 0; i < algorithm->value_count; i++)
        mpq_clear(algorithm->values[i]);
    mpq_clear(algorithm->guarantee);
    assumptions_clear(&algorithm->assumptions);
    rules_clear(&algorithm->rules);
    free(algorithm);
}

json_t *default_assumptions_to_json(const akp_scheme *scheme)
{
    struct error ignored;
    struct algorithm *algorithm =
        scheme->assumes ? algorithm_new(scheme, NULL, NULL, &ignored) : NULL;
    json_t *assumed = algorithm && assumptions_any(&algorithm->assumptions)
                          ? assumptions_to_json(&algorithm->assumptions)
                          : json_null();
    algorithm_free(algorithm);
    return assumed;
}
