#include "server/commands/options/number_list.h"

#include "common/base/memory.h"
#include "common/base/slice.h"
#include "common/instance/number.h"

#include <string.h>

enum {
    LIST_MAX_ENTRIES = 10000,
};

static bool add_number(struct number_list *list, const char *text, entry_parser *parse,
                       struct error *error)
{
    if (list->count == LIST_MAX_ENTRIES)
        return error_set(error, ERROR_TOO_LARGE, "the list has more than %d entries",
                         LIST_MAX_ENTRIES);
    mpq_ptr number = *APPEND(list->numbers, list->count, list->allocated);
    mpq_init(number);
    if (!parse(number, text, error))
        return false;
    for (size_t i = 0; i + 1 < list->count; i++)
        if (mpq_equal(list->numbers[i], number))
            return error_set(error, ERROR_INPUT, "%s is in the list twice", SHOWN(slice_of(text)));
    return true;
}

static bool add_range(struct number_list *list, struct slice range, const char *dots,
                      entry_parser *parse, struct error *error)
{
    size_t first, last;
    if (!slice_to_count((struct slice){range.at, dots}, &first) ||
        !slice_to_count((struct slice){dots + 2, range.end}, &last) || first > last)
        return error_set(error, ERROR_INPUT, "'%s' is not a rising range of whole numbers, as 1..5",
                         SHOWN(range));
    bool ok = true;
    for (size_t number = first; ok && number <= last; number++) {
        SCOPED_MEMORY char *text = text_new("%zu", number);
        ok = add_number(list, text, parse, error);
    }
    return ok;
}

static bool add_entry(struct number_list *list, char *text, entry_parser *parse,
                      struct error *error)
{
    struct slice entry = slice_trim(slice_of(text));
    if (slice_is_empty(entry))
        return error_set(error, ERROR_INPUT, "entry %zu of the list is empty", list->count + 1);
    text[entry.end - text] = '\0';
    const char *dots = strstr(entry.at, ".."), *dash = entry.at + strspn(entry.at, "0123456789");
    size_t last;
    if (dash > entry.at && (*dash == '-' || *dash == ':') &&
        slice_to_count((struct slice){dash + 1, entry.end}, &last))
        return error_set(error, ERROR_INPUT, "'%s' is no number; a range is written %s..%zu",
                         SHOWN(entry), SHOWN(((struct slice){entry.at, dash})), last);
    list->has_range |= dots != NULL;
    return dots ? add_range(list, entry, dots, parse, error)
                : add_number(list, entry.at, parse, error);
}

bool number_list_read(struct number_list *list, const struct arguments *arguments, const char *name,
                      entry_parser *parse, struct error *error)
{
    if (!option_given(arguments, name))
        return true;
    SCOPED_MEMORY char *text = memory_copy_string(option_text(arguments, name));
    bool ok = true;
    for (char *rest = text; ok && rest;)
        ok = add_entry(list, strsep(&rest, ","), parse, error);
    return ok || error_at(error, "--%s", name);
}

void number_list_clear(struct number_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        mpq_clear(list->numbers[i]);
    free(list->numbers);
    *list = (struct number_list){0};
}
