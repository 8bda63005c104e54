#include "common/wire/http_status.h"

#include "common/base/memory.h"

#include <string.h>

static const struct {
    const char *code;
    unsigned status;
} kinds[] = {
    [ERROR_FAILED] = {"failed", 500},
    [ERROR_INPUT] = {"bad-input", 400},
    [ERROR_LACKS_SCHEME] = {"lacks-scheme", 400},
    [ERROR_TOO_LARGE] = {"too-large", 413},
    [ERROR_NOT_FOUND] = {"not-found", 404},
    [ERROR_WRONG_METHOD] = {"wrong-method", 405},
    [ERROR_GONE] = {"gone", 410},
    [ERROR_CONFLICT] = {"conflict", 409},
    [ERROR_ILLEGAL] = {"illegal", 422},
    [ERROR_CRASH] = {"crash", 422},
    [ERROR_HANG] = {"hang", 422},
    [ERROR_UNAUTHORIZED] = {"unauthorized", 401},
    [ERROR_FORBIDDEN] = {"forbidden", 403},
    [ERROR_TOO_MANY] = {"too-many", 429},
    [ERROR_UNAVAILABLE] = {"unavailable", 503},
    [ERROR_NO_SPACE] = {"no-space", 507},
};

const char *error_code_of(enum error_kind kind)
{
    return kinds[kind].code;
}

unsigned http_status_of(enum error_kind kind)
{
    return kinds[kind].status;
}

enum error_kind error_kind_of(const char *code, unsigned status)
{
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++)
        if (strcmp(kinds[kind].code, code) == 0)
            return (enum error_kind)kind;
    /* Of the kinds that share a status, the first is the most general. */
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++)
        if (kinds[kind].status == status)
            return (enum error_kind)kind;
    return ERROR_FAILED;
}
