/* What a reading tells of lines that it passed over, and of what it assumed. A file of any length
 * gives a screenful at most. */
#pragma once

#include "common/base/error.h"

#include <jansson.h>

/* Each kind has a limit of its own, so that the notes on a long title cannot crowd out those on
 * what was assumed. */
enum note_kind {
    NOTE_PASSED_OVER,
    NOTE_DOUBT,
    NOTE_KINDS,
};

enum {
    NOTES_SHOWN_OF_A_KIND = 20,
};

/* Zeroed, there are none. */
struct notes {
    json_t *shown; /* in the order of their lines */
    size_t lines[NOTE_KINDS * NOTES_SHOWN_OF_A_KIND];
    struct note_tally {
        size_t count;
        size_t first_hidden_line, last_hidden_line;
    } tallies[NOTE_KINDS];
};

void notes_add(struct notes *notes, enum note_kind kind, size_t line, const char *format,
               va_list arguments) PRINTF_LIKE(4, 0);
/* Hands over the array of strings, which ends by counting those left out. */
json_t *notes_release(struct notes *notes);
