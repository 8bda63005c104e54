#include "common/formats/format.h"

#define DEFINE(name, ...) const struct format name##_format = {#name, __VA_ARGS__};
#define ADDRESS(name, ...) &name##_format,

FORMATS(DEFINE)
const struct format *const formats[] = {FORMATS(ADDRESS) NULL};

const struct format *format_named(struct slice name)
{
    const struct format *const *format = formats;
    while (*format && !slice_is(name, (*format)->name))
        format++;
    return *format;
}

const struct format *format_of_file(struct slice file_name)
{
    if (slice_take_suffix(&file_name, ".tsv"))
        return &csv_format;
    for (size_t i = 0; formats[i]; i++)
        if (formats[i]->extension && slice_take_suffix(&file_name, formats[i]->extension))
            return formats[i];
    return NULL;
}

/* ---- Hints ---- */

/* A column named "n" or "items" is ignored like any other that an item has no use for. */
static bool add_column(struct hints *hints, struct slice name)
{
    enum role role = slice_is(name, "-") ? ROLE_LABEL : role_of(name);
    hints->columns[hints->column_count++] = role_is_read(role) ? role : ROLE_LABEL;
    return role != ROLE_UNKNOWN;
}

static bool add_hint(struct hints *hints, struct slice hint, struct error *error)
{
    if (slice_is(hint, "decimal-comma"))
        hints->decimal_mark = ',';
    else if (slice_is(hint, "decimal-point"))
        hints->decimal_mark = '.';
    else if (slice_is(hint, "list") && hints->format == &csv_format)
        hints->list = true;
    else if (hints->format->most_columns == 0)
        return error_set(error, ERROR_INPUT,
                         "this format takes decimal-comma or decimal-point, not '%s'", SHOWN(hint));
    else if (hints->column_count == hints->format->most_columns)
        return error_set(error, ERROR_INPUT, "more than %zu columns, which is the limit",
                         hints->format->most_columns);
    else if (!add_column(hints, hint))
        return error_set(error, ERROR_INPUT,
                         "'%s' is none of size, value, - (a column to ignore), list, "
                         "decimal-comma and decimal-point",
                         SHOWN(hint));
    return true;
}

static bool check_columns(const struct hints *hints, struct error *error)
{
    size_t uses[ROLES] = {0};
    for (size_t column = 0; column < hints->column_count; column++)
        uses[hints->columns[column]]++;
    if (hints->column_count > 0 && hints->list)
        return error_set(error, ERROR_INPUT, "a list has no columns");
    if (hints->column_count > 0 && (uses[ROLE_SIZE] != 1 || uses[ROLE_VALUE] > 1))
        return error_set(error, ERROR_INPUT, "name one size column, and at most one value column");
    return true;
}

bool hints_parse(struct hints *hints, const char *text, struct error *error)
{
    *hints = (struct hints){0};
    if (!text)
        return true;
    struct slice rest = slice_of(text);
    hints->format = format_named(slice_trim(slice_take_until(&rest, ':')));
    bool ok = hints->format ||
              error_set(error, ERROR_INPUT,
                        "unknown format; the formats are " FORMAT_NAMES(FORMAT_NAME_AFTER_COMMA));
    while (ok && !slice_is_empty(rest))
        ok = add_hint(hints, slice_trim(slice_take_until(&rest, ',')), error);
    return (ok && check_columns(hints, error)) ||
           error_at(error, "--format %s", SHOWN(slice_of(text)));
}

const char *decimal_hint(const char *text, bool comma)
{
    if (slice_has(slice_of(text), ':'))
        return comma ? ",decimal-comma" : ",decimal-point";
    return comma ? ":decimal-comma" : ":decimal-point";
}
