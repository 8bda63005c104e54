#include "server/formats/reader/line_kinds.h"

bool line_is_missing_cell(struct slice line)
{
    return slice_is(line, "\"\"") || slice_is(line, "\"");
}

bool line_is_rule(struct slice line)
{
    struct slice rest = line;
    return slice_is_empty(slice_strip(line, " \t|+:=-")) &&
           (slice_skip_past(&rest, "--") || slice_skip_past(&rest, "==") ||
            slice_skip_past(&rest, "-|") || slice_skip_past(&rest, "-:") ||
            slice_skip_past(&rest, ":-"));
}

bool line_is_comment(struct slice line)
{
    /* What a spreadsheet writes for a formula that failed. To skip it would lose an item. */
    static const char *const failures[] = {"#n/a",  "#div/0!", "#value!", "#ref!",  "#name?",
                                           "#num!", "#null!",  "#nv",     "#wert!", NULL};
    line = slice_trim(line);
    /* A spreadsheet quotes a comment that holds a separator. */
    if (slice_take_prefix(&line, "\"# "))
        return slice_skip_past(&line, "\"") && line_is_blank(line);
    if (!slice_starts(line, '#'))
        return false;
    struct slice cell = slice_take_word(&line);
    cell = slice_take_until(&cell, ',');
    return !slice_is_any(slice_take_until(&cell, ';'), failures);
}

size_t count_words(struct slice line)
{
    size_t count = 0;
    while (!slice_is_empty(slice_take_word(&line)))
        count++;
    return count;
}

bool lines_next_content(struct lines *lines)
{
    while (lines_next(lines))
        if (!line_is_blank(lines->line) && !line_is_comment(lines->line)) {
            lines->line = line_without_comment(slice_trim(lines->line));
            return true;
        }
    return false;
}
