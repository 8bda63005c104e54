/* A table with a size column and perhaps a value column; the same turned sideways; or else a bare
 * list of sizes. */
#include "server/formats/arrays/arrays.h"
#include "server/formats/csv/list.h"
#include "server/formats/csv/table.h"
#include "server/formats/reader/capacity_line.h"
#include "server/formats/reader/false_items.h"
#include "server/formats/reader/units.h"

struct csv {
    struct reader *reader;
    struct table table;
    bool has_value;
    size_t first_named;  /* columns before it have no heading, like the index that pandas writes */
    size_t needed_width; /* up to the last size or value */
    bool ruled;          /* a rule stands above the rows, as in Markdown */
    size_t prose_line;   /* of the first text below a Markdown table; 0 for none */
    bool noted[MAX_COLUMNS];
    struct slice first_row, last_row;
    struct lines lone;     /* at a number that stands alone above the rows; zeroed for none */
    struct lines numbered; /* at the first title with a digit; zeroed for none */
};

/* Proposes the header's columns, with one of them in another role. */
static void propose_role(struct csv *csv, size_t column, enum role role)
{
    struct table table = csv->table;
    table.roles[column] = role;
    proposals_add_columns(csv->reader->proposals, "csv", table.roles, table.width);
}

/* Whether the column tells instances apart, as "instance" and "problem_id" do. */
static bool names_instance(struct slice heading)
{
    return slice_take_prefix(&heading, "instance") || slice_take_prefix(&heading, "problem");
}

static bool check_header(struct csv *csv)
{
    const struct table *table = &csv->table;
    if (table->width > MAX_COLUMNS)
        return error_set(csv->reader->error, ERROR_TOO_LARGE,
                         "the table has more than %d columns, which is the limit", MAX_COLUMNS);
    const struct slice *seen[ROLES] = {0};
    for (size_t column = 0; column < table->width; column++) {
        enum role role = table->roles[column];
        const struct slice *heading = &table->headings[column];
        if (column == csv->first_named && slice_is_empty(*heading))
            csv->first_named++;
        if (names_instance(*heading))
            reader_note(csv->reader, table->header_line,
                        "all rows were read as one instance, whatever their '%s'", SHOWN(*heading));
        csv->reader->names[role] = *heading;
        if (role != ROLE_SIZE && role != ROLE_VALUE)
            continue;
        if (seen[role]) {
            propose_role(csv, column, ROLE_LABEL);
            propose_role(csv, (size_t)(seen[role] - table->headings), ROLE_LABEL);
            return reader_fail(csv->reader, "'%s' and '%s' both name the %s column; rename one",
                               SHOWN(*seen[role]), SHOWN(*heading), role_name(role));
        }
        seen[role] = heading;
        csv->needed_width = column + 1;
    }
    csv->has_value = seen[ROLE_VALUE];
    /* Between blanks an empty cell does not show, and would shift those after it. */
    if (table->separator == SEPARATOR_BLANKS)
        csv->needed_width = table->width;
    csv->reader->notation.semicolons = table->separator == ';';
    return true;
}

/* Where names come first, "#1,3,4" could be an item or one that is commented out. */
static bool read_comment(struct csv *csv, bool among_rows)
{
    struct slice line = slice_trim(csv->reader->lines.line);
    if (line_states_capacity(line))
        return take_capacity_or_pass_over(csv->reader, NULL);
    if (among_rows && slice_length(line) > 1 && !is_blank(line.at[1]) &&
        table_fits(&csv->table, line))
        return reader_fail(csv->reader,
                           "'%s' could be an item or a comment; quote its first cell, or put a "
                           "space after the #",
                           SHOWN(line));
    if (table_fits(&csv->table, slice_strip(line, "# ")))
        reader_pass_over(csv->reader, line, "as a comment, although it looks like an item");
    return take_capacity_or_pass_over(csv->reader, NULL);
}

/* A rule above the rows belongs to the header. Any other gets a note, as does one in a table of one
 * column, where dashes may be a missing number. */
static bool read_rule(struct csv *csv)
{
    if (csv->first_row.at || csv->table.width == 1)
        reader_pass_over(csv->reader, csv->reader->lines.line, "as a line drawn in the table");
    else
        csv->ruled = true;
    return true;
}

