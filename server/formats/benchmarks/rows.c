#include "server/formats/benchmarks/rows.h"

#include "server/formats/reader/source.h"
#include "server/formats/reader/units.h"

#include <string.h>

const struct row_layout row_size_value = {"a size and a value", 2, {ROLE_SIZE, ROLE_VALUE}, 0};
const struct row_layout row_value_size = {"a value and a size", 2, {ROLE_VALUE, ROLE_SIZE}, 0};

/* A line that starts with a digit is no title. "3 1O" is a damaged header, and passing over it
 * would make a header of the first item. */
static bool is_title(struct slice line)
{
    return !is_digit(*line.at) && !line_is_numbers(line);
}

void rows_skip_title(struct lines *lines)
{
    struct lines title = *lines, next = title;
    for (size_t seen = 0; seen <= MAX_TITLE_LINES && lines_next_content(&next); seen++) {
        if (!is_title(next.line)) {
            *lines = title;
            return;
        }
        title = next;
    }
}

void rows_pass_title(struct reader *reader)
{
    struct lines end = reader->lines;
    rows_skip_title(&end);
    while (reader->lines.number < end.number && lines_next_content(&reader->lines))
        reader_pass_over(reader, reader->lines.line, "as a title");
}

static struct slice take_cell(struct slice *line, char separator)
{
    return separator ? slice_trim(slice_take_until(line, separator)) : slice_take_word(line);
}

static bool read_words(struct reader *reader, const struct row_layout *layout, size_t *count)
{
    struct slice rest = reader->lines.line, words[ROW_MAX_WIDTH];
    size_t width = 0;
    while (width < layout->width && !slice_is_empty(rest))
        words[width++] = take_cell(&rest, layout->separator);
    if (width < layout->width || !slice_is_empty(rest))
        return reader_fail(reader, "expected %s in the %s format, found '%s'%s", layout->text,
                           reader->format->name, SHOWN(reader->lines.line),
                           slice_is_empty(reader->lines.rest) && width < layout->width
                               ? "; the file may be truncated"
                               : "");
    for (size_t i = 0; i < width; i++)
        if (layout->roles[i] == ROLE_COUNT ? !reader_count(reader, words[i], count)
                                           : !reader_take(reader, layout->roles[i], words[i]))
            return false;
    return true;
}

bool rows_read_line(struct reader *reader, const struct row_layout *layout, size_t *count)
{
    if (!lines_next_content(&reader->lines))
        return reader_fail(reader, "the file ends before %s, so it is truncated", layout->text);
    return read_words(reader, layout, count);
}

/* What a comment or a title says of the order of the columns. */
struct order {
    enum role first; /* of the last size and value that it names in a row; else ROLE_UNKNOWN */
    size_t words;
};

/* "value = size" and "weight 10, value 14" give no order. */
static struct order order_named(struct slice line)
{
    struct order order = {0};
    enum role before = ROLE_UNKNOWN;
    for (struct source source = {.rest = line}; !slice_is_empty(source.rest);) {
        struct slice word = source_take_name(&source);
        if (slice_is_empty(word)) {
            before = strchr("=<>~*+/", *word.at) ? ROLE_UNKNOWN : before;
            source.rest.at++;
            continue;
        }
        enum role role =
            role_guess(slice_take_until(&(struct slice){word.at, word.end}, '_'), true);
        /* An index or a unit, as in "w[i]" and "weight (kg)". */
        if (role == ROLE_UNKNOWN && word.at > line.at && opens_bracket(word.at[-1]))
            continue;
        if ((before == ROLE_SIZE && role == ROLE_VALUE) ||
            (before == ROLE_VALUE && role == ROLE_SIZE))
            order.first = before;
        order.words++;
        before = role;
    }
    return order;
}

/* Compares the layout with any order of columns that the lines above the first item name. A line
 * with just those names overrules a format that was only detected. A sentence gets a note, as it
 * may mean something else. */
