#include "server/formats/arrays/items.h"

#include <string.h>

enum {
    MOST_HEADINGS = 16,
};

static bool take_element(struct reader *reader, const struct named *list, enum role role,
                         const struct element *element)
{
    struct slice text = element->text;
    reader->lines.number = element->line;
    if (!role_is_read(role))
        return true;
    if (element->nested)
        return reader_fail(reader,
                           "'%s' has brackets where a number should be, as for an expression, or "
                           "for several knapsacks or constraints",
                           SHOWN(list->meaning.name));
    bool in_code = list->statement.kind == STATEMENT_ARRAY && !element->quoted;
    if (in_code && slice_length(text) == 3 && *text.at == '0' && is_digit(text.at[1]))
        return reader_fail(
            reader,
            "'%s' looks like the thousands of the number before it; write it without a comma",
            SHOWN(text));
    reader->notation.literal = in_code && !slice_has(text, '_');
    return reader_take(reader, role, text);
}

/* A row may repeat the capacity under each item. */
bool array_read_capacity(struct reader *reader, const struct named *capacity)
{
    struct elements elements = capacity->statement.elements;
    reader->lines.number = elements.source.line;
    reader->notation.literal = false;
    reader->names[ROLE_CAPACITY] = capacity->meaning.name;
    if (capacity->statement.kind == STATEMENT_BARE)
        return reader_take(reader, ROLE_CAPACITY, elements.source.rest);
    reader_doubt_capacity(reader, "'%s' has no number", SHOWN(capacity->statement.text));
    for (struct element element; elements_next(&elements, &element);)
        if (!take_element(reader, capacity, ROLE_CAPACITY, &element))
            return false;
    return true;
}

/* The 1,200 of "1,200, 2,500": digits around a comma, where another comma has a blank after it. */
static struct slice find_tight_comma(struct slice text)
{
    const char *tight = NULL;
    bool loose = false;
    for (const char *at = text.at + 1; (at = memchr(at, ',', (size_t)(text.end - 1 - at))); at++) {
        if (!tight && is_digit(at[-1]) && is_digit(at[1]))
            tight = at;
        loose |= at[1] == ' ' && at + 2 < text.end && is_digit(at[2]);
    }
    if (!tight || !loose)
        return slice_of("");
    struct slice pair = {tight, tight + 1};
    while (pair.at > text.at && is_digit(pair.at[-1]))
        pair.at--;
    while (pair.end < text.end && is_digit(*pair.end))
        pair.end++;
    return pair;
}

/* The 4 of "int w[4]" and of "array1d(1..4, ". */
static bool find_declared_length(const struct statement *statement, size_t *length)
{
    struct source head = {.rest = {statement->text.at, statement->elements.source.rest.at}};
    return (slice_skip_past(&head.rest, "[1..") || slice_skip_past(&head.rest, "(1..") ||
            slice_skip_past(&head.rest, "[")) &&
           slice_to_count(source_take_name(&head), length) && strchr("],", source_peek(&head));
}

/* Whether the first line has several numbers, and no comma carries it on to the next. */
static bool has_rows(struct elements elements)
{
    struct element first, next;
    size_t width = elements_next(&elements, &first);
    for (bool carried = false; elements_next(&elements, &next); width++) {
        if (next.line > first.line)
            return width > 1 && !carried;
        carried = elements.source.rest.at[-1] == ',';
    }
    return false;
}

/* Checks a list that has been read for a form that means something else in another language or
 * country. */
static bool check_form(struct reader *reader, const struct named *list)
{
    const struct statement *statement = &list->statement;
    const struct elements *elements = &statement->elements;
    size_t count = instance_count(reader->instance), line = statement->line, declared;
    struct slice pair = elements->separator == ',' && count > 2
                            ? find_tight_comma(elements->source.rest)
                            : slice_of("");
    if (!slice_is_empty(pair) && statement->kind == STATEMENT_BARE) {
        reader->lines.number = line;
        return reader_fail(reader,
                           "'%s' could be one number or two; put semicolons between the numbers",
                           SHOWN(pair));
    }
    if (!slice_is_empty(pair))
        reader_note(reader, line,
                    "'%s' was read as two numbers, although other commas have a blank after them",
                    SHOWN(pair));
    if (statement->kind != STATEMENT_ARRAY)
        return true;
    if (find_declared_length(statement, &declared) && declared != count)
        reader_note(reader, line, "'%s' is declared with %zu numbers, but has %zu",
                    SHOWN(list->meaning.name), declared, count);
    if (elements->separator == ';' && count == 2)
        reader_note(reader, line, "'%s' was read as two numbers, but in Rust it repeats the first",
                    SHOWN(elements->source.rest));
    if (reader->last_item_line > reader->first_item_line && has_rows(*elements))
        reader_note(reader, line,
                    "'%s' was read as one list, but its lines may be the rows of a matrix",
                    SHOWN(list->meaning.name));
    return true;
}

bool array_read_side_by_side(struct reader *reader, const struct named *sizes,
                             const struct named *values)
{
    reader->names[ROLE_SIZE] = sizes->meaning.name;
    struct elements left = sizes->statement.elements,
                    right = values ? values->statement.elements : left;
    reader->lines.number = sizes->statement.line;
    reader->notation.semicolons = left.in_row && left.separator == ';';
    for (struct element size, value;;) {
        bool more = elements_next(&left, &size);
        if (values && more != elements_next(&right, &value)) {
            reader->lines.number = (more ? values : sizes)->statement.line;
            return reader_fail(
                reader,
                "'%s' ends after %zu numbers, but '%s' goes on; give one value for each size",
                SHOWN((more ? values : sizes)->meaning.name), instance_count(reader->instance),
                SHOWN((more ? sizes : values)->meaning.name));
        }
        if (!more)
            return check_form(reader, sizes) && (!values || check_form(reader, values));
        if ((values && !take_element(reader, values, ROLE_VALUE, &value)) ||
            !take_element(reader, sizes, ROLE_SIZE, &size))
            return reader_fail_at_item(reader);
        if (!reader_add_item(reader, values))
            return false;
    }
}

