#include "common/game/assumptions.h"

#include "common/base/memory.h"
#include "common/instance/item.h"
#include "common/wire/wire.h"

#include <string.h>

static const char *const names[ASSUMED_KINDS] = {
    [ASSUMED_SIZE] = "size", [ASSUMED_VALUE] = "value", [ASSUMED_DENSITY] = "density"};

void assumptions_init(struct assumptions *assumptions)
{
    for (enum assumed kind = 0; kind < ASSUMED_KINDS; kind++) {
        struct assumed_range *range = &assumptions->ranges[kind];
        mpq_inits(range->low, range->high, NULL);
        range->has_high = false;
    }
}

void assumptions_clear(struct assumptions *assumptions)
{
    for (enum assumed kind = 0; kind < ASSUMED_KINDS; kind++)
        mpq_clears(assumptions->ranges[kind].low, assumptions->ranges[kind].high, NULL);
}

/* ---- Narrowing ---- */

static bool check_range(const struct assumed_range *range, enum assumed kind, struct error *error)
{
    if (range->has_high && mpq_cmp(range->low, range->high) > 0)
        return error_set(error, ERROR_INPUT, "no %s is at least %s and at most %s", names[kind],
                         number_excerpt(range->low).text, number_excerpt(range->high).text);
    if (kind == ASSUMED_SIZE &&
        (mpq_cmp_ui(range->low, 1, 1) > 0 || (range->has_high && mpq_sgn(range->high) == 0)))
        return error_set(error, ERROR_INPUT,
                         "a size is a share of the capacity, so its range must reach into (0, 1]");
    return true;
}

bool assumptions_narrow(struct assumptions *assumptions, enum assumed kind, mpq_srcptr low,
                        mpq_srcptr high, struct error *error)
{
    struct assumed_range *range = &assumptions->ranges[kind];
    if (low && mpq_cmp(low, range->low) > 0)
        mpq_set(range->low, low);
    if (high && (!range->has_high || mpq_cmp(high, range->high) < 0)) {
        mpq_set(range->high, high);
        range->has_high = true;
    }
    return check_range(range, kind, error);
}

bool assumptions_intersect(struct assumptions *assumptions, const struct assumptions *others,
                           struct error *error)
{
    for (enum assumed kind = 0; kind < ASSUMED_KINDS; kind++) {
        const struct assumed_range *range = &others->ranges[kind];
        if (!assumptions_narrow(assumptions, kind, range->low, range->has_high ? range->high : NULL,
                                error))
            return false;
    }
    return true;
}

/* The ends are NULL where they are open. */
static bool narrow_by_text(struct assumptions *assumptions, const char *name, const char *low,
                           const char *high, struct error *error)
{
    enum assumed kind = 0;
    while (kind < ASSUMED_KINDS && strcmp(name, names[kind]) != 0)
        kind++;
    if (kind == ASSUMED_KINDS)
        return error_set(error, ERROR_INPUT, "a range is for size, value or density, not for '%s'",
                         excerpt(name, strlen(name)).text);
    RATIONALS(from, to);
    if ((low && !number_parse(from, low, error)) || (high && !number_parse(to, high, error)))
        return error_at(error, "the range of %s", name);
    return assumptions_narrow(assumptions, kind, from, high ? to : NULL, error);
}

bool assumptions_parse(struct assumptions *assumptions, const char *text, struct error *error)
{
    SCOPED_MEMORY char *name = memory_copy_string(text);
    char *equals = strchr(name, '='), *dots = equals ? strstr(equals, "..") : NULL;
    /* Three dots could be read in two ways: 1...5 might end at 5 or at .5. */
    if (!dots || dots[2] == '.')
        return error_set(error, ERROR_INPUT, "'%s' is no range like size=..1/100 or density=1..100",
                         excerpt(text, strlen(text)).text);
    *equals = *dots = '\0';
    return narrow_by_text(assumptions, name, equals[1] ? equals + 1 : NULL,
                          dots[2] ? dots + 2 : NULL, error);
}

static bool is_end(const json_t *end)
{
    return json_is_string(end) || json_is_null(end);
}

bool assumptions_from_json(struct assumptions *assumptions, const json_t *object,
                           struct error *error)
{
    if (object && !json_is_null(object) && !json_is_object(object))
        return error_set(error, ERROR_INPUT, "assumptions map size, value or density to a range");
    const char *name;
    const json_t *ends;
    json_object_foreach ((json_t *)object, name, ends) {
        const json_t *low = json_array_get(ends, 0), *high = json_array_get(ends, 1);
        if (json_array_size(ends) != 2 || !is_end(low) || !is_end(high))
            return error_set(error, ERROR_INPUT,
                             "the range of %s must be two ends, each a number in a string, or null",
                             excerpt(name, strlen(name)).text);
        if (!narrow_by_text(assumptions, name, json_string_value(low), json_string_value(high),
                            error))
            return false;
    }
    return true;
}

