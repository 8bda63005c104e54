#include "server/formats/csv/list.h"

#include "server/formats/csv/table.h"
#include "server/formats/reader/capacity_line.h"
#include "server/formats/reader/false_items.h"
#include "server/formats/reader/units.h"

enum {
    /* Two numbers on a line of their own could as well be one item. */
    FEWEST_IN_ONE_LINE = 3,
};

char list_separator(struct slice line)
{
    struct slice rest = line;
    if (slice_has(line, ';'))
        return ';';
    if (slice_skip_past(&rest, ", ") || (!slice_has(line, ' ') && !slice_has(line, '\t')))
        return ',';
    return SEPARATOR_BLANKS;
}

static size_t count_cells(struct slice line)
{
    struct cells cells = cells_of(&(struct lines){.line = line}, list_separator(line));
    size_t count = 0;
    for (struct slice cell; cells_next(&cells, &cell);)
        count++;
    return count;
}

/* Whether a comma in the line is decimal. "0,25" is taken for one number, since as two columns it
 * would be an item of size 0 or value 0, which is rare. */
static bool is_one_number(const struct reader *reader, struct slice line)
{
    char mark = reader->hints->decimal_mark;
    if (list_separator(line) != ',')
        return false;
    if (mark)
        return mark == ',' || looks_grouped(line, ',');
    return !reader->hints->list && (slice_take_prefix(&line, "0,") && !slice_has(line, ',') &&
                                    !slice_has(line, '.') && !slice_has(line, ' '));
}

static bool is_whole_list(const struct reader *reader, struct slice line)
{
    struct lines after = reader->lines;
    return instance_count(reader->instance) == 0 && count_cells(line) >= FEWEST_IN_ONE_LINE &&
           !looks_grouped(line, ',') && !lines_next_content(&after);
}

static bool refuse_columns(struct reader *reader, struct slice line)
{
    size_t width = count_cells(line);
    table_propose(reader->proposals, "csv", line);
    if (looks_like_number(line) && width == 2)
        proposals_add(reader->proposals, "if it is one decimal", "csv:decimal-comma");
    if (looks_grouped(line, ','))
        proposals_add(reader->proposals, "if it is one number in the thousands",
                      "csv:decimal-point");
    if (width > 2)
        proposals_add(reader->proposals, "if all are sizes", "csv:list");
    return width > 2 ? reader_fail(reader, "'%s' has %zu columns without names; add a header",
                                   SHOWN(line), width)
                     : reader_fail(reader, "'%s' has two columns without names; add a header",
                                   SHOWN(line));
}

/* Proposes columns for the first row of numbers at or below the refused line. */
static void propose_table(struct reader *reader)
{
    struct lines lines = reader->lines;
    for (size_t titles = 0; titles < MAX_TITLE_LINES && !line_has_number(lines.line); titles++)
        if (!lines_next_content(&lines))
            return;
    if (!table_propose(reader->proposals, "csv", lines.line))
        proposals_add(reader->proposals, NULL, "csv:size");
}

static bool refuse_words(struct reader *reader, struct slice line)
{
    propose_table(reader);
    if (instance_count(reader->instance) > 0)
        return reader_fail(reader,
                           "'%s' is not a number; write it like 3, 0.25 or 1/4, and put any header "
                           "above all numbers",
                           SHOWN(line));
    return reader_fail(
        reader, "'%s' is not a number, and no header names a size (or weight) column; add one",
        SHOWN(line));
}

static bool add_size(struct reader *reader, struct slice size)
{
    return reader_take(reader, ROLE_SIZE, size) && reader_add_item(reader, false);
}

static bool read_sizes(struct reader *reader, struct slice line)
{
    if (looks_like_quantity(line) && !slice_has(line, ','))
        return add_size(reader, line);
    if (!line_is_numbers(line))
        return refuse_words(reader, line);
    if (is_one_number(reader, line))
        return add_size(reader, line);
    if (!reader->hints->list && count_cells(line) > 1 && !is_whole_list(reader, line))
        return refuse_columns(reader, line);

    struct cells cells = cells_of(&(struct lines){.line = line}, list_separator(line));
    for (struct slice cell; cells_next(&cells, &cell);)
        if (!add_size(reader, cell))
            return false;
    return !cells.broken || reader_fail(reader, "the quotes in '%s' do not pair up", SHOWN(line));
}

static bool read_line(struct reader *reader)
{
    struct slice line = slice_trim(reader->lines.line);
    size_t whole;
    if (slice_to_count(line, &whole))
        return add_size(reader, line);
    if (line_is_missing_cell(line))
        return reader_fail(reader, "the size is empty; fill it in, or remove the line");
    if (line_is_blank(line) || declared_separator(reader->lines.line))
        return true;
    if (line_is_comment(line) || (!is_digit(*line.at) && line_states_capacity(line))) {
        if (looks_like_quantity(slice_strip(line, "# ")))
            reader_pass_over(reader, line, "as a comment, although it looks like an item");
        return take_capacity_or_pass_over(reader, NULL);
    }
    line = line_without_comment(line);
    while (slice_take_suffix(&line, ",") || slice_take_suffix(&line, ";"))
        line = slice_trim(line);
    return slice_is_empty(line) || read_sizes(reader, line);
}

bool list_read(struct reader *reader)
{
    while (lines_next(&reader->lines))
        if (!read_line(reader))
            return false;
    note_false_first_item(reader);
    return true;
}