static bool read_title(struct csv *csv)
{
    struct reader *reader = csv->reader;
    struct slice line = reader->lines.line, bare = slice_strip(line, " \t,;");
    if (line_is_comment(line))
        return read_comment(csv, false);
    if (line_is_rule(line))
        return read_rule(csv);
    if (line_is_blank(line) || declared_separator(line))
        return true;
    if (!line_states_capacity(line) && !line_suggests_capacity(line) &&
        table_fits(&csv->table, line))
        return reader_fail(reader,
                           "'%s' looks like an item above the header; move it down, or put # "
                           "before it",
                           SHOWN(line));
    if (looks_like_quantity(bare) && !csv->lone.number) {
        csv->lone = (struct lines){.line = bare, .number = reader->lines.number};
        return true;
    }
    if (slice_has_digit(line) && !csv->numbered.number && !line_states_capacity(line))
        csv->numbered = reader->lines;
    if (csv->table.header_line && line_names_size(line))
        reader_note(reader, csv->table.header_line,
                    "this was taken for the header, although line %zu names a size too",
                    reader->lines.number);
    return take_capacity_or_pass_over(reader, "as a title");
}

static bool read_preamble(struct csv *csv)
{
    struct reader *reader = csv->reader;
    reader->lines.number = csv->table.header_line;
    if (!check_header(csv))
        return false;
    reader->lines.number = 0;
    while (reader->lines.number + 1 < csv->table.first_line && lines_next(&reader->lines)) {
        if (reader->lines.number == csv->table.header_line)
            doubt_capacity_if_mentioned(reader);
        else if (!read_title(csv))
            return false;
    }
    return true;
}

static bool refuse_width(struct csv *csv, const char *comparison, const char *advice)
{
    return reader_fail(csv->reader, "'%s' has %s cells than the table's %zu; %s",
                       SHOWN(csv->reader->lines.line), comparison, csv->table.width, advice);
}

/* A column that is not read must not be the values under another name, or half of a decimal. */
static bool check_unread(struct csv *csv, size_t column, struct slice cell)
{
    if (names_summary(cell))
        return reader_fail(csv->reader,
                           "'%s' looks like a summary and not an item; remove it, or rename it",
                           SHOWN(csv->reader->lines.line));
    if (csv->table.roles[column] != ROLE_UNKNOWN || column < csv->first_named ||
        csv->noted[column] || !looks_like_amount(cell))
        return true;
    struct slice heading = csv->table.headings[column];
    if (slice_is_empty(heading))
        return reader_fail(csv->reader, "'%s' is in column %zu, which has no heading; give it one",
                           SHOWN(cell), column + 1);
    if (csv->has_value) {
        csv->noted[column] = true;
        reader_note(csv->reader, csv->table.header_line,
                    "the column '%s' holds numbers, and was not read", SHOWN(heading));
        return true;
    }
    propose_role(csv, column, ROLE_VALUE);
    propose_role(csv, column, ROLE_LABEL);
    return reader_fail(
        csv->reader,
        "there is no value column, but '%s' holds numbers such as '%s'; rename it to value or id",
        SHOWN(heading), SHOWN(cell));
}

static bool read_cell(struct csv *csv, size_t column, struct slice cell)
{
    if (column >= csv->table.width)
        return slice_is_empty(cell) ||
               refuse_width(csv, "more", "quote a cell that holds a separator");
    enum role role = csv->table.roles[column];
    if (role == ROLE_SIZE || role == ROLE_VALUE || (role == ROLE_CAPACITY && !slice_is_empty(cell)))
        return reader_take(csv->reader, role, cell);
    return check_unread(csv, column, cell);
}

/* Two stray quotes make one cell of all the rows between them. */
static void note_rows_inside_quotes(struct csv *csv, size_t first_line)
{
    struct lines inside = {.rest = csv->reader->lines.line, .number = first_line - 1};
    for (lines_next(&inside); lines_next(&inside);)
        if (table_fits(&csv->table, inside.line))
            reader_note(
                csv->reader, inside.number,
                "'%s' looks like an item, but was read as part of a quoted cell from line %zu",
                SHOWN(inside.line), first_line);
}

static bool read_row(struct csv *csv)
{
    struct lines *lines = &csv->reader->lines;
    if (csv->table.framed)
        lines->line = table_unframe(&csv->table, lines->line);
    if (!csv->first_row.at)
        csv->first_row = lines->line;
    csv->last_row = lines->line;
    struct cells cells = cells_of(lines, csv->table.separator);
    size_t column = 0, first_line = lines->number;
    for (struct slice cell; cells_next(&cells, &cell); column++)
        if (!read_cell(csv, column, cell))
            return false;
    if (cells.broken)
        return reader_fail(csv->reader,
                           "the quotes in '%s' do not pair up; close them, unless the file is "
                           "truncated",
                           SHOWN(lines->line));
    if (lines->number > first_line)
        note_rows_inside_quotes(csv, first_line);
    if (column < csv->table.width && lines->line.end == lines->rest.end)
        return refuse_width(csv, "fewer", "the file may be truncated");
    if (column < csv->needed_width)
        return refuse_width(csv, "fewer", "fill in what is missing");
    return reader_add_item(csv->reader, csv->has_value);
}

