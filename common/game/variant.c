#include "common/game/variant.h"

#include "common/base/slice.h"
#include "common/game/parameter.h"
#include "common/wire/wire.h"

#include <string.h>

#define RULES(constant, ...) {__VA_ARGS__, .fee = {{{0}, {0}}}},
static const struct rules table[VARIANTS] = {EACH_VARIANT(RULES)};

const struct rules *variant_rules(enum variant variant)
{
    return &table[variant];
}

bool rules_init(struct rules *rules, enum variant variant, const json_t *terms, struct error *error)
{
    static const akp_parameter fee = {.name = FEE, .fallback = DEFAULT_FEE, .range = "(0, 1)"};
    *rules = table[variant];
    mpq_init(rules->fee);
    return !rules_allow(rules, ACTION_RESERVE) || parameter_read(&fee, terms, rules->fee, error);
}

void rules_clear(struct rules *rules)
{
    if (rules->name)
        mpq_clear(rules->fee);
}

bool rules_check_has_fee(const struct rules *rules, struct error *error)
{
    return rules_allow(rules, ACTION_RESERVE) ||
           error_set(error, ERROR_INPUT,
                     "a fee is for the variants with reservation, and this is %s", rules->name);
}

json_t *rules_add_to_json(json_t *object, const struct rules *rules)
{
    json_object_set_new(object, "variant", json_string(rules->name));
    if (rules_allow(rules, ACTION_RESERVE))
        json_object_set_new(object, FEE, wire_number(rules->fee));
    return object;
}

void rules_copies(const struct rules *rules, mpz_ptr copies, mpq_srcptr room, mpq_srcptr size)
{
    if (mpq_sgn(size) == 0)
        mpz_set_ui(copies, 0);
    else if (rules->copies == ONE_COPY)
        mpz_set_ui(copies, mpq_cmp(size, room) <= 0);
    else
        number_copies(copies, room, size);
}

bool rules_cap_copies(const struct rules *rules, mpz_ptr copies)
{
    bool all = rules->copies == ONE_COPY && mpz_sgn(copies) > 0;
    if (all)
        mpz_set_ui(copies, 1);
    return all;
}

/* ---- Names ---- */

const char *variant_name(enum variant variant)
{
    return table[variant].name;
}

const char *variant_problem(enum variant variant)
{
    return variant_name(variant_is_zero_one(variant) ? VARIANT_ZERO_ONE : VARIANT_UNBOUNDED);
}

static bool parse(enum variant *variant, struct slice name, struct error *error)
{
    for (*variant = 0; *variant < VARIANTS; ++*variant)
        if (slice_is(name, variant_name(*variant)))
            return true;
    *variant = VARIANT_UNBOUNDED;
    return error_set(error, ERROR_INPUT, "unknown variant '%s': there are " VARIANT_NAMES(AND),
                     SHOWN(name));
}

bool variant_parse(enum variant *variant, const char *name, struct error *error)
{
    return parse(variant, slice_of(name ? name : variant_name(VARIANT_UNBOUNDED)), error);
}

enum variant variant_named(const char *name)
{
    enum variant variant;
    variant_parse(&variant, name, &(struct error){0});
    return variant;
}

/* ---- The variants of a scheme ---- */

static bool has(const struct variant_list *list, enum variant variant)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->variants[i] == variant)
            return true;
    return false;
}

static const char *declared_by(const akp_scheme *scheme)
{
    return scheme->variant && *scheme->variant ? scheme->variant : variant_name(VARIANT_UNBOUNDED);
}

bool variants_of_scheme(struct variant_list *list, const akp_scheme *scheme, struct error *error)
{
    *list = (struct variant_list){0};
    struct slice rest = slice_of(declared_by(scheme));
    do {
        enum variant variant;
        if (!parse(&variant, slice_trim(slice_take_until(&rest, ',')), error))
            return error_at(error, "%s", scheme->name);
        if (!has(list, variant))
            list->variants[list->count++] = variant;
    } while (!slice_is_empty(rest));
    return true;
}

bool variant_for_scheme(enum variant *variant, const akp_scheme *scheme, const char *name,
                        struct error *error)
{
    struct variant_list played;
    if (!variants_of_scheme(&played, scheme, error))
        return false;
    *variant = played.variants[0];
    if (name && !variant_parse(variant, name, error))
        return false;
    return has(&played, *variant) ||
           error_set(error, ERROR_INPUT, "%s does not play the variant %s: it is a scheme for %s",
                     scheme->name, variant_name(*variant), declared_by(scheme));
}
