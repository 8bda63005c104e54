#include "server/formats/arrays/statements.h"

#include "server/formats/reader/line_kinds.h"
#include "server/formats/reader/notation.h"
#include "server/formats/reader/units.h"

#include <stdint.h>
#include <string.h>

static bool is_any_of(char byte, const char *set)
{
    return byte && strchr(set, byte);
}

static bool at_number(struct source source)
{
    enum {
        LONGEST_SIGN = 3, /* in bytes */
    };
    for (size_t skipped = 0; skipped < LONGEST_SIGN; skipped++) {
        char byte = source_peek(&source);
        if (!is_any_of(byte, "+-.$") && !(byte & 0x80))
            break;
        source.rest.at++;
    }
    return is_digit(source_peek(&source));
}

/* Whether a name comes next, and then a colon or an equals sign. */
static bool at_member(struct source source)
{
    struct slice name;
    if (!source_take_string(&source, &name))
        name = source_take_name(&source);
    source_skip_blanks(&source);
    return !slice_is_empty(name) && is_any_of(source_peek(&source), ":=");
}

/* Moves into {"size": 3} or dict(size=3); in a list, also into Item(size=3). */
static bool enter_record(struct source *source, bool in_list)
{
    struct source inside = *source;
    struct slice name = source_take_name(&inside);
    if (slice_is_empty(name)
            ? !slice_take_prefix(&inside.rest, "{")
            : !(in_list || slice_is(name, "dict")) || !slice_take_prefix(&inside.rest, "("))
        return false;
    source_skip_space(&inside);
    if (!at_member(inside))
        return false;
    inside.depth++;
    *source = inside;
    return true;
}

/* Moves into a record, or into the first of a list of them. */
static bool enter_members(struct source *source)
{
    struct source inside = *source;
    bool in_list = slice_take_prefix(&inside.rest, "[");
    inside.depth += in_list;
    source_skip_space(&inside);
    if (!enter_record(&inside, in_list))
        return false;
    *source = inside;
    return true;
}

/* Moves to the bracket of np.array([3, 5]) or c(3, 5), whose function leaves the list as it is.
 * Tells whether it is one that takes options beside the list. */
static bool skip_constructor(struct source *source)
{
    static const char *const of_list[] = {"array", "asarray", "array1d", "tensor", NULL};
    static const char *const of_elements[] = {"c",      "list",       "vec", "aslist",
                                              "listof", "intarrayof", NULL};
    struct source call = *source;
    struct slice name = source_take_name(&call);
    if (slice_is(name, "new")) {
        while (!source_at_line_end(&call) && !is_any_of(source_peek(&call), "{;"))
            call.rest.at++;
    } else {
        while (slice_take_prefix(&call.rest, "."))
            name = source_take_name(&call);
        slice_take_prefix(&call.rest, "!");
        if (!slice_is_any(name, of_list) && !slice_is_any(name, of_elements))
            return false;
    }
    if (opens_bracket(source_peek(&call)))
        *source = call;
    return source_peek(source) == '(' && slice_is_any(name, of_list);
}

/* Whether a constructor's argument is an option such as dtype=int or 1..3, and so no element. */
static bool is_option(struct slice argument)
{
    return !looks_like_amount(argument) || slice_skip_past(&argument, "..");
}

/* The one list among a constructor's options, or inside [[3, 5]]; else all that is inside. */
static struct source unwrap(struct source inside, bool has_options)
{
    struct elements outer = elements_in_brackets(inside);
    struct source found = inside;
    size_t count = 0;
    for (struct element element; count < 2 && elements_next(&outer, &element);) {
        if (element.nested)
            found = (struct source){.rest = element.text, .line = element.line};
        count += element.nested || !has_options || !is_option(element.text);
    }
    found = count == 1 ? found : inside;
    /* MiniZinc's [| 3, 5 |] has one row. */
    if (slice_length(found.rest) > 1 && *found.rest.at == '|' && found.rest.end[-1] == '|')
        found.rest = (struct slice){found.rest.at + 1, found.rest.end - 1};
    return found;
}

static bool ends_statement(struct source source)
{
    source_skip_blanks(&source);
    return source_at_line_end(&source) || is_any_of(source_peek(&source), ";,})]");
}

