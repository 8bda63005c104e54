#include "common/text/lines.h"

#include <string.h>

bool lines_next(struct lines *lines)
{
    const char *at = lines->rest.at, *end = lines->rest.end;
    if (at == end)
        return false;
    while (at < end && !is_line_end(*at))
        at++;
    lines->line = (struct slice){lines->rest.at, at};
    if (end - at >= 2 && at[0] == '\r' && at[1] == '\n')
        at++;
    lines->rest.at = at < end ? at + 1 : end;
    lines->number++;
    return true;
}

bool lines_extend(struct lines *lines)
{
    const char *start = lines->line.at;
    bool more = lines_next(lines);
    lines->line.at = start;
    return more;
}

bool line_is_blank(struct slice line)
{
    for (const char *at = line.at; at < line.end; at++)
        if (!is_blank(*at) && *at != ',' && *at != ';' && *at != '"')
            return false;
    return true;
}

struct slice line_without_comment(struct slice line)
{
    const char *at = line.at;
    for (; (at = memchr(at, '#', (size_t)(line.end - at))); at++)
        if (at > line.at && is_blank(at[-1]))
            return slice_trim((struct slice){line.at, at});
    return line;
}
