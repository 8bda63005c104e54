#include "common/game/parameter.h"

#include "common/wire/wire.h"

#include <stdio.h>
#include <string.h>

size_t parameter_count(const akp_scheme *scheme)
{
    size_t count = 0;
    while (scheme->parameters && scheme->parameters[count].name)
        count++;
    return count;
}

const akp_parameter *parameter_find(const akp_scheme *scheme, const char *name)
{
    for (const akp_parameter *known = scheme->parameters; known && known->name; known++)
        if (strcmp(known->name, name) == 0)
            return known;
    return NULL;
}

/* order = the sign of value - end. */
static bool compare_with_end(mpq_srcptr value, const char *end, int *order)
{
    struct error ignored;
    RATIONALS(number);
    bool infinite = strcmp(end, "inf") == 0;
    bool ok = infinite || number_parse(number, end, &ignored);
    *order = infinite ? -1 : mpq_cmp(value, number);
    return ok;
}

static bool check_range(const char *range, mpq_srcptr value, struct error *error)
{
    char opening[2], low[64], high[64], closing[2];
    int to_low, to_high;
    if (sscanf(range, "%1[[(] %63[^, ] , %63[^]) ] %1[])]", opening, low, high, closing) != 4 ||
        !compare_with_end(value, low, &to_low) || !compare_with_end(value, high, &to_high))
        return error_set(error, ERROR_INPUT,
                         "the range '%s' is no interval like (0, inf) or [1, 8]", range);
    if (to_low < 0 || (to_low == 0 && *opening == '(') || to_high > 0 ||
        (to_high == 0 && *closing == ')'))
        return error_set(error, ERROR_INPUT, "%s is outside the range %s",
                         number_excerpt(value).text, range);
    return true;
}

static bool check(const akp_parameter *parameter, mpq_srcptr value, struct error *error)
{
    if (parameter->integer && mpz_cmp_ui(mpq_denref(value), 1) != 0)
        return error_set(error, ERROR_INPUT, "%s is not a whole number",
                         number_excerpt(value).text);
    return !parameter->range || check_range(parameter->range, value, error);
}

bool parameter_read(const akp_parameter *parameter, const json_t *params, mpq_ptr value,
                    struct error *error)
{
    if (!parameter->fallback)
        return error_set(error, ERROR_INPUT, "%s has no default", parameter->name);
    if (!number_parse(value, parameter->fallback, error))
        return error_at(error, "the default of %s", parameter->name);
    if (!wire_get_number(params, parameter->name, value, error)) {
        if (parameter->range)
            error_format(error, error->kind, "%s; the range is %s", error->message,
                         parameter->range);
        return false;
    }
    return check(parameter, value, error) || error_at(error, "%s", parameter->name);
}