/* In "3, 5" and "3;5" the numbers go on; in "3, n = 5" and "3; n = 5" they do not. */
static bool ends_numbers(struct source source)
{
    char byte = source_peek(&source);
    if (is_line_end(byte) || is_any_of(byte, "})") || !byte)
        return true;
    source.rest.at++;
    if (is_blank(byte))
        return source_at_comment(&source);
    if (byte != ',' && byte != ';')
        return false;
    source_skip_blanks(&source);
    if (byte == ';')
        return !at_number(source);
    source_skip_space(&source);
    return at_member(source) || is_any_of(source_peek(&source), "})");
}

static bool at_bullet(struct source source)
{
    return slice_take_prefix(&source.rest, "- ") && at_number(source);
}

static struct slice take_line_of_numbers(struct source *source)
{
    const char *start = source->rest.at;
    while (is_digit(source_peek(source)) || !ends_numbers(*source))
        source->rest.at++;
    return (struct slice){start, source->rest.at};
}

static bool is_one_number(struct slice line)
{
    slice_take_prefix(&line, "- ");
    return count_words(line) == 1 || looks_like_quantity(slice_trim(line));
}

/* Numbers go on after a comma at the end of a line. Below their name, they may also stand one on
 * each line; lines of several would be a table. */
static void take_numbers(struct source *source, struct statement *statement)
{
    struct source numbers = *source;
    bool below = source->line > statement->line;
    struct slice line = take_line_of_numbers(source);
    bool column = below && is_one_number(line);
    for (struct source next = *source; column || line.end[-1] == ','; *source = next) {
        bool carried = line.end[-1] == ',';
        source_skip_space(&next);
        if (!at_number(next) && !at_bullet(next))
            break;
        line = take_line_of_numbers(&next);
        if (!carried && !is_one_number(line))
            break;
    }
    numbers.rest.end = source->rest.at;
    statement->kind = STATEMENT_BARE;
    statement->elements = elements_unbracketed(numbers);
}

static void take_row(struct source *source, struct statement *statement)
{
    char separator = *source->rest.at++;
    struct source cells = *source;
    cells.rest = source_take_line(source);
    const char *comment = memmem(cells.rest.at, slice_length(cells.rest), " # ", 3);
    if (comment)
        cells.rest.end = comment;
    statement->kind = STATEMENT_ROW;
    statement->elements = elements_in_row(cells, separator);
}

/* Leaves the statement's kind alone if what follows is neither numbers nor an array. */
static bool take_value(struct source *source, struct statement *statement)
{
    struct source value = *source;
    struct slice string;
    source_skip_space(&value);
    bool below = value.line > source->line, has_options = skip_constructor(&value);
    bool joined = !below || statement->name.end != source->rest.at;
    if (joined && enter_members(&value)) {
        statement->kind = STATEMENT_OPENING;
    } else if (joined && opens_bracket(source_peek(&value))) {
        statement->elements =
            elements_in_brackets(unwrap(source_take_brackets(&value), has_options));
        if (!ends_statement(value)) {
            *source = value;
            return false;
        }
        statement->kind = STATEMENT_ARRAY;
    } else if (at_number(value) || at_bullet(value)) {
        take_numbers(&value, statement);
    } else if (!below && source_take_string(&value, &string) && ends_statement(value)) {
        statement->kind = STATEMENT_BARE;
        statement->elements =
            elements_unbracketed((struct source){.rest = string, .line = value.line});
    } else {
        return false;
    }
    *source = value;
    return true;
}

static bool take_assignment(struct source *source)
{
    struct slice rest = source->rest;
    if (!slice_take_prefix(&rest, ":=") && !slice_take_prefix(&rest, "<-") &&
        !slice_take_prefix(&rest, "="))
        return false;
    source->rest = rest;
    return true;
}

/* Whether the name ends at this colon or blank. In "int: n = 3" and "max weight 10" it goes on. */
static bool value_follows(struct source source)
{
    bool colon = slice_take_prefix(&source.rest, ":");
    source_skip_blanks(&source);
    return at_number(source) ||
           (colon && (source_at_line_end(&source) || is_any_of(source_peek(&source), "[{(\"',;|")));
}

static bool starts_cells(struct source source)
{
    if (is_any_of(source_peek(&source), ",;|"))
        return true;
    if (!slice_take_prefix(&source.rest, "\t"))
        return false;
    return at_number(source) || is_any_of(source_peek(&source), "\"#");
}

