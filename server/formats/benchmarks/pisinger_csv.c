/* The files of Pisinger's "Where are the hard knapsack problems?". Each instance is a name; the
 * lines "n N", "c C", "z OPTIMUM" and "time SECONDS"; rows of an index, a value, a size and whether
 * the 0-1 optimum packs the item; and a line of dashes. */
#include "server/formats/benchmarks/benchmarks.h"

static const struct row_layout item_layout = {"an index, a value, a size and 0 or 1",
                                              4,
                                              {ROLE_LABEL, ROLE_VALUE, ROLE_SIZE, ROLE_LABEL},
                                              ','};

/* A spreadsheet saves a line of one cell as wide as the rows. */
static struct slice without_padding(struct slice line)
{
    return slice_strip(line, " \t,;");
}

/* The role of a line such as "n 5", which becomes the number. */
static enum role take_setting(struct slice *line)
{
    struct slice rest = without_padding(*line), key = slice_take_word(&rest);
    if (count_words(rest) != 1)
        return ROLE_UNKNOWN;
    *line = slice_trim(rest);
    if (slice_is(key, "z") || slice_is(key, "time"))
        return ROLE_LABEL;
    return slice_is(key, "n") ? ROLE_COUNT : slice_is(key, "c") ? ROLE_CAPACITY : ROLE_UNKNOWN;
}

/* What separates the cells of an item's row; NUL if the line is no such row. */
static char separator_of(struct slice line)
{
    if (slice_is_empty(line) || !is_digit(*line.at))
        return '\0';
    for (const char *separator = ";\t,"; *separator; separator++)
        if (slice_has(line, *separator))
            return *separator;
    return '\0';
}

static bool is_row(struct slice line)
{
    char separator = separator_of(line);
    return separator && (separator != '\t' || count_words(line) == item_layout.width);
}

bool pisinger_csv_starts(struct lines lines)
{
    bool seen[ROLES] = {0};
    for (size_t titles = 0; titles <= MAX_TITLE_LINES && lines_next_content(&lines); titles++) {
        if (is_digit(*lines.line.at))
            return is_row(lines.line) && (seen[ROLE_COUNT] || seen[ROLE_LABEL]) &&
                   seen[ROLE_COUNT] + seen[ROLE_CAPACITY] + seen[ROLE_LABEL] > 1;
        seen[take_setting(&lines.line)] = true;
    }
    return seen[ROLE_COUNT] && seen[ROLE_CAPACITY] && seen[ROLE_LABEL];
}

static bool is_end(const struct reader *reader, size_t count)
{
    (void)count;
    return *reader->lines.line.at == '-' && line_is_rule(without_padding(reader->lines.line));
}

static bool read_settings(struct reader *reader, struct settings *settings)
{
    const bool *seen = settings->seen;
    for (struct lines next = reader->lines;
         lines_next_content(&next) && !is_row(next.line) &&
         !(seen[ROLE_COUNT] && line_is_rule(without_padding(next.line)));) {
        reader->lines = next;
        struct slice line = next.line, text = line;
        enum role role = take_setting(&text);
        bool is_name = !seen[ROLE_UNKNOWN] && !seen[ROLE_COUNT] && count_words(line) == 1 &&
                       is_letter(*line.at);
        if (role == ROLE_UNKNOWN && !is_name)
            reader_pass_over(reader, line, "as a title");
        if (!rows_read_setting(reader, role, text, settings))
            return false;
    }
    return rows_check_settings(reader, settings, " ");
}

static bool read_instance(struct reader *reader)
{
    struct settings settings = {0};
    if (!read_settings(reader, &settings))
        return false;
    struct lines first = reader->lines;
    struct row_layout layout = item_layout;
    if (lines_next_content(&first) && is_row(first.line))
        layout.separator = separator_of(first.line);
    if (!rows_read_items(reader, &layout, settings.count, is_end))
        return false;
    lines_next_content(&reader->lines);
    return true;
}

bool pisinger_csv_read(struct reader *reader)
{
    if (reader->hints->column_count)
        return reader_fail(reader, "the columns of Pisinger's CSV are fixed, and take no hints");
    bool ok = read_instance(reader);
    while (ok && lines_next_content(&(struct lines){.rest = reader->lines.rest}))
        ok = reader_end_instance(reader) && read_instance(reader);
    return ok;
}