static bool refuse_tuple(struct reader *reader, struct elements parts)
{
    bool numeric[MAX_PROPOSED_COLUMNS];
    size_t width = 0;
    struct slice text = parts.source.rest;
    for (struct element part; width < MAX_PROPOSED_COLUMNS && elements_next(&parts, &part);)
        numeric[width++] = looks_like_number(part.text);
    proposals_add_unnamed(reader->proposals, "arrays", numeric, width);
    return reader_fail(
        reader, "'%s' does not say which number is the size, as arrays named sizes and values do",
        SHOWN(text));
}

static bool read_tuple(struct reader *reader, const struct named *items,
                       const struct element *tuple)
{
    const struct hints *hints = reader->hints;
    struct elements parts =
        elements_in_brackets((struct source){.rest = tuple->text, .line = tuple->line});
    size_t width = 0;
    bool has_value = false;
    reader->lines.number = tuple->line;
    if (!hints->column_count)
        return refuse_tuple(reader, parts);
    for (struct element part; elements_next(&parts, &part); width++) {
        enum role role = hints_role(hints, width);
        if (!take_element(reader, items, role, &part))
            return reader_fail_at_item(reader);
        has_value |= role == ROLE_VALUE;
    }
    return reader_check_width(reader, width) ? reader_add_item(reader, has_value)
                                             : reader_fail_at_item(reader);
}

bool array_read_tuples(struct reader *reader, const struct named *items)
{
    struct elements elements = items->statement.elements, ahead = elements;
    struct element item;
    reader->lines.number = items->statement.line;
    if (!reader->hints->column_count && !(elements_next(&ahead, &item) && item.nested))
        return array_read_side_by_side(reader, items, NULL);
    while (elements_next(&elements, &item))
        if (!read_tuple(reader, items, &item))
            return false;
    return true;
}

/* What encloses a statement, the outermost first: "items = [{", "items:" or "[[items]]". */
struct headings {
    struct heading {
        struct slice name;
        size_t level; /* 0 for a section, which lasts until the next */
    } open[MOST_HEADINGS];
    size_t count;
};

static void follow_headings(struct headings *headings, const struct statement *statement)
{
    struct slice section = statement_section(statement), rest = section;
    struct heading heading = {statement->name, statement->level};
    size_t outer_level = statement->outer_level;
    if (!slice_is_empty(section)) {
        /* [items.a] and [items.b] are of one list. */
        heading.name =
            (struct slice){section.at, slice_skip_past(&rest, "items.") ? rest.at : section.end};
        heading.level = outer_level = 0;
    } else if (statement->kind == STATEMENT_OPENING && heading.level < LEVEL_OF_BRACKETS) {
        heading.level = LEVEL_OF_BRACKETS;
    }
    while (headings->count > 0 && headings->open[headings->count - 1].level >= outer_level)
        headings->count--;
    if ((statement->kind == STATEMENT_OPENING || statement->kind == STATEMENT_OTHER) &&
        headings->count < MOST_HEADINGS)
        headings->open[headings->count++] = heading;
}

/* Whether two sets of headings enclose records of one list. Just below "items", each record may
 * have a name of its own. */
static bool same_list(const struct headings *one, const struct headings *other)
{
    if (one->count != other->count)
        return false;
    for (size_t i = 0; i < one->count; i++) {
        const struct heading *mine = &one->open[i], *theirs = &other->open[i];
        if (mine->level > 0 ? mine->name.at != theirs->name.at
                            : !slice_equals(mine->name, theirs->name))
            return i > 0 && i + 1 == one->count &&
                   role_of(slice_strip(mine[-1].name, " \t\"'")) == ROLE_ITEMS;
    }
    return true;
}

bool array_read_fields(struct reader *reader, bool has_values)
{
    struct source source = source_of(reader->text);
    enum role pending = ROLE_UNKNOWN; /* the half of an item that has been read */
    size_t pending_line = 0, first_line = 0;
    struct headings headings = {0}, of_first = {0};
    for (struct statement statement = {0}; statements_next(&source, &statement);) {
        struct meaning meaning = meaning_of(&statement);
        follow_headings(&headings, &statement);
        if (statement.starts_record && pending != ROLE_UNKNOWN)
            break;
        if (!meaning.is_field)
            continue;
        if (meaning.role == pending)
            break;
        reader->lines.number = pending_line = statement.line;
        if (!first_line) {
            first_line = statement.line;
            of_first = headings;
        }
        if (!same_list(&of_first, &headings))
            return reader_fail(reader,
                               "'%s' is not in the same list as the first item, on line %zu; put "
                               "all items into one list named items, and rename any other %s",
                               SHOWN(statement.text), first_line, role_name(meaning.role));
        reader->names[meaning.role] = meaning.name;
        if (!reader_take(reader, meaning.role, statement.elements.source.rest))
            return false;
        pending = has_values && pending == ROLE_UNKNOWN ? meaning.role : ROLE_UNKNOWN;
        if (pending == ROLE_UNKNOWN && !reader_add_item(reader, has_values))
            return false;
    }
    reader->lines.number = pending_line;
    return pending == ROLE_UNKNOWN ||
           reader_fail(reader, "this %s has no %s beside it, as others have; add one",
                       role_name(pending),
                       role_name(pending == ROLE_SIZE ? ROLE_VALUE : ROLE_SIZE));
}
