/* The benchmark formats that state N, the number of items, on their first line. C is the capacity.
 */
#include "server/formats/benchmarks/benchmarks.h"

#include "server/formats/csv/table.h"

#include <string.h>

enum {
    /* With fewer numbers, a line of sizes or a solution looks like an item. */
    FEWEST_TO_TELL = 3,
};

/* ---- N and C on one line ---- */

/* Below that line, each has a value and a size, or just a size. A solution of the 0-1 problem may
 * follow: a line with a 0 or a 1 for each item. */
static bool is_solution(struct slice line, size_t count)
{
    for (; count > 0; count--) {
        struct slice word = slice_take_word(&line);
        if (!slice_is(word, "0") && !slice_is(word, "1"))
            return false;
    }
    return slice_is_empty(line);
}

/* Whether the next line is the last, and has all the sizes. */
static bool has_line_of_sizes(struct lines lines, size_t count)
{
    return count >= FEWEST_TO_TELL && lines_next_content(&lines) &&
           count_words(lines.line) == count && !lines_next_content(&lines);
}

static bool has_bare_sizes(struct lines lines, char separator)
{
    return lines_next_content(&lines) && count_words(lines.line) == 1 &&
           !slice_has(lines.line, separator);
}

enum count_match count_match(struct lines lines, size_t count)
{
    if (has_line_of_sizes(lines, count))
        return COUNT_CERTAIN;
    bool certain = has_bare_sizes(lines, '\0');
    for (size_t rows = 0; rows < count; rows++)
        if (!lines_next_content(&lines))
            return COUNT_WRONG;
    if (lines_next_content(&lines)) {
        if (!is_solution(lines.line, count))
            return COUNT_WRONG;
        certain |= count >= FEWEST_TO_TELL;
    }
    return certain ? COUNT_CERTAIN : COUNT_RIGHT;
}

static bool ends_items(const struct reader *reader, size_t count)
{
    return (count >= FEWEST_TO_TELL || instance_count(reader->instance) == count) &&
           is_solution(reader->lines.line, count);
}

/* What separates the two numbers on the next line; 0 for blanks. In "3 2,5" the comma is decimal.
 */
static char separator_of(struct lines lines)
{
    lines_next_content(&lines);
    if (slice_has(lines.line, ';'))
        return ';';
    struct slice first = slice_take_word(&lines.line);
    bool commas = slice_has(first, ',') && (slice_is_empty(lines.line) || first.end[-1] == ',');
    return commas ? ',' : '\0';
}

static struct row_layout item_layout(const struct reader *reader, char separator)
{
    const struct hints *hints = reader->hints;
    struct row_layout layout = row_value_size;
    if (hints->column_count) {
        layout =
            (struct row_layout){.text = "the columns of the hints", .width = hints->column_count};
        memcpy(layout.roles, hints->columns, sizeof layout.roles);
    } else if (has_bare_sizes(reader->lines, separator)) {
        layout = (struct row_layout){
            .text = "a size, as in the first row,", .width = 1, .roles = {ROLE_SIZE}};
    }
    layout.separator = separator;
    return layout;
}

static bool read_line_of_sizes(struct reader *reader)
{
    lines_next_content(&reader->lines);
    for (struct slice rest = reader->lines.line; !slice_is_empty(rest);)
        if (!reader_take(reader, ROLE_SIZE, slice_take_word(&rest)) ||
            !reader_add_item(reader, false))
            return false;
    return true;
}

static bool read_below_header(struct reader *reader, struct row_layout header)
{
    size_t count = 0;
    rows_pass_title(reader);
    header.separator = separator_of(reader->lines);
    if (!rows_read_line(reader, &header, &count))
        return false;
    if (!header.separator && !reader->hints->column_count &&
        has_line_of_sizes(reader->lines, count))
        return read_line_of_sizes(reader);

    struct row_layout items = item_layout(reader, header.separator);
    reader->notation.semicolons = header.separator == ';';
    if (!rows_read_items(reader, &items, count, ends_items)) {
        if (!reader->first_item_line && !reader->hints->column_count && !reader->proposals->count)
            table_propose(reader->proposals, reader->format->name, reader->lines.line);
        return false;
    }
    if (lines_next_content(&reader->lines) && count == items.width)
        reader_pass_over(reader, reader->lines.line,
                         "as a solution, although it looks like an item");
    return rows_expect_end(reader);
}

/* N and C on one line, then a value and a size on each; or Pisinger's own CSV. */
bool read_pisinger_format(struct reader *reader)
{
    static const struct row_layout header = {
        "the number of items and the capacity", 2, {ROLE_COUNT, ROLE_CAPACITY}, 0};
    return pisinger_csv_starts(reader->lines) ? pisinger_csv_read(reader)
                                              : read_below_header(reader, header);
}

/* C and N on one line, then a value and a size on each. */
bool read_stanford_format(struct reader *reader)
{
    static const struct row_layout header = {
        "the capacity and the number of items", 2, {ROLE_CAPACITY, ROLE_COUNT}, 0};
    return read_below_header(reader, header);
}

/* ---- N and C on lines of their own ---- */

static const struct row_layout row_count = {"the number of items", 1, {ROLE_COUNT}, 0};
static const struct row_layout row_capacity = {"the capacity", 1, {ROLE_CAPACITY}, 0};

/* N, C, then the items. */
static bool read_counted(struct reader *reader, const struct row_layout *items)
{
    size_t count = 0;
    rows_pass_title(reader);
    return rows_read_line(reader, &row_count, &count) &&
           rows_read_line(reader, &row_capacity, &count) &&
           rows_read_items(reader, items, count, NULL);
}

bool read_sukp_format(struct reader *reader)
{
    return read_counted(reader, &row_size_value);
}

bool read_kplib_format(struct reader *reader)
{
    return read_counted(reader, &row_value_size);
}

static bool is_capacity(const struct reader *reader, size_t count)
{
    (void)count;
    return count_words(reader->lines.line) == 1;
}

/* N, then an id, a value and a size on each line, then C. */
bool read_jooken_format(struct reader *reader)
{
    static const struct row_layout item = {
        "an id, a value and a size", 3, {ROLE_LABEL, ROLE_VALUE, ROLE_SIZE}, 0};
    size_t count = 0;
    rows_pass_title(reader);
    return rows_read_line(reader, &row_count, &count) &&
           rows_read_items(reader, &item, count, is_capacity) &&
           rows_read_line(reader, &row_capacity, &count) && rows_expect_end(reader);
}
