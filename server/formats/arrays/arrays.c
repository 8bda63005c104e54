/* Named arrays, as in MiniZinc, OPL, Python, TOML or YAML: weights = [3, 5, 4].
 *
 * A first pass chooses the statement for each role, and a second accounts for all the others. */
#include "server/formats/arrays/arrays.h"

#include "server/formats/arrays/items.h"
#include "server/formats/arrays/meaning.h"
#include "server/formats/reader/capacity_line.h"
#include "server/formats/reader/false_items.h"
#include "server/formats/reader/reader.h"
#include "server/formats/reader/source.h"

enum {
    MOST_SURVEYED = 256,
};

/* ---- Comments, which may be data or part of an expression ---- */

/* The last byte before the comment that is not blank; a line end at the top of the text. */
static char byte_before(struct slice comment, const char *top)
{
    while (comment.at > top && is_blank(comment.at[-1]))
        comment.at--;
    if (comment.at == top)
        return '\n';
    return comment.at[-1];
}

/* "20 // 2" is 20 in C and 10 in Python; "20 % 3" is 20 in MiniZinc and 2 in both of those. */
static bool may_be_operator(struct slice comment, char before)
{
    if (!is_digit(before) ||
        !(slice_take_prefix(&comment, "//") || slice_take_prefix(&comment, "%")))
        return false;
    comment = slice_trim(comment);
    return slice_starts(comment, '(') || (!slice_is_empty(comment) && is_digit(*comment.at));
}

/* Whether the comment ends a line of data, as in "3, # 1", and so only describes it. */
static bool is_aside(struct slice comment, char before)
{
    return !is_line_end(before) && !slice_take_prefix(&comment, "/*");
}

static bool looks_like_data(struct slice comment)
{
    struct source inside = source_of(slice_strip(comment, " \t\r\n#%/*"));
    struct statement statement = {0};
    if (!statements_next(&inside, &statement))
        return false;
    struct meaning meaning = meaning_of(&statement);
    return statement.kind == STATEMENT_NUMBERS || meaning.is_field ||
           (meaning.usable && (meaning.is_list || meaning.is_number));
}

/* Notes each comment that may be more than that. One may state the capacity, if nothing else does.
 */
static bool read_comments(struct reader *reader, struct source source, bool has_capacity)
{
    for (struct source comment; source_next_comment(&source, &comment);) {
        char before = byte_before(comment.rest, reader->text.at);
        struct source first_line = comment;
        reader->lines.line = source_take_line(&first_line);
        reader->lines.number = comment.line;
        if (!has_capacity && line_states_capacity(reader->lines.line)) {
            if (!take_capacity_or_pass_over(reader, NULL))
                return false;
        } else if (may_be_operator(comment.rest, before)) {
            reader_pass_over(reader, comment.rest, "as a comment, since nothing is computed");
        } else if (!is_aside(comment.rest, before) && looks_like_data(comment.rest)) {
            doubt_capacity_if_mentioned(reader);
            reader_pass_over(reader, reader->lines.line,
                             "as a comment, although it looks like data");
        }
    }
    return true;
}

/* ---- Statements ---- */

struct choice {
    struct named named; /* its line is 0 for none */
    size_t rival_line;  /* of another statement that fits the role as well; 0 for none */
    struct slice rival;
};

struct arrays {
    struct reader *reader;
    struct source source; /* of the statements */
    size_t length;        /* of the list of sizes; 0 until it is needed */
    struct choice chosen[ROLES];
    size_t fields[ROLES]; /* how many statements give one item's size, or its value */
    bool by_fields;
    size_t sections; /* met so far; a second may hold another instance */
};

static enum arrays_kind kind_shown(const struct statement *statement, const struct meaning *meaning)
{
    bool sizes = meaning->role == ROLE_SIZE, shows = false;
    switch (statement->kind) {
    case STATEMENT_ROW:
        shows = sizes && !meaning->guessed && slice_has_digit(statement->elements.source.rest);
        return shows ? ARRAYS_IN_ROWS : ARRAYS_NONE;
    case STATEMENT_ARRAY:
        shows = sizes || meaning->is_list ||
                (meaning->role == ROLE_ITEMS && slice_has_digit(statement->text));
        break;
    case STATEMENT_OPENING:
        shows = sizes;
        break;
    case STATEMENT_BARE:
        shows = sizes && meaning->is_list;
        break;
    default:
        shows = sizes && statement->declared && slice_has(statement->text, '[');
    }
    return shows ? ARRAYS_ASSIGNED : ARRAYS_NONE;
}