/* Moves to what joins the name to its value, or to the end of the line. */
static void skip_name(struct source *source)
{
    const char *start = source->rest.at;
    for (size_t depth = 0;;) {
        char byte = source_peek(source);
        struct source joint = *source;
        struct slice string;
        bool after_word = source->rest.at > start && !is_blank(source->rest.at[-1]);
        if (!byte || is_line_end(byte) || (!after_word && source_at_comment(source)))
            return;
        if (depth == 0 &&
            (take_assignment(&joint) || starts_cells(joint) ||
             ((byte == ':' || (is_blank(byte) && after_word)) && value_follows(joint))))
            return;
        depth += opens_bracket(byte);
        depth -= depth > 0 && is_any_of(byte, "]})");
        if (!source_take_string(source, &string))
            source->rest.at++;
    }
}

/* Whether both a colon and an equals sign follow the name, as in "capacity: =3". */
static bool has_two_joints(const struct statement *statement)
{
    struct slice name = slice_trim(statement->name);
    return statement->declared && slice_take_suffix(&name, ":");
}

/* Takes a line that has only numbers. One that has more is remembered, so that it is not searched
 * again for each of its statements. */
static bool take_unnamed_numbers(struct source *source)
{
    struct source line = *source;
    if (source->mixed_line == source->line || !at_number(line))
        return false;
    if (!line_is_numbers(source_take_line(&line))) {
        source->mixed_line = source->line;
        return false;
    }
    *source = line;
    return true;
}

static void take_statement(struct source *source, struct statement *statement)
{
    if (take_unnamed_numbers(source)) {
        statement->kind = STATEMENT_NUMBERS;
        return;
    }
    if (slice_take_prefix(&source->rest, "|"))
        source_skip_blanks(source);
    statement->name.at = source->rest.at;
    skip_name(source);
    statement->name.end = source->rest.at;
    statement->declared = take_assignment(source);
    if (!statement->declared && slice_take_prefix(&source->rest, ":"))
        while (source_peek(source) == ' ')
            source->rest.at++;
    if (!statement->declared && starts_cells(*source))
        take_row(source, statement);
    else if (has_two_joints(statement) || !take_value(source, statement))
        source_take_line(source);
}

/* Whether a dash opens a record here, as in "- size: 3". */
static bool at_member_bullet(struct source source)
{
    return slice_take_prefix(&source.rest, "- ") &&
           (source_peek(&source) == '{' || at_member(source));
}

/* The level of the statement that starts here. Its indentation is the blanks and dashes before it,
 * back to `earliest` at most. */
static size_t level_at(const struct source *source, const char *earliest)
{
    if (source->depth > 0)
        return LEVEL_OF_BRACKETS + source->depth;
    const char *at = source->rest.at;
    while (at > earliest && (is_blank(at[-1]) || at[-1] == '-'))
        at--;
    return 1 + (size_t)(source->rest.at - at);
}

/* Moves past what stands between statements, and gives the place of the next. A comma or a
 * semicolon closes the one before it, but at the start of a line it follows an empty cell. */
static struct statement skip_between(struct source *source, bool after_statement)
{
    struct statement next = {.kind = STATEMENT_OTHER, .outer_level = SIZE_MAX};
    const char *earliest = source->rest.at;
    for (size_t line = source->line;; line = source->line) {
        source_skip_space(source);
        char byte = source_peek(source);
        bool closes = after_statement && source->line == line && is_any_of(byte, ",;");
        next.level = level_at(source, earliest);
        if (byte != '-' && !closes && next.level < next.outer_level)
            next.outer_level = next.level;
        if (source->depth > 0 && is_letter(byte) && enter_record(source, true)) {
            next.starts_record = true;
            continue;
        }
        if (byte == '{')
            source->depth++;
        else if (is_any_of(byte, "})]") && source->depth > 0)
            source->depth--;
        else if (!closes && !at_member_bullet(*source))
            break;
        next.starts_record |= byte == '{' || byte == '-';
        source->rest.at++;
    }
    next.starts_record |= source_peek(source) == '[';
    next.text.at = source->rest.at;
    next.line = source->line;
    return next;
}

struct slice statement_section(const struct statement *statement)
{
    struct slice text = line_without_comment(slice_trim(statement->text)),
                 name = slice_strip(text, "[]");
    bool is_section = statement->kind == STATEMENT_OTHER && name.at > text.at &&
                      name.end < text.end && is_letter(*name.at) && count_words(name) == 1 &&
                      !slice_has(name, ',');
    return is_section ? name : slice_of("");
}

bool statements_next(struct source *source, struct statement *statement)
{
    struct statement next = skip_between(source, statement->text.at);
    source->unclosed |= slice_is_empty(source->rest) && source->depth > 0;
    if (slice_is_empty(source->rest))
        return false;
    *statement = next;
    take_statement(source, statement);
    statement->text.end = source->rest.at;
    return !source->unclosed;
}
