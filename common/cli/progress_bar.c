#include "common/cli/progress_bar.h"

#include "common/base/buffer.h"
#include "common/base/clock.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
    BAR_CELLS = 24,
    MINUTE = 60,
    HOUR = 60 * MINUTE,
};

static const double seconds_between_lines = 10;

struct progress_bar progress_bar_start(void)
{
    const char *terminal = getenv("TERM");
    double now = clock_now();
    return (struct progress_bar){
        .on_terminal = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0),
        .started = now,
        .last_line = now,
    };
}

static void append_bar(struct buffer *line, double share)
{
    buffer_putc(line, '[');
    for (int cell = 1; cell <= BAR_CELLS; cell++)
        buffer_putc(line, cell <= share * BAR_CELLS ? '#' : '.');
    buffer_puts(line, "] ");
}

static void append_estimate(struct buffer *line, uint64_t timed, uint64_t left, double elapsed)
{
    if (timed == 0)
        return;
    double rate = (double)timed / elapsed;
    long seconds = lround(ceil((double)left / rate));
    buffer_printf(line, ", %.*f a second, ETA %ld:%02ld:%02ld", rate < 10, rate, seconds / HOUR,
                  seconds % HOUR / MINUTE, seconds % MINUTE);
}

/* A line that wraps could not be drawn over. */
static int terminal_room(void)
{
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col - 1 : -1;
}

static void draw_over(struct progress_bar *bar, const char *line)
{
    fprintf(stderr, "\r%.*s\033[K", terminal_room(), line);
    bar->drawn = true;
}

void progress_bar_draw(struct progress_bar *bar, struct progress_count count)
{
    double now = clock_now();
    if (!bar->on_terminal && now - bar->last_line < seconds_between_lines)
        return;
    SCOPED(buffer_clear) struct buffer line = {0};
    append_bar(&line, (double)count.done / (double)count.planned);
    buffer_printf(&line, "%" PRIu64 "/%" PRIu64 " %s", count.done, count.planned, count.unit);
    append_estimate(&line, count.timed, count.planned - count.done, now - bar->started);
    if (*count.notice)
        buffer_printf(&line, "; %s", count.notice);
    if (bar->on_terminal)
        draw_over(bar, line.data);
    else
        fprintf(stderr, "%s\n", line.data);
    bar->last_line = now;
}

void progress_bar_erase(struct progress_bar *bar)
{
    if (bar->drawn)
        fputs("\r\033[K", stderr);
    bar->drawn = false;
}

void progress_bar_notice(struct progress_bar *bar, const char *notice)
{
    if (*notice && bar->on_terminal)
        draw_over(bar, notice);
    else
        progress_bar_erase(bar);
}