/* Every row of a Markdown table has a bar, and prose may follow it. */
static bool is_prose(const struct csv *csv, struct slice line)
{
    return csv->ruled && csv->table.separator == '|' &&
           (!slice_has(line, '|') || slice_take_prefix(&line, "<!--"));
}

static bool read_line(struct csv *csv)
{
    struct slice line = csv->reader->lines.line;
    if (!slice_is_empty(line) && is_digit(*line.at) && !csv->ruled)
        return read_row(csv);
    if (line_is_blank(line))
        return csv->table.width > 1 || !line_is_missing_cell(line) || read_row(csv);
    if (line_is_comment(line))
        return read_comment(csv, true);
    if (!is_letter(*line.at) && line_is_rule(line))
        return read_rule(csv);
    if (line_states_capacity(line))
        return take_capacity_or_pass_over(csv->reader, NULL);
    if (is_prose(csv, line)) {
        csv->prose_line = csv->prose_line ? csv->prose_line : csv->reader->lines.number;
        return take_capacity_or_pass_over(csv->reader, "as text beside the table");
    }
    if (csv->prose_line)
        return reader_fail(
            csv->reader,
            "'%s' looks like a row, but the text on line %zu has ended the table; remove one",
            SHOWN(line), csv->prose_line);
    return read_row(csv);
}

/* Hints may rename columns, but they are refused if the header has the sizes in another column. */
static bool check_hints(struct csv *csv)
{
    struct reader *reader = csv->reader;
    const struct hints *hints = reader->hints;
    struct table header;
    if (!table_find_header(&header, reader->lines) || header.width != hints->column_count)
        return true;
    size_t column = 0;
    while (hints->columns[column] != ROLE_SIZE)
        column++;
    if (header.roles[column] == ROLE_SIZE) {
        if (header.header_line < csv->table.first_line)
            csv->table.header_line = header.header_line;
        return true;
    }
    reader->lines.number = header.header_line;
    return reader_fail(
        reader,
        "--format has the sizes in column %zu, which the header calls '%s'; mend one of them",
        column + 1, SHOWN(header.headings[column]));
}

static void note_capacity_as_item(struct reader *reader, struct slice row, size_t line)
{
    if (line_suggests_capacity(row))
        reader_note(reader, line, "'%s' was read as an item, but may be the capacity", SHOWN(row));
}

/* For a table without rows, whose header may be none: "lamp: weight 3" has a size column too. */
static bool check_not_empty(struct csv *csv)
{
    const struct table *table = &csv->table;
    if (!table->header_line && csv->numbered.number) {
        csv->reader->lines = csv->numbered;
        return reader_fail(csv->reader,
                           "no line has the columns that the hints name, not even '%s'",
                           SHOWN(csv->numbered.line));
    }
    for (size_t column = 0; column < table->width; column++)
        if (slice_has_digit(table->headings[column]) && table->roles[column] == ROLE_UNKNOWN) {
            csv->reader->lines.number = table->header_line;
            return reader_fail(
                csv->reader,
                "this line names a size but is no header, as it has '%s' and no "
                "rows follow; write a header such as size,value above one row for each item",
                SHOWN(table->headings[column]));
        }
    return true;
}

static bool read_table(struct csv *csv)
{
    struct reader *reader = csv->reader;
    if (!read_preamble(csv))
        return false;
    while (lines_next(&reader->lines))
        if (!read_line(csv))
            return false;
    if (csv->lone.number &&
        !pass_over_lone_number(reader, csv->lone,
                               role_is_read(csv->table.roles[0]) && !csv->table.header_line))
        return false;
    /* If a title has a number too, the lone number is as likely to be a count as the capacity. */
    if (csv->numbered.number)
        reader->attempt->likely_capacity = (struct excerpt){0};
    if (!csv->first_row.at)
        return check_not_empty(csv);
    if (!csv->table.header_line || csv->table.header_is_comment)
        note_false_first_item(reader);
    note_capacity_as_item(reader, csv->first_row, reader->first_item_line);
    if (csv->last_row.at != csv->first_row.at)
        note_capacity_as_item(reader, csv->last_row, reader->last_item_line);
    return true;
}

static bool read_layout(struct reader *reader)
{
    struct csv csv = {.reader = reader};
    if (reader->hints->list)
        return list_read(reader);
    if (reader->hints->column_count) {
        table_from_hints(&csv.table, reader->lines, reader->hints);
        return check_hints(&csv) && read_table(&csv);
    }
    bool has_header = table_find_header(&csv.table, reader->lines);
    if (has_header && csv.table.fits)
        return read_table(&csv);
    if (arrays_survey(reader->text) == ARRAYS_IN_ROWS)
        return arrays_read_sideways(reader);
    return has_header ? read_table(&csv) : list_read(reader);
}

bool read_csv_format(struct reader *reader)
{
    if (!read_layout(reader))
        return false;
    note_total_as_last_item(reader, false);
    return true;
}
