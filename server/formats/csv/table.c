#include "server/formats/csv/table.h"

#include "server/formats/reader/capacity_line.h"
#include "server/formats/reader/notation.h"
#include "server/formats/reader/units.h"

#include <string.h>

enum {
    /* A row is tried against many headers, so one of absurd length is not tried at all. */
    LONGEST_TRIED_ROW = 1 << 20,
    DIGITS_OF_A_DATE = 6, /* at least */
};

/* The likeliest first: a comma may be decimal, and a blank may be part of a name. */
static const char any_separator[] = {'\t', ';', ',', '|', SEPARATOR_BLANKS, SEPARATOR_NONE, '\0'};

char declared_separator(struct slice line)
{
    slice_take_prefix(&line, "\"");
    if (!slice_take_prefix(&line, "sep=") || slice_is_empty(line) ||
        !strchr(" \t!$%&*,:;<=>?@\\^_`|~", *line.at))
        return '\0';
    return *line.at;
}

/* Moves to the next line that is not blank, a comment or a rule, and leaves its blanks alone. */
static bool next_row(struct lines *lines)
{
    while (lines_next(lines))
        if (!line_is_blank(lines->line) && !line_is_comment(lines->line) &&
            !line_is_rule(lines->line))
            return true;
    lines->line = lines->rest;
    return false;
}

static char find_declared(struct lines lines)
{
    next_row(&lines);
    return declared_separator(lines.line);
}

/* A file with one column may declare any separator, so SEPARATOR_NONE is always allowed. */
static bool allowed(char separator, char declared)
{
    return !declared || separator == declared || separator == SEPARATOR_NONE;
}

struct slice table_unframe(const struct table *table, struct slice row)
{
    if (!table->framed)
        return row;
    struct slice inside = slice_strip(row, " \t,");
    if ((slice_take_prefix(&inside, "|") && slice_take_suffix(&inside, "|")) ||
        (slice_take_prefix(&inside, "(") && slice_take_suffix(&inside, ")")))
        return inside;
    return row;
}

static enum role role_at(const struct table *table, size_t column)
{
    return column < table->width && column < MAX_COLUMNS ? table->roles[column] : ROLE_UNKNOWN;
}

bool table_fits(const struct table *table, struct slice line)
{
    if (slice_length(line) > LONGEST_TRIED_ROW)
        return false;
    struct lines row = {.line = table_unframe(table, line)};
    struct cells cells = cells_of(&row, table->separator);
    struct slice cell;
    size_t column = 0;
    for (; cells_next(&cells, &cell); column++) {
        if (column >= table->width && !slice_is_empty(cell))
            return false;
        enum role role = role_at(table, column);
        if ((role == ROLE_SIZE || role == ROLE_VALUE) && !looks_like_quantity(cell))
            return false;
    }
    return column >= table->width;
}

/* Whether the line has a size column when it is cut at this separator. */
static bool cut_header(struct table *table, struct slice line, char separator)
{
    struct cells cells = cells_of(&(struct lines){.line = line}, separator);
    bool has_size = false;
    table->separator = separator;
    table->framed = false;
    table->width = 0;
    for (struct slice cell; table->width <= MAX_COLUMNS && cells_next(&cells, &cell);
         table->width++) {
        enum role role = role_of(cell);
        has_size |= role == ROLE_SIZE;
        if (table->width < MAX_COLUMNS) {
            table->roles[table->width] = role;
            table->headings[table->width] = cell;
        }
    }
    /* "weights = [" opens an array. */
    return has_size && !strchr("[{(", slice_trim(line).end[-1]);
}

/* Whether the line is a header under some separator. With a `row`, that row must fit it too. */
static bool try_header(struct table *table, struct slice line, const struct slice *row,
                       char declared)
{
    if (!declared && slice_starts(slice_trim(line), '|'))
        declared = '|';
    if (declared && !strchr(any_separator, declared))
        return cut_header(table, line, declared) && (!row || table_fits(table, *row));
    for (const char *separator = any_separator; *separator; separator++)
        if (allowed(*separator, declared) && cut_header(table, line, *separator) &&
            (!row || table_fits(table, *row)))
            return true;
    return false;
}

bool line_names_size(struct slice line)
{
    struct table table;
    return try_header(&table, line, NULL, '\0');
}

/* A header in a comment: "# size value", which NumPy and gnuplot write, or "#,size,value". */
static bool try_commented_header(struct table *table, struct slice line, struct slice row,
                                 char declared)
{
    return try_header(table, slice_strip(line, " \t#"), &row, declared) ||
           try_header(table, line, &row, declared);
}

static bool place_header(struct table *table, const struct lines *lines, bool fits)
{
    table->fits = fits;
    table->header_line = lines->number;
    table->header_is_comment = line_is_comment(lines->line);
    table->first_line = lines->number + 1;
    return true;
}

/* Whether the first row below the header has a number for its size. A row may leave out its last
 * cells, and the capacity may stand between it and the header. */
