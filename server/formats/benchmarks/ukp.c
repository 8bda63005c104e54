/* PYAsUKP's format: n: N and c: C, then sizes and values between "begin data" and "end data". */
#include "server/formats/benchmarks/benchmarks.h"
#include "server/formats/reader/units.h"

static bool is_marker(struct slice line, const char *word)
{
    return slice_take_prefix(&line, word) && slice_is(slice_trim(line), "data");
}

/* The role of a line such as "n: 5", which becomes the text after the colon. */
static enum role take_setting(struct slice *line)
{
    if (!slice_has(*line, ':'))
        return ROLE_UNKNOWN;
    struct slice key = slice_trim(slice_take_until(line, ':'));
    *line = slice_trim(*line);
    if (slice_is(key, "n") || slice_is(key, "m"))
        return ROLE_COUNT;
    return slice_is(key, "c") ? ROLE_CAPACITY : ROLE_UNKNOWN;
}

bool ukp_is_setting(struct slice line)
{
    return take_setting(&line) != ROLE_UNKNOWN;
}

bool ukp_has_data_section(struct lines lines)
{
    for (size_t seen = 0; seen <= MAX_TITLE_LINES && lines_next_content(&lines); seen++)
        if (is_marker(lines.line, "begin"))
            return true;
    return false;
}

static bool read_settings(struct reader *reader, struct settings *settings)
{
    while (lines_next_content(&reader->lines)) {
        struct slice text = reader->lines.line;
        if (is_marker(text, "begin"))
            return rows_check_settings(reader, settings, ": ");
        if (line_is_numbers(text))
            return reader_fail(reader,
                               "found '%s' before 'begin data', which must stand above the items",
                               SHOWN(text));
        enum role role = take_setting(&text);
        if (role == ROLE_UNKNOWN)
            reader_pass_over(reader, reader->lines.line, "as a title");
        if (!rows_read_setting(reader, role, text, settings))
            return false;
    }
    return reader_fail(reader, "the file ends before 'begin data', so it is truncated or not in "
                               "the ukp format");
}

static bool is_end(const struct reader *reader, size_t count)
{
    (void)count;
    return is_marker(reader->lines.line, "end");
}

static bool read_instance(struct reader *reader)
{
    struct settings settings = {0};
    return read_settings(reader, &settings) &&
           rows_read_items(reader, &row_size_value, settings.count, is_end) &&
           (lines_next_content(&reader->lines) ||
            reader_fail(reader, "the file ends before 'end data', so it is truncated"));
}

/* PYAsUKP appends its results to the file. One note does for all of them. */
static void pass_results(struct reader *reader)
{
    if (lines_next_content(&reader->lines))
        reader_pass_over(reader, reader->lines.line, "with all below it, as it follows 'end data'");
}

/* It also finds an instance whose "begin data" is damaged. */
static bool has_another_instance(struct lines lines)
{
    for (bool has_setting = false; lines_next_content(&lines);
         has_setting |= ukp_is_setting(lines.line))
        if (is_marker(lines.line, "begin") || (has_setting && is_marker(lines.line, "end")))
            return true;
    return false;
}

bool read_ukp_format(struct reader *reader)
{
    bool ok = read_instance(reader);
    while (ok && has_another_instance(reader->lines))
        ok = reader_end_instance(reader) && read_instance(reader);
    if (ok)
        pass_results(reader);
    return ok;
}
