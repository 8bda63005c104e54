#include "server/formats/reader/proposals.h"

#include "common/base/buffer.h"

#include <stdio.h>
#include <string.h>

void proposals_add(struct proposals *proposals, const char *condition, const char *format, ...)
{
    struct proposal proposal = {.condition = condition};
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(proposal.format, sizeof proposal.format, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < proposals->count; i++)
        if (strcmp(proposals->at[i].format, proposal.format) == 0)
            return;
    if (length < sizeof proposal.format && proposals->count < MAX_PROPOSALS)
        proposals->at[proposals->count++] = proposal;
}

void proposals_add_columns(struct proposals *proposals, const char *format, const enum role *roles,
                           size_t width)
{
    SCOPED(buffer_clear) struct buffer hints = {0};
    for (size_t column = 0; column < width; column++)
        buffer_printf(&hints, "%c%s", column ? ',' : ':',
                      role_is_read(roles[column]) ? role_name(roles[column]) : "-");
    proposals_add(proposals, NULL, "%s%s", format, buffer_text(&hints));
}

void proposals_add_unnamed(struct proposals *proposals, const char *format, const bool *numeric,
                           size_t width)
{
    size_t places[MAX_PROPOSED_COLUMNS], count = 0;
    for (size_t column = 0; column < width; column++)
        if (numeric[column])
            places[count++] = column;
    /* Of three or more, one at the front is most often an id. */
    size_t first = count > 2 && numeric[0], choices = count > 1 ? 2 : count;
    for (size_t choice = 0; choice < choices; choice++) {
        enum role roles[MAX_PROPOSED_COLUMNS] = {0};
        roles[places[first + choice]] = ROLE_SIZE;
        if (count > 1)
            roles[places[first + 1 - choice]] = ROLE_VALUE;
        proposals_add_columns(proposals, format, roles, width);
    }
}
