#include "client/report/csv.h"

#include "common/instance/number.h"
#include "common/system/output_file.h"
#include "common/system/whole_file.h"
#include "common/text/cells.h"
#include "common/text/encoding.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <string.h>

enum {
    FIRST_RELEASE_COLUMNS = 23, /* every CSV has these; a later one may be missing */
};

/* ---- Cells ---- */

/* A spreadsheet takes a cell that starts with one of these for a formula, and TeX drops a line that
 * starts with %. An apostrophe in front guards against both. */
static const char active_starts[] = "=+-@%";
static const char guard = '\'';
/* RFC 4180 asks for quotes around the first two. A semicolon is the separator in much of Europe,
 * and # starts a comment for our own reader. */
static const char needs_quotes[] = ",\";#";

/* Apostrophes that the text starts with do not count, so that reading may always take one off. */
static bool needs_guard(struct slice text)
{
    while (slice_starts(text, guard))
        text.at++;
    return !slice_is_empty(text) && strchr(active_starts, *text.at);
}

static void append_cell(struct buffer *line, const char *text)
{
    const char *quote = strpbrk(text, needs_quotes) ? "\"" : "";
    buffer_puts(line, quote);
    if (needs_guard(slice_of(text)))
        buffer_putc(line, guard);
    for (; *text; text++) {
        if (*text == '"')
            buffer_putc(line, '"');
        buffer_putc(line, *text);
    }
    buffer_puts(line, quote);
}

/* The reverse, for a cell without its outer quotes. */
static void read_cell(struct buffer *text, struct slice cell)
{
    buffer_set_length(text, 0);
    if (slice_starts(cell, guard) && needs_guard(cell))
        cell.at++;
    while (!slice_is_empty(cell)) {
        buffer_putc(text, *cell.at);
        if (!slice_take_prefix(&cell, "\"\""))
            cell.at++;
    }
}

/* ---- Writing ---- */

/* The field of a column. Gives FIELDS for a column of decimals, and past the last column. */
static enum field_id field_in(unsigned column)
{
    enum field_id field = 0;
    while (field < FIELDS && report_fields[field].sweep_column != column)
        field++;
    return field;
}

static void append_decimal(struct buffer *text, const char *exact)
{
    RATIONALS(number);
    if (*exact)
        buffer_printf(text, "%.*g", DBL_DIG,
                      number_parse_plain(number, exact) ? number_to_double(number) : INFINITY);
}

/* Appends the row's first `width` columns, or their names if `row` is NULL. */
static void append_line(struct buffer *text, const struct row *row, unsigned width)
{
    enum field_id field;
    for (unsigned column = 1; column <= width && (field = field_in(column)) < FIELDS; column++) {
        buffer_puts(text, column > 1 ? "," : "");
        if (row && report_fields[field].kind == HOLDS_EXACT)
            buffer_puts(text, row->cells[field]); /* a minus here is meant as a sign */
        else
            append_cell(text, row ? row->cells[field] : field_name(field));
        if (!(report_fields[field].flags & PLOTTED))
            continue;
        buffer_putc(text, ',');
        if (row)
            append_decimal(text, row->cells[field]);
        else
            buffer_printf(text, "%s_decimal", field_name(field));
        column++;
    }
    buffer_putc(text, '\n');
}

void csv_append_row(struct buffer *text, const struct row *row)
{
    append_line(text, row, UINT_MAX);
}

bool csv_is_ours(const char *path)
{
    bool ours = false;
    for (enum field_id last = 0; last < FIELDS && !ours; last++) {
        if (report_fields[last].sweep_column < FIRST_RELEASE_COLUMNS)
            continue;
        SCOPED(buffer_clear) struct buffer header = {0};
        append_line(&header, NULL, report_fields[last].sweep_column);
        ours = file_opens_with(path, header.data);
    }
    return ours;
}

/* ---- Reading ---- */

static const char separators[] = ",;\t|";

/* Where a file keeps each field. */
struct layout {
    char separator;
    size_t width;
    size_t columns[FIELDS]; /* from 1; 0 for a field that it lacks */
};

struct csv {
    struct lines lines;
    struct layout layout;
    struct buffer cells[FIELDS];
};

static struct layout layout_of(struct slice header, char separator)
{
    struct layout layout = {.separator = separator};
    struct lines alone = {.line = header};
    struct cells cells = cells_of(&alone, separator);
    for (struct slice cell; cells_next(&cells, &cell);) {
        layout.width++;
        for (enum field_id field = 0; field < FIELDS; field++)
            if (report_fields[field].sweep_column && !layout.columns[field] &&
                slice_is(cell, field_name(field)))
                layout.columns[field] = layout.width;
    }
    return layout;
}

/* Takes the current line as the header, if it is one. A file may have several, if it was joined by
 * cat. */