/* A text with several rows of bare numbers is no text of arrays, even if its title holds one. */
enum arrays_kind arrays_survey(struct slice text)
{
    enum arrays_kind kind = ARRAYS_NONE;
    struct source source = source_of(text);
    struct statement statement = {0};
    size_t rows = 0, named_rows = 0, fields = 0;
    for (size_t seen = 0; seen < MOST_SURVEYED && statements_next(&source, &statement); seen++) {
        struct meaning meaning = meaning_of(&statement);
        if (statement.kind == STATEMENT_NUMBERS && ++rows > 1)
            return ARRAYS_NONE;
        enum arrays_kind shown = kind_shown(&statement, &meaning);
        kind = shown > kind ? shown : kind;
        fields += meaning.is_field;
        named_rows += statement.kind == STATEMENT_ROW && (meaning.is_list || meaning.is_number);
    }
    if (kind == ARRAYS_NONE &&
        ((fields > 1 && rows + named_rows == 0) || (source.unclosed && statement.declared)))
        return ARRAYS_ASSIGNED;
    return kind;
}

static bool has(const struct arrays *arrays, enum role role)
{
    return arrays->chosen[role].named.statement.line;
}

static void consider(struct arrays *arrays, const struct statement *statement)
{
    struct meaning meaning = meaning_of(statement);
    struct choice *choice = &arrays->chosen[meaning.role];
    arrays->fields[meaning.role] += meaning.is_field;
    if (!meaning.usable)
        return;
    if (!has(arrays, meaning.role) || (choice->named.meaning.guessed && !meaning.guessed)) {
        *choice = (struct choice){.named = {*statement, meaning}};
    } else if (choice->named.meaning.guessed == meaning.guessed && !choice->rival_line) {
        choice->rival_line = statement->line;
        choice->rival = meaning.name;
    }
}

static bool check_choice(struct reader *reader, const struct choice *choice, enum role role)
{
    if (choice->rival_line && !(role == ROLE_CAPACITY && reader->capacity_given)) {
        reader->lines.number = choice->rival_line;
        return reader_fail(reader, "'%s' gives the %s again, after '%s' on line %zu; remove one",
                           SHOWN(choice->rival), role == ROLE_COUNT ? "count" : role_name(role),
                           SHOWN(choice->named.meaning.name), choice->named.statement.line);
    }
    if (choice->named.meaning.guessed && role != ROLE_COUNT &&
        !(role == ROLE_CAPACITY && reader->capacity_given))
        reader_note(reader, choice->named.statement.line, "'%s' was taken for the %s%s",
                    SHOWN(choice->named.meaning.name), role_name(role),
                    role == ROLE_CAPACITY ? "" : "s");
    return true;
}

static bool choose(struct arrays *arrays)
{
    struct reader *reader = arrays->reader;
    struct source source = arrays->source;
    struct statement statement = {0};
    while (statements_next(&source, &statement))
        consider(arrays, &statement);
    if (source.unclosed) {
        reader->lines.number = statement.line;
        return reader_fail(
            reader,
            "a bracket or a comment is never closed; close it, unless the file is truncated");
    }
    bool has_lists = has(arrays, ROLE_SIZE) || has(arrays, ROLE_VALUE);
    arrays->by_fields = !has_lists && arrays->fields[ROLE_SIZE] > 0 && !has(arrays, ROLE_ITEMS);
    /* Beside sizes or values, "items" are names or ids. */
    if (has_lists)
        arrays->chosen[ROLE_ITEMS] = (struct choice){0};
    for (enum role role = 0; role < ROLES; role++)
        if (!check_choice(reader, &arrays->chosen[role], role))
            return false;
    return true;
}

static bool gives(const struct arrays *arrays, enum role role)
{
    return arrays->by_fields ? arrays->fields[role] > 0 : has(arrays, role);
}

static size_t count_elements(struct elements elements)
{
    size_t count = 0;
    for (struct element element; elements_next(&elements, &element);)
        count++;
    return count;
}

/* Whether the list has a word for each size, or numbers them from 0 or 1. */
static bool labels_sizes(struct arrays *arrays, struct elements labels, bool numeric)
{
    if (!arrays->length)
        arrays->length = count_elements(arrays->chosen[ROLE_SIZE].named.statement.elements);
    size_t count = 0, first = 0, number;
    for (struct element label; elements_next(&labels, &label); count++) {
        first = count ? first : slice_is(label.text, "1");
        if (numeric && !(slice_to_count(label.text, &number) && number == first + count))
            return false;
    }
    return count == arrays->length;
}

static bool is_read(const struct arrays *arrays, const struct statement *statement,
                    const struct meaning *meaning)
{
    return statement->text.at == arrays->chosen[meaning->role].named.statement.text.at ||
           (arrays->by_fields && meaning->is_field);
}

