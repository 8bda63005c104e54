/* Progress on stderr: a bar on a terminal, and a line now and then in a log. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct progress_bar {
    bool on_terminal;
    bool drawn;
    double started, last_line;
};

struct progress_count {
    const char *unit; /* in the plural */
    uint64_t done, planned;
    uint64_t timed;     /* of those done, the ones that took time, and so tell the pace */
    const char *notice; /* may be empty */
};

struct progress_bar progress_bar_start(void);
void progress_bar_draw(struct progress_bar *bar, struct progress_count count);
/* The notice alone, and only on a terminal. An empty one erases the last. */
void progress_bar_notice(struct progress_bar *bar, const char *notice);
/* Makes way for other output. */
void progress_bar_erase(struct progress_bar *bar);