/* ---- Testing ---- */

static bool is_free(const struct assumed_range *range)
{
    return mpq_sgn(range->low) == 0 && !range->has_high;
}

bool assumptions_any(const struct assumptions *assumptions)
{
    for (enum assumed kind = 0; kind < ASSUMED_KINDS; kind++)
        if (!is_free(&assumptions->ranges[kind]))
            return true;
    return false;
}

bool assumed_range_has(const struct assumed_range *range, mpq_srcptr number)
{
    return mpq_cmp(number, range->low) >= 0 &&
           (!range->has_high || mpq_cmp(number, range->high) <= 0);
}

/* A quotient by 0 lies above every number. */
static bool has_quotient(const struct assumed_range *range, mpq_srcptr above, mpq_srcptr below)
{
    if (is_free(range) || mpq_sgn(below) == 0)
        return !range->has_high;
    RATIONALS(quotient);
    mpq_div(quotient, above, below);
    return assumed_range_has(range, quotient);
}

bool assumptions_admit(const struct assumptions *assumptions, mpq_srcptr capacity, mpq_srcptr size,
                       mpq_srcptr value)
{
    return has_quotient(&assumptions->ranges[ASSUMED_SIZE], size, capacity) &&
           assumed_range_has(&assumptions->ranges[ASSUMED_VALUE], value) &&
           has_quotient(&assumptions->ranges[ASSUMED_DENSITY], value, size);
}

size_t assumptions_first_outside(const struct assumptions *assumptions,
                                 const struct instance *instance)
{
    if (!assumptions_any(assumptions))
        return 0;
    struct item item;
    item_init(&item);
    size_t outside = 0;
    for (size_t index = 1; index <= instance_count(instance) && !outside; index++) {
        item_load(&item, instance, index);
        if (instance_packable(instance, index) &&
            !assumptions_admit(assumptions, instance_capacity(instance), item.size, item.value))
            outside = index;
    }
    item_clear(&item);
    return outside;
}

/* ---- Showing ---- */

json_t *assumptions_to_json(const struct assumptions *assumptions)
{
    json_t *object = json_object();
    for (enum assumed kind = 0; kind < ASSUMED_KINDS; kind++) {
        const struct assumed_range *range = &assumptions->ranges[kind];
        if (!is_free(range))
            json_object_set_new(
                object, names[kind],
                json_pack("[o, o]", mpq_sgn(range->low) ? wire_number(range->low) : json_null(),
                          range->has_high ? wire_number(range->high) : json_null()));
    }
    return object;
}

static const char *unit_of(enum assumed kind)
{
    return kind == ASSUMED_SIZE ? " of the capacity" : "";
}

static void append_range(struct buffer *text, const struct assumptions *assumptions,
                         enum assumed kind)
{
    const struct assumed_range *range = &assumptions->ranges[kind];
    bool has_low = mpq_sgn(range->low) > 0;
    buffer_puts(text, names[kind]);
    if (has_low)
        buffer_printf(text, " %s %s", range->has_high ? "from" : "at least",
                      number_excerpt(range->low).text);
    if (range->has_high)
        buffer_printf(text, " %s %s", has_low ? "to" : "at most", number_excerpt(range->high).text);
    buffer_puts(text, unit_of(kind));
}

void assumptions_append(struct buffer *text, const struct assumptions *assumptions)
{
    const char *separator = "";
    for (enum assumed kind = 0; kind < ASSUMED_KINDS; kind++) {
        if (is_free(&assumptions->ranges[kind]))
            continue;
        buffer_puts(text, separator);
        append_range(text, assumptions, kind);
        separator = ", ";
    }
}

void assumptions_explain(struct buffer *text, const struct assumptions *assumptions,
                         const struct instance *instance, size_t index)
{
    RATIONALS(size, value, density);
    instance_size(instance, index, size);
    instance_value(instance, index, value);
    bool finite = mpq_sgn(size) > 0;
    if (finite) {
        mpq_div(density, value, size);
        mpq_div(size, size, instance_capacity(instance));
    }
    mpq_srcptr measures[ASSUMED_KINDS] = {
        [ASSUMED_SIZE] = size, [ASSUMED_VALUE] = value, [ASSUMED_DENSITY] = density};
    enum assumed kind = 0;
    while (kind < ASSUMED_DENSITY && assumed_range_has(&assumptions->ranges[kind], measures[kind]))
        kind++;
    buffer_printf(text, "item %zu has %s %s%s, and the scheme assumes ", index, names[kind],
                  kind == ASSUMED_DENSITY && !finite ? "inf" : number_excerpt(measures[kind]).text,
                  unit_of(kind));
    append_range(text, assumptions, kind);
}