/* Whether it holds nothing that could be read: names of items, "[[items]]", "data = {". */
static bool needs_no_note(struct arrays *arrays, const struct statement *statement,
                          const struct meaning *meaning)
{
    struct slice text = statement->text;
    if (!slice_is_empty(statement_section(statement)))
        return arrays->by_fields || arrays->sections++ == 0;
    if (meaning->role != ROLE_LABEL && meaning->role != ROLE_ITEMS)
        return statement->kind == STATEMENT_OPENING || role_of(text) == ROLE_ITEMS ||
               line_is_blank(text) || line_is_rule(text);
    if (statement->kind == STATEMENT_ARRAY || meaning->is_list ||
        (statement->kind == STATEMENT_ROW && count_elements(statement->elements) > 1))
        return labels_sizes(arrays, statement->elements, meaning->is_list);
    return statement->kind != STATEMENT_OTHER || !slice_has_digit(text);
}

/* Refuses a list of names in which one is a total or the capacity, and so no item. */
static bool check_labels(struct reader *reader, struct elements labels)
{
    for (struct element label; elements_next(&labels, &label);)
        if (names_summary(label.text) || (slice_length(label.text) > sizeof "cap" &&
                                          role_guess(label.text, false) == ROLE_CAPACITY))
            return reader_fail(reader,
                               "'%s' does not look like the name of an item; remove it with its "
                               "numbers, or rename it",
                               SHOWN(label.text));
    return true;
}

/* Whether the statement changes a variable that is read, as "weights.append(2)", "weights[0] = 2"
 * and "capacity *= 2" do. One that is nested more deeply does not count, since a function may have
 * a variable of its own. */
static bool changes_instance(const struct arrays *arrays, const struct statement *statement)
{
    struct source rest = {.rest = statement->text};
    struct slice variable = source_take_name(&rest);
    bool calls = slice_take_prefix(&rest.rest, ".") && is_letter(source_peek(&rest));
    rest.rest = slice_strip(rest.rest, " +-*/");
    if (slice_is_empty(variable) ||
        !(calls || (statement->declared && !is_letter(source_peek(&rest)))))
        return false;
    for (enum role role = ROLE_SIZE; role <= ROLE_ITEMS; role++) {
        const struct named *named = &arrays->chosen[role].named;
        if (slice_equals(variable, named->meaning.name) &&
            statement->line >= named->statement.line && statement->level <= named->statement.level)
            return role != ROLE_CAPACITY || !arrays->reader->capacity_given;
    }
    return arrays->by_fields && statement->kind != STATEMENT_OPENING &&
           role_of(variable) == ROLE_ITEMS && slice_has_digit(statement->text);
}

/* Refuses an unread statement with numbers, if they may be the sizes or the values that are
 * missing. */
static bool check_unread(struct arrays *arrays, const struct statement *statement,
                         const struct meaning *meaning)
{
    struct reader *reader = arrays->reader;
    enum role role = meaning->role;
    if (slice_starts(statement->text, ']'))
        return reader_fail(reader, "this ']' closes nothing, so an array above it ends too early");
    if (statement->kind == STATEMENT_NUMBERS)
        return reader_fail(reader, "'%s' belongs to no named array", SHOWN(statement->text));
    if ((role == ROLE_SIZE || role == ROLE_VALUE) && (arrays->by_fields || !has(arrays, role)) &&
        slice_has_digit(statement->text))
        return reader_fail(reader, "'%s' is not a plain list of numbers, as %ss = [3, 5, 4] is",
                           SHOWN(statement->text), role_name(role));
    /* A row without a name is the index that pandas writes. */
    bool stray = role == ROLE_UNKNOWN && !slice_is_empty(meaning->name) &&
                 (arrays->by_fields ? meaning->is_number : meaning->is_list);
    return !stray || (gives(arrays, ROLE_SIZE) && gives(arrays, ROLE_VALUE)) ||
           reader_fail(reader,
                       "nothing is named %s, but '%s' holds numbers; rename it, or remove it",
                       gives(arrays, ROLE_SIZE) ? "values or profits" : "sizes or weights",
                       SHOWN(meaning->name));
}