static bool has_size_below(const struct table *table, struct lines lines)
{
    while (next_row(&lines) && line_states_capacity(lines.line))
        continue;
    if (table->separator == SEPARATOR_BLANKS)
        return table_fits(table, lines.line);
    struct cells cells = cells_of(&(struct lines){.line = lines.line}, table->separator);
    struct slice cell;
    for (size_t column = 0; column < table->width && cells_next(&cells, &cell); column++)
        if (role_at(table, column) == ROLE_SIZE)
            return looks_like_quantity(cell) && (table->width > 1 || table_fits(table, lines.line));
    return false;
}

/* A title may speak of sizes too, so the header is the line whose next row fits it. If none has
 * such a row, it is the last line with a size column, and reading will find what is wrong. */
bool table_find_header(struct table *table, struct lines lines)
{
    char declared = find_declared(lines);
    struct lines row = lines, last = {0};
    for (size_t titles = 0; titles <= MAX_TITLE_LINES && lines_next(&lines);) {
        if (row.number <= lines.number) {
            row = lines;
            next_row(&row);
        }
        if (line_is_comment(lines.line)) {
            if (!last.number && row.number - lines.number <= MAX_TITLE_LINES &&
                try_commented_header(table, lines.line, row.line, declared))
                return place_header(table, &lines, true);
        } else if (line_is_numbers(lines.line)) {
            break;
        } else if (!line_is_blank(lines.line)) {
            if (try_header(table, lines.line, &row.line, declared))
                return place_header(table, &lines, true);
            if (try_header(table, lines.line, NULL, declared))
                last = lines;
            titles++;
        }
    }
    return last.number && try_header(table, last.line, NULL, declared) &&
           place_header(table, &last, has_size_below(table, last));
}

static bool fit_separator(struct table *table, struct slice row, bool framed)
{
    table->framed = framed;
    for (const char *separator = any_separator; *separator; separator++) {
        table->separator = *separator;
        if (table_fits(table, row))
            return true;
    }
    return false;
}

static void choose_separator(struct table *table, struct slice row)
{
    if (fit_separator(table, row, false) || fit_separator(table, row, true))
        return;
    for (const char *separator = any_separator; *separator; separator++) {
        table->separator = *separator;
        if (slice_has(row, *separator))
            return;
    }
}

/* Whether the cell looks like a number with a slip in it, as "2.15x" and "(3" do, but not "w1" or a
 * date. */
static bool is_damaged_number(struct slice cell)
{
    size_t digits = 0, letters = 0, marks = 0;
    for (const char *at = cell.at; at < cell.end; at++) {
        digits += is_digit(*at);
        letters += is_letter(*at);
        marks += at > cell.at && strchr("-/.:", *at);
    }
    bool date = marks >= 2 && digits >= DIGITS_OF_A_DATE && letters == 0;
    return !date && digits > 0 && (digits + marks > letters || is_digit(*cell.at));
}

/* Whether the line has something like a number where an item has one. */
static bool has_damaged_number(const struct table *table, struct slice line)
{
    struct table guess = *table;
    if (!guess.separator)
        choose_separator(&guess, line);
    struct lines row = {.line = table_unframe(&guess, line)};
    struct cells cells = cells_of(&row, guess.separator);
    struct slice cell;
    for (size_t column = 0; cells_next(&cells, &cell); column++)
        if (role_is_read(role_at(table, column)) && is_damaged_number(cell))
            return true;
    return false;
}

/* A number on its own cannot be a row of several cells. It may be a count or a capacity. */
static bool is_title(const struct table *table, struct slice line)
{
    struct slice cell = slice_strip(line, " \t,;");
    if (table->width > 1 && looks_like_quantity(cell) && !slice_has(cell, ',') &&
        cell.at == slice_trim(line).at)
        return true;
    return line_states_capacity(line) || line_suggests_capacity(line) ||
           !(line_has_number(line) || has_damaged_number(table, line));
}

void table_from_hints(struct table *table, struct lines lines, const struct hints *hints)
{
    *table = (struct table){.width = hints->column_count, .separator = find_declared(lines)};
    memcpy(table->roles, hints->columns, sizeof table->roles);
    bool more = next_row(&lines);
    for (size_t titles = 0; more && titles < MAX_TITLE_LINES && is_title(table, lines.line);
         titles++)
        more = next_row(&lines);
    table->first_line = lines.number + !more;
    if (!table->separator)
        choose_separator(table, lines.line);
}

struct shape {
    bool numeric[MAX_PROPOSED_COLUMNS];
    size_t width, numbers;
};

static struct shape shape_of(struct slice row, char separator)
{
    struct shape shape = {0};
    struct cells cells = cells_of(&(struct lines){.line = row}, separator);
    for (struct slice cell; shape.width < MAX_PROPOSED_COLUMNS && cells_next(&cells, &cell);) {
        shape.numeric[shape.width] = looks_like_quantity(cell);
        shape.numbers += shape.numeric[shape.width++];
    }
    return shape;
}

bool table_propose(struct proposals *proposals, const char *format, struct slice row)
{
    struct shape best = {0};
    row = table_unframe(&(struct table){.framed = true}, row);
    for (const char *separator = any_separator; *separator; separator++) {
        struct shape shape = shape_of(row, *separator);
        if (shape.width > 1 && (shape.numbers > best.numbers ||
                                (shape.numbers == best.numbers && shape.width < best.width)))
            best = shape;
    }
    proposals_add_unnamed(proposals, format, best.numeric, best.width);
    return best.numbers > 0;
}
