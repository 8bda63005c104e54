#include "common/text/cells.h"

struct cells cells_of(struct lines *lines, char separator)
{
    return (struct cells){.lines = lines, .at = lines->line.at, .separator = separator};
}

static bool separates(const struct cells *cells, char byte)
{
    return byte == cells->separator || (byte == '\t' && cells->separator == SEPARATOR_BLANKS);
}

static const char *skip_padding(const struct cells *cells, const char *at)
{
    while (at < cells->lines->line.end && is_blank(*at) && (*at == ' ' || cells->separator != '\t'))
        at++;
    return at;
}

/* The quote that ends a cell, which may be on a later line. NULL if the text has none. */
static const char *closing_quote(struct lines *lines, const char *at)
{
    do {
        for (; at < lines->line.end; at++) {
            if (*at != '"')
                continue;
            if (at + 1 == lines->line.end || at[1] != '"')
                return at;
            at++;
        }
    } while (lines_extend(lines));
    return NULL;
}

static bool take_quoted(struct cells *cells, const char *opening, struct slice *cell)
{
    size_t line = cells->lines->number;
    const char *closing = closing_quote(cells->lines, opening + 1);
    if (closing) {
        const char *after = skip_padding(cells, closing + 1);
        *cell = slice_trim((struct slice){opening + 1, closing});
        cells->at = NULL;
        if (after == cells->lines->line.end || *after == '#')
            return true;
        cells->at = cells->separator == SEPARATOR_BLANKS ? after : after + 1;
        if (cells->separator == SEPARATOR_BLANKS ? after > closing + 1 : *after == cells->separator)
            return true;
    }
    cells->lines->number = line;
    cells->at = NULL;
    cells->broken = true;
    return false;
}

bool cells_next(struct cells *cells, struct slice *cell)
{
    if (!cells->at)
        return false;
    const char *start = skip_padding(cells, cells->at), *end = cells->lines->line.end;
    if (start < end && *start == '"')
        return take_quoted(cells, start, cell);
    bool first = cells->at == cells->lines->line.at;
    if (cells->separator == SEPARATOR_BLANKS && (start == end || (*start == '#' && !first)))
        return false;

    /* Only after a number does # open a comment. In "Item #3" it belongs to the name. */
    const char *at = start;
    for (; at < end && !separates(cells, *at); at++)
        if (*at == '#' && at > start && is_blank(at[-1]) && (is_digit(*start) || *start == '.'))
            break;
    *cell = slice_trim((struct slice){start, at});
    cells->at = at < end && *at != '#' ? at + 1 : NULL;
    return true;
}
