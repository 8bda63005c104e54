#include "client/report/selection.h"

#include "common/base/memory.h"
#include "common/game/variant.h"
#include "common/wire/wire.h"

#include <string.h>

/* ---- Groups ---- */

const char *grouping_name(enum grouping grouping)
{
    return grouping == BY_FAMILY ? "family" : "folder";
}

bool grouping_parse(enum grouping *grouping, const char *name, struct error *error)
{
    *grouping = name && strcmp(name, grouping_name(BY_FOLDER)) == 0 ? BY_FOLDER : BY_FAMILY;
    return !name || strcmp(name, grouping_name(*grouping)) == 0 ||
           error_set(error, ERROR_INPUT, "'%s' is not family or folder", SHOWN(slice_of(name)));
}

static struct slice words_before_digits(const char *name)
{
    struct slice words = {name, name};
    for (const char *at = name; *at && *at != '.' && *at != '#'; at += strspn(at, "-_ ")) {
        struct slice word = {at, at + strcspn(at, "-_ .#")};
        if (slice_has_digit(word))
            break;
        words.end = at = word.end;
    }
    return words;
}

/* `generate` puts the members of a lower-bound family into a folder such as 01-halves-n3. */
static struct slice without_size(struct slice folder)
{
    struct slice rest = folder;
    while (rest.end > rest.at && is_digit(rest.end[-1]))
        rest.end--;
    return rest.end < folder.end && slice_take_suffix(&rest, "-n") && !slice_is_empty(rest)
               ? rest
               : folder;
}

struct slice group_of(const char *instance, enum grouping grouping)
{
    const char *name = basename(instance);
    struct slice folder = name == instance       ? slice_of(".")
                          : name == instance + 1 ? slice_of("/")
                                                 : (struct slice){instance, name - 1};
    if (grouping == BY_FOLDER)
        return folder;
    struct slice family = words_before_digits(name);
    const char *slash = memrchr(folder.at, '/', slice_length(folder) - 1);
    return slice_is_empty(family)
               ? without_size((struct slice){slash ? slash + 1 : folder.at, folder.end})
               : family;
}

/* ---- Parts ---- */

static int by_version(const void *a, const void *b)
{
    return strverscmp(((const struct part *)a)->name, ((const struct part *)b)->name);
}

static int by_variant(const void *a, const void *b)
{
    return (int)variant_named(((const struct part *)a)->name) -
           (int)variant_named(((const struct part *)b)->name);
}

/* A part for each value of the field. For FIELD_INSTANCE, a part for each group of instances. */
static struct parts parts_by(const struct rows *rows, enum field_id field, enum grouping grouping)
{
    size_t allocated = 0;
    struct parts parts = {.at = memory_new(0, sizeof *parts.at)};
    json_auto_t *numbers = json_object(); /* of the parts, from 1, by their names */
    for (size_t i = 0; i < rows->count; i++) {
        const char *cell = rows->at[i]->cells[field];
        struct slice key = field == FIELD_INSTANCE ? group_of(cell, grouping) : slice_of(cell);
        size_t number =
            (size_t)json_integer_value(json_object_getn(numbers, key.at, slice_length(key)));
        if (number == 0) {
            *APPEND(parts.at, parts.count, allocated) = (struct part){.name = slice_copy(key)};
            number = parts.count;
            json_object_setn_new_nocheck(numbers, key.at, slice_length(key), wire_count(number));
        }
        struct rows *view = &parts.at[number - 1].view;
        rows_add(view, rows->at[i]);
        view->sorted = view->count;
    }
    qsort(parts.at, parts.count, sizeof *parts.at,
          field == FIELD_VARIANT ? by_variant : by_version);
    return parts;
}

struct parts parts_by_variant(const struct rows *rows)
{
    return parts_by(rows, FIELD_VARIANT, BY_FAMILY);
}

struct parts parts_by_group(const struct rows *rows, enum grouping grouping)
{
    return parts_by(rows, FIELD_INSTANCE, grouping);
}

void parts_clear(struct parts *parts)
{
    for (size_t i = 0; i < parts->count; i++) {
        free(parts->at[i].name);
        free(parts->at[i].view.at);
    }
    free(parts->at);
}

/* ---- Choosing rows ---- */

/* Marks the part that has this name. `kind` says what the names are of. */
static bool mark_part(bool *wanted, const struct parts *parts, const char *name, const char *kind,
                      struct error *error)
{
    SCOPED(buffer_clear) struct buffer names = {0};
    for (size_t i = 0; i < parts->count; i++) {
        if (*name && strcmp(parts->at[i].name, name) == 0)
            return wanted[i] = true;
        buffer_printf(&names, "%s%s", names.length ? ", " : "", parts->at[i].name);
    }
    return error_set(error, ERROR_INPUT, "no row has the %s '%s'; the rows have %s", kind,
                     SHOWN(slice_of(name)), names.length ? names.data : "none");
}

/* Keeps the rows of the marked parts, and of the part without a name. */
static void keep_marked(struct rows *rows, const struct parts *parts, const bool *wanted)
{
    rows->count = rows->sorted = 0;
    for (size_t i = 0; i < parts->count; i++)
        for (size_t k = 0; k < parts->at[i].view.count; k++)
            if (wanted[i] || !*parts->at[i].name)
                rows_add(rows, parts->at[i].view.at[k]);
            else
                free(parts->at[i].view.at[k]);
    rows_merge(rows); /* their keys differ, so it only sorts */
}

bool rows_keep(struct rows *rows, enum field_id field, const char *list, struct error *error)
{
    SCOPED(parts_clear) struct parts parts = parts_by(rows, field, BY_FAMILY);
    SCOPED_MEMORY bool *wanted = memory_new(parts.count, sizeof *wanted);
    RATIONALS(number);
    struct slice rest = slice_of(list);
    do {
        /* A row has its epsilon in lowest terms. */
        SCOPED_MEMORY char *word = slice_copy(slice_trim(slice_take_until(&rest, ',')));
        bool is_number = field == FIELD_EPSILON && number_parse(number, word, &(struct error){0});
        SCOPED_MEMORY char *exact = is_number ? number_text_new(number) : NULL;
        if (!mark_part(wanted, &parts, exact ? exact : word, field_name(field), error))
            return false;
    } while (!slice_is_empty(rest));
    keep_marked(rows, &parts, wanted);
    return true;
}

bool rows_keep_group(struct rows *rows, enum grouping grouping, const char *name,
                     struct error *error)
{
    SCOPED(parts_clear) struct parts parts = parts_by_group(rows, grouping);
    SCOPED_MEMORY bool *wanted = memory_new(parts.count, sizeof *wanted);
    if (!mark_part(wanted, &parts, name, grouping_name(grouping), error))
        return false;
    keep_marked(rows, &parts, wanted);
    return true;
}