static bool take_header(struct csv *csv)
{
    struct slice rest = csv->lines.line;
    if (!slice_skip_past(&rest, field_name(FIELD_ADVICE_BITS)))
        return false;
    for (const char *separator = separators; *separator; separator++) {
        struct layout layout = layout_of(csv->lines.line, *separator);
        if (layout.columns[FIELD_SCHEME] && layout.columns[FIELD_ADVICE_BITS]) {
            csv->layout = layout;
            return true;
        }
    }
    return false;
}

static bool check_layout(const struct layout *layout, struct error *error)
{
    for (unsigned column = 1; column <= FIRST_RELEASE_COLUMNS; column++) {
        enum field_id field = field_in(column);
        if (field < FIELDS && !layout->columns[field])
            return error_set(error, ERROR_INPUT, "the column %s is missing", field_name(field));
    }
    return true;
}

static bool cut_row(struct csv *csv, struct error *error)
{
    struct lines alone = {.line = csv->lines.line};
    struct cells cells = cells_of(&alone, csv->layout.separator);
    size_t width = 0, filled = 0;
    for (struct slice cell; cells_next(&cells, &cell);) {
        width++;
        filled = slice_is_empty(cell) ? filled : width;
        for (enum field_id field = 0; field < FIELDS; field++)
            if (csv->layout.columns[field] == width)
                read_cell(&csv->cells[field], cell);
    }
    if (cells.broken)
        return error_set(error, ERROR_INPUT, "a quote is not closed, or text follows it");
    if (width < csv->layout.width || filled > csv->layout.width)
        return error_set(error, ERROR_INPUT, "the row has %zu cells, and the header %zu", width,
                         csv->layout.width);
    return true;
}

static bool add_row(struct csv *csv, struct rows *rows, struct error *error)
{
    if (!cut_row(csv, error))
        return false;
    const char *cells[FIELDS];
    for (enum field_id field = 0; field < FIELDS; field++)
        cells[field] = buffer_text(&csv->cells[field]);
    if (csv->layout.columns[FIELD_WITHIN_BITS] && *cells[FIELD_BITS_CLAIMED] &&
        !*cells[FIELD_WITHIN_BITS])
        return error_set(error, ERROR_INPUT, "within_bits is empty, though bits are claimed");
    struct row *row = row_new(cells, error);
    if (row)
        rows_add(rows, row);
    return row != NULL;
}

/* Whether a line that was cut short in its last cell could pass for a whole one. Up to
 * within_bits it cannot, as each header ended with a column that has few valid words. */
static bool hides_cuts(const struct layout *layout)
{
    for (enum field_id field = 0; field < FIELDS; field++)
        if (report_fields[field].sweep_column > report_fields[FIELD_WITHIN_BITS].sweep_column &&
            layout->columns[field] == report_fields[field].sweep_column)
            return true;
    return false;
}

static bool read_lines(struct csv *csv, struct rows *rows, bool *torn, struct error *error)
{
    while (lines_next(&csv->lines) && (csv->layout.width || csv->lines.number <= MAX_TITLE_LINES)) {
        bool ok = true, unended = csv->lines.line.end == csv->lines.rest.end;
        if (take_header(csv))
            ok = check_layout(&csv->layout, error);
        else if (!csv->layout.width || line_is_blank(csv->lines.line))
            continue;
        else if (unended && hides_cuts(&csv->layout))
            *torn = true;
        else
            ok = add_row(csv, rows, error) || (*torn = unended);
        if (!ok)
            return error_at(error, "line %zu", csv->lines.number);
    }
    return csv->layout.width ||
           error_set(error, ERROR_INPUT,
                     "this is not a sweep's CSV: it has no header with %s and %s",
                     field_name(FIELD_SCHEME), field_name(FIELD_ADVICE_BITS));
}

/* Drops the bytes beyond ASCII and the zeros at the end of a CSV of ours. A line cut within a
 * character would make the whole file look like another encoding, and the zeros that a crash of the
 * machine may leave would make it look binary. */
static void drop_torn_end(struct slice *text)
{
    struct slice rest = *text;
    if (slice_take_prefix(&rest, field_name(FIELD_INSTANCE)))
        while (text->end[-1] == '\0' || text->end[-1] & 0x80)
            text->end--;
}

bool csv_read(const char *path, struct rows *rows, bool *torn, struct error *error)
{
    SCOPED(buffer_clear) struct buffer bytes = {0}, decoded = {0};
    if (!read_whole_file(path, &bytes, error))
        return error_at(error, "%s", path);
    struct csv csv = {.lines.rest = {buffer_text(&bytes), buffer_text(&bytes) + bytes.length}};
    drop_torn_end(&csv.lines.rest);
    *torn = slice_length(csv.lines.rest) < bytes.length;
    bool ok =
        encoding_decode(&csv.lines.rest, &decoded, error) && read_lines(&csv, rows, torn, error);
    for (enum field_id field = 0; field < FIELDS; field++)
        buffer_clear(&csv.cells[field]);
    return ok || error_at(error, "%s", path);
}