static bool account_for(struct arrays *arrays, const struct statement *statement)
{
    struct reader *reader = arrays->reader;
    struct meaning meaning = meaning_of(statement);
    reader->lines.number = statement->line;
    if (statement->kind == STATEMENT_OPENING &&
        (meaning.role == ROLE_SIZE || meaning.role == ROLE_VALUE) && !has(arrays, meaning.role))
        return reader_fail(reader, "'%s' is a dictionary; write a list, as in %ss = [3, 5, 4]",
                           SHOWN(meaning.name), role_name(meaning.role));
    if (is_read(arrays, statement, &meaning))
        return true;
    if (changes_instance(arrays, statement))
        return reader_fail(
            reader, "'%s' may change the instance, and nothing is computed; write out the result",
            SHOWN(statement->text));
    if (meaning.role == ROLE_ITEMS && statement->kind == STATEMENT_ARRAY &&
        !gives(arrays, ROLE_SIZE) && !meaning.usable)
        return reader_fail(reader,
                           "nothing is named sizes or weights, and '%s' is not a list of plain "
                           "tuples, as [(3, 4), (5, 7)] is",
                           SHOWN(meaning.name));
    if ((statement->kind == STATEMENT_ROW || meaning.role == ROLE_LABEL ||
         meaning.role == ROLE_ITEMS) &&
        statement->kind != STATEMENT_BARE && !check_labels(reader, statement->elements))
        return false;
    if (needs_no_note(arrays, statement, &meaning))
        return true;
    if (!check_unread(arrays, statement, &meaning))
        return false;
    if (meaning.role == ROLE_CAPACITY || meaning.is_number)
        reader_doubt_capacity(reader, "'%s' may be meant as the capacity", SHOWN(statement->text));
    reader_pass_over(reader, statement->text, "as the instance is read from other statements");
    return true;
}

static bool account_for_all(struct arrays *arrays)
{
    struct source source = arrays->source;
    for (struct statement statement = {0}; statements_next(&source, &statement);)
        if (!account_for(arrays, &statement))
            return false;
    return true;
}

static const struct named *chosen(const struct arrays *arrays, enum role role)
{
    return has(arrays, role) ? &arrays->chosen[role].named : NULL;
}

static bool read_items(struct arrays *arrays)
{
    struct reader *reader = arrays->reader;
    if (has(arrays, ROLE_ITEMS))
        return array_read_tuples(reader, chosen(arrays, ROLE_ITEMS));
    reader->lines.number = 0;
    if (!gives(arrays, ROLE_SIZE))
        return reader_fail(reader, "no array is named sizes or weights, as in weights = [3, 5, 4]");
    if (reader->hints->column_count)
        return reader_fail(reader, "the file names its sizes, so the hints cannot name columns");
    if (arrays->by_fields)
        return array_read_fields(reader, gives(arrays, ROLE_VALUE));
    return array_read_side_by_side(reader, chosen(arrays, ROLE_SIZE), chosen(arrays, ROLE_VALUE));
}

static bool check_count(struct reader *reader, const struct statement *statement)
{
    size_t count;
    reader->lines.number = statement->line;
    return reader_count(reader, slice_strip(statement->elements.source.rest, " \t\""), &count) &&
           reader_check_count(reader, count);
}

static bool read_statements(struct reader *reader, struct source source)
{
    struct arrays arrays = {.reader = reader, .source = source};
    if (!choose(&arrays) || !account_for_all(&arrays) ||
        !read_comments(reader, source, has(&arrays, ROLE_CAPACITY)))
        return false;
    const struct named *capacity = chosen(&arrays, ROLE_CAPACITY),
                       *count = chosen(&arrays, ROLE_COUNT);
    return read_items(&arrays) && (!capacity || array_read_capacity(reader, capacity)) &&
           (!count || check_count(reader, &count->statement));
}

/* The first run of lines that start with a bar. It is empty if there is none. */
static struct source find_markdown_table(struct slice text)
{
    struct source table = {0};
    for (struct lines lines = {.rest = text}; lines_next(&lines);) {
        if (slice_starts(slice_trim(lines.line), '|')) {
            table = table.line ? table : (struct source){.rest = lines.line, .line = lines.number};
            table.rest.end = lines.line.end;
        } else if (table.line || lines.number > MOST_SURVEYED) {
            break;
        }
    }
    return table;
}

bool arrays_read_sideways(struct reader *reader)
{
    struct source table = find_markdown_table(reader->text);
    if (arrays_survey(table.rest) != ARRAYS_IN_ROWS)
        return read_statements(reader, source_of(reader->text));
    while (lines_next(&reader->lines)) {
        struct slice line = reader->lines.line;
        if ((line.at < table.rest.at || line.at > table.rest.end) && !line_is_blank(line) &&
            !take_capacity_or_pass_over(reader, "as text beside the table"))
            return false;
    }
    return read_statements(reader, table);
}

bool read_arrays_format(struct reader *reader)
{
    if (!read_statements(reader, source_of(reader->text)))
        return false;
    note_total_as_last_item(reader, false);
    return true;
}
