/* The benchmark formats are lines of numbers between blanks. A layout names the numbers of a line,
 * as in "value size". */
#pragma once

#include "server/formats/reader/reader.h"

struct row_layout {
    const char *text; /* for messages */
    size_t width;
    enum role roles[ROW_MAX_WIDTH];
    char separator; /* 0 for blanks */
};

extern const struct row_layout row_size_value, row_value_size;

/* Moves past the lines of words above the first line that starts with a number, if there is one. */
void rows_skip_title(struct lines *lines);
/* The same, with a note on each. */
void rows_pass_title(struct reader *reader);
/* Reads the next line as the layout says. `count` is set if the layout has one. */
bool rows_read_line(struct reader *reader, const struct row_layout *layout, size_t *count);
/* Reads items up to the first line that `ends` them, which it leaves unread, or to the end of the
 * text. There must be `count` of them. `ends` may be NULL. */
bool rows_read_items(struct reader *reader, const struct row_layout *layout, size_t count,
                     bool (*ends)(const struct reader *reader, size_t count));
bool rows_expect_end(struct reader *reader);

/* What lines such as "n: 5" and "c 39" have said above the items. Zeroed, nothing. */
struct settings {
    bool seen[ROLES];
    size_t count;
};

bool rows_read_setting(struct reader *reader, enum role role, struct slice number,
                       struct settings *settings);
/* Fails without a count or a capacity. `joint` is what the format puts before a number. */
bool rows_check_settings(struct reader *reader, const struct settings *settings, const char *joint);