static bool check_order(struct reader *reader, const struct row_layout *layout)
{
    enum role first = layout->roles[layout->roles[0] == ROLE_LABEL];
    bool insisted = reader->request->format && !reader->request->trial;
    struct lines row = reader->lines;
    if (layout->width == 1 || reader->hints->column_count || !lines_next_content(&row))
        return true;
    for (struct lines lines = {.rest = reader->text};
         lines.number < row.number && lines_next(&lines);) {
        struct order order = order_named(
            lines.number == row.number ? (struct slice){row.line.end, lines.line.end} : lines.line);
        if (order.first == ROLE_UNKNOWN || order.first == first)
            continue;
        struct error doubt;
        error_format(
            &doubt, ERROR_INPUT, "'%s' names the %s first, but the %s format has the %s first",
            SHOWN(lines.line), role_name(order.first), reader->format->name, role_name(first));
        if (order.words <= layout->width && !insisted) {
            if (reader->format->most_columns)
                proposals_add(reader->proposals, NULL, "%s:%s,%s", reader->format->name,
                              role_name(order.first), role_name(first));
            reader->lines.number = lines.number;
            return reader_fail(reader, "%s; remove it if it is wrong", doubt.message);
        }
        reader_note(reader, lines.number, "%s", doubt.message);
    }
    return true;
}

/* Ids count up from 0 or 1. False after a note on the first that does not. */
static bool follow_ids(struct reader *reader, size_t *expected)
{
    struct slice line = reader->lines.line;
    size_t id = 0;
    while (line.at < line.end && is_digit(*line.at) && id <= INSTANCE_MAX_ITEMS)
        id = 10 * id + (size_t)(*line.at++ - '0');
    if (!reader->first_item_line)
        *expected = id == 1;
    if (id == (*expected)++ && line.at > reader->lines.line.at)
        return true;
    reader_note(
        reader, reader->lines.number,
        "the first column was taken for ids, although it does not count up from 0 or 1 here");
    return false;
}

bool rows_read_items(struct reader *reader, const struct row_layout *layout, size_t count,
                     bool (*ends)(const struct reader *reader, size_t count))
{
    bool has_value = false,
         has_ids = layout->roles[0] == ROLE_LABEL && !reader->hints->column_count;
    size_t next_id = 0;
    if (reader->attempt->reading.held == 0 && !check_order(reader, layout))
        return false;
    for (size_t i = 0; i < layout->width; i++)
        has_value |= layout->roles[i] == ROLE_VALUE;
    for (struct lines before = reader->lines; lines_next_content(&reader->lines);
         before = reader->lines) {
        if (ends && ends(reader, count)) {
            if (!reader_check_count(reader, count))
                return false;
            reader->lines = before;
            return true;
        }
        has_ids = has_ids && follow_ids(reader, &next_id);
        if (!read_words(reader, layout, &count) || !reader_add_item(reader, has_value))
            return false;
    }
    return reader_check_count(reader, count);
}

bool rows_read_setting(struct reader *reader, enum role role, struct slice number,
                       struct settings *settings)
{
    if (role == ROLE_COUNT && settings->seen[role])
        return reader_fail(reader, "'%s' gives the number of items again; remove one",
                           SHOWN(reader->lines.line));
    settings->seen[role] = true;
    return role == ROLE_COUNT ? reader_count(reader, number, &settings->count)
                              : reader_take(reader, role, number);
}

bool rows_check_settings(struct reader *reader, const struct settings *settings, const char *joint)
{
    if (!settings->seen[ROLE_COUNT])
        return reader_fail(reader,
                           "no line such as 'n%s5' gives the number of items of instance %zu",
                           joint, reader->attempt->reading.held + 1);
    return settings->seen[ROLE_CAPACITY] || reader->capacity_given ||
           reader_fail(reader,
                       "no line such as 'c%s39' gives the capacity; add one, or pass --capacity",
                       joint);
}

bool rows_expect_end(struct reader *reader)
{
    return !lines_next_content(&reader->lines) ||
           reader_fail(reader, "found '%s' after the end of the instance; remove it",
                       SHOWN(reader->lines.line));
}
