#include "common/wire/report_fields.h"

#define DESCRIBE(constant, key, holds, sweep, page, ...) \
    {.name = (key),                                      \
     .kind = HOLDS_##holds,                              \
     .sweep_column = (sweep),                            \
     .page_column = (page),                              \
     .flags = __VA_ARGS__},

const struct report_field report_fields[FIELDS] = {REPORT_FIELDS(DESCRIBE)};

const char *report_broken_claim(const json_t *report)
{
    for (const struct report_field *field = report_fields; field < report_fields + FIELDS; field++)
        if (field->claim && json_is_false(json_object_get(report, field->name)))
            return field->claim;
    return NULL;
}
