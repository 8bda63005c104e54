#include "server/formats/detect/unsupported.h"

#include "common/base/memory.h"
#include "server/formats/reader/line_kinds.h"
#include "server/formats/reader/notation.h"

/* Each find_ function gives the number of the line that shows its kind of file, or 0. */

static size_t find_line(struct slice text, bool (*shows)(struct slice line))
{
    struct lines lines = {.rest = text};
    for (size_t seen = 0; seen <= MAX_TITLE_LINES && lines_next_content(&lines); seen++)
        if (shows(lines.line))
            return lines.number;
    return 0;
}

static bool is_fence(struct slice line)
{
    return slice_take_prefix(&line, "```") || slice_take_prefix(&line, "~~~");
}

/* Finds a Markdown code fence. One below a table does not count, as it is likely to hold something
 * else. */
static size_t find_fence(struct slice text)
{
    size_t fence = find_line(text, is_fence), rule = find_line(text, line_is_rule);
    return rule && rule < fence ? 0 : fence;
}

static bool is_ampl(struct slice line)
{
    bool param = slice_take_prefix(&line, "param");
    if (!(param || slice_take_prefix(&line, "set")) || slice_is_empty(line) ||
        !(*line.at == ':' || is_blank(*line.at)))
        return false;
    return (param && line.end[-1] == ';' && (slice_has(line, '{') || count_words(line) == 1)) ||
           slice_skip_past(&line, ":=");
}

static size_t find_ampl(struct slice text)
{
    return find_line(text, is_ampl);
}

bool unsupported_is_ampl(struct slice text)
{
    return find_ampl(text);
}

static bool is_model(struct slice line)
{
    static const char *const sections[] = {"subject to", "such that", "s.t.", "endata", NULL};
    return slice_is_any(slice_strip(line, ":"), sections);
}

static size_t find_model(struct slice text)
{
    return find_line(text, is_model);
}

static bool is_markup(struct slice line)
{
    return slice_take_prefix(&line, "<?xml") || slice_take_prefix(&line, "<!doctype") ||
           slice_take_prefix(&line, "<html") || slice_take_prefix(&line, "<table");
}

static size_t find_markup(struct slice text)
{
    return find_line(text, is_markup);
}

static bool is_lfs_pointer(struct slice line)
{
    return slice_take_prefix(&line, "oid sha256:");
}

static size_t find_lfs_pointer(struct slice text)
{
    return find_line(text, is_lfs_pointer);
}

/* OR-Library's files are a stream of numbers, which their counts must use up exactly. */
struct numbers {
    struct lines lines;
    struct slice word;
};

static bool next_number(struct numbers *numbers)
{
    while (slice_is_empty(numbers->lines.line))
        if (!lines_next_content(&numbers->lines))
            return false;
    numbers->word = slice_take_word(&numbers->lines.line);
    return looks_like_number(numbers->word);
}

static bool next_count(struct numbers *numbers, size_t *count)
{
    return next_number(numbers) && slice_to_count(numbers->word, count) && *count > 0 &&
           *count <= UINT32_MAX / 2;
}

/* Skips one problem: the counts of items and of constraints, in either order; an optimum; a value
 * for each item; and for each constraint a size of each item and a capacity. */
static bool skip_problem(struct numbers *numbers)
{
    size_t one, other;
    if (!next_count(numbers, &one) || !next_count(numbers, &other))
        return false;
    for (size_t left = (one + 1) * (other + 1); left > 0; left--)
        if (!next_number(numbers))
            return false;
    return true;
}

static bool holds_problems(struct numbers numbers, size_t count)
{
    for (; count > 0; count--)
        if (!skip_problem(&numbers))
            return false;
    return slice_is_empty(numbers.lines.line) && !lines_next_content(&numbers.lines);
}

static bool is_wide(struct slice line)
{
    return count_words(line) > 2;
}

/* The count of problems on top is often left out. A file must have a wide line, since rows of two
 * numbers can match the counts by chance. */
static size_t find_or_library(struct slice text)
{
    struct numbers top = {.lines = {.rest = text}}, below = top;
    size_t count;
    if (!next_count(&below, &count) || !find_line(text, is_wide))
        return 0;
    struct lines second = below.lines;
    bool alone = slice_is_empty(below.lines.line);
    if (alone ? lines_next_content(&second) && count_words(second.line) == 3 &&
                    holds_problems(below, count)
              : holds_problems(top, 1))
        return below.lines.number;
    return 0;
}

bool unsupported_explain(struct slice text, struct error *error)
{
    static const char rewrite[] = "write the items as a table with the header size,value";
    static const struct {
        size_t (*find)(struct slice text);
        const char *what, *advice;
    } kinds[] = {
        {find_fence, "a Markdown code fence (```)", "keep only the lines between the fences"},
        {find_ampl, "AMPL (or GNU MathProg) data, which is not read", rewrite},
        {find_or_library,
         "an OR-Library file of multidimensional knapsack problems, which is not read", rewrite},
        {find_model, "a linear program, which is not read", rewrite},
        {find_markup, "HTML or XML, which is not read",
         "if it is a web page, download the raw file"},
        {find_lfs_pointer, "a Git LFS pointer", "fetch the file itself with 'git lfs pull'"},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        size_t line = kinds[i].find(text);
        if (line) {
            error_format(error, ERROR_INPUT, "line %zu: this is %s; %s", line, kinds[i].what,
                         kinds[i].advice);
            return true;
        }
    }
    return false;
}
