#include "client/report/gnuplot.h"

#include "common/base/least.h"
#include "common/base/memory.h"
#include "common/base/slice.h"
#include "common/system/output_file.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* ---- The program ---- */

static void read_back(int descriptor, struct buffer *text)
{
    char block[1 << 12];
    for (ssize_t count; (count = pread(descriptor, block, sizeof block, (off_t)text->length)) > 0;)
        buffer_append(text, block, (size_t)count);
}

/* Gives 0 or an errno. The user's start-up files are not read. */
static int spawn_and_wait(const int streams[3], int *status)
{
    static const char *const words[] = {"gnuplot", "--default-settings", "/dev/stdin", NULL};
    pid_t process;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < 3; i++)
        posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    int failure = posix_spawnp(&process, words[0], &actions, NULL, (char *const *)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (failure == 0)
        TEMP_FAILURE_RETRY(waitpid(process, status, 0));
    return failure;
}

static bool fail_with_last_message(int messages, struct error *error)
{
    SCOPED(buffer_clear) struct buffer text = {0};
    read_back(messages, &text);
    struct slice all = slice_strip(slice_of(buffer_text(&text)), " \n");
    const char *last = memrchr(all.at, '\n', slice_length(all));
    last = last ? last + 1 : all.at;
    return error_set(error, ERROR_FAILED, "gnuplot failed: %.*s", (int)(all.end - last), last);
}

/* Runs gnuplot on the script. Its streams are files in memory, so that neither side ever waits for
 * the other. */
static bool run(const struct buffer *script, struct buffer *output, struct error *error)
{
    int streams[3], status = 0, failure = 0;
    for (int i = 0; i < 3; i++)
        if ((streams[i] = memfd_create("gnuplot", MFD_CLOEXEC)) < 0)
            failure = errno;
    if (failure == 0 && (!file_write(streams[0], script) || lseek(streams[0], 0, SEEK_SET) != 0))
        failure = errno;
    failure = failure ? failure : spawn_and_wait(streams, &status);
    bool ok = failure == 0 ? status == 0 || fail_with_last_message(streams[2], error)
                           : error_set(error, ERROR_FAILED,
                                       "cannot start gnuplot, which draws .pdf and .svg: %s; "
                                       "install it (Debian's package is gnuplot-nox), or ask for "
                                       ".tex or .html",
                                       strerror(failure));
    read_back(streams[1], output);
    for (int i = 0; i < 3; i++)
        if (streams[i] >= 0)
            close(streams[i]);
    return ok;
}

bool gnuplot_check(struct error *error)
{
    SCOPED(buffer_clear) struct buffer nothing = {0}, output = {0};
    return run(&nothing, &output, error);
}

/* ---- The script ---- */

static const int point_types[SHAPES][2] = {
    [SHAPE_CIRCLE] = {7, 6},    [SHAPE_SQUARE] = {5, 4},  [SHAPE_TRIANGLE] = {9, 8},
    [SHAPE_DIAMOND] = {13, 12}, [SHAPE_WEDGE] = {11, 10}, [SHAPE_CROSS] = {2, 2},
    [SHAPE_PLUS] = {1, 1},      [SHAPE_STAR] = {3, 3},
};

/* Between single quotes gnuplot substitutes nothing, so only such a quote must be replaced. A
 * tick's label is a printf format as well. */
static void append_quoted(struct buffer *script, const char *words, bool is_format)
{
    buffer_putc(script, '\'');
    for (; *words; words++)
        if (*words == '\'')
            buffer_puts(script, "’");
        else if (*words == '%' && is_format)
            buffer_puts(script, "%%");
        else
            buffer_putc(script, *words);
    buffer_putc(script, '\'');
}

static void append_ticks(struct buffer *script, const char *command, const struct axis *axis)
{
    buffer_printf(script, "%s scale 0 (", command);
    for (size_t i = 0; i < axis->count; i++) {
        buffer_puts(script, i ? ", " : "");
        append_quoted(script, axis->ticks[i].label, true);
        buffer_printf(script, " %.4f", axis_place(axis, axis->ticks[i].value));
    }
    buffer_puts(script, ")\n");
}

/* The script's own units are points, from the top left corner. */
static void append_label(struct buffer *script, const char *words, double x, double y,
                         const char *style)
{
    buffer_puts(script, "set label ");
    append_quoted(script, words, false);
    buffer_printf(script, " at screen X(%g), Y(%g) %s\n", x, y, style);
}

static void append_title(struct buffer *script, const struct chart *chart)
{
    SCOPED_MEMORY char *title = memory_copy_string(chart->title.data);
    char *rest = title;
    for (int row = 0; rest; row++)
        append_label(script, strsep(&rest, "\n"), FIGURE_WIDTH / 2.0,
                     FIGURE_TEXT_ROW * (row + 0.75), "center");
}

static void append_frame(struct buffer *script, const struct chart *chart)
{
    const struct layout *layout = &chart->layout;
    double right = layout->left + layout->plot_width, bottom = layout->top + layout->plot_height;
    buffer_printf(script,
                  "X(x) = x / %d.0; Y(y) = 1 - y / %.1f\n"
                  "set lmargin at screen X(%g); set rmargin at screen X(%g)\n"
                  "set tmargin at screen Y(%g); set bmargin at screen Y(%g)\n"
                  "set xrange [0:1]; set yrange [0:1]; unset key; set border lw 0.5 * line\n"
                  "set grid lt 1 lc rgb '#e0e0e0' lw 0.4 * line\n",
                  FIGURE_WIDTH, layout->height, layout->left, right, layout->top, bottom);
    append_ticks(script, "set xtics offset 0, 0.35", &chart->x);
    append_ticks(script, "set ytics offset 0.4, 0", &chart->y);
    append_title(script, chart);
    append_label(script, chart->x.title, (layout->left + right) / 2,
                 bottom + FIGURE_AXIS_HEIGHT - FIGURE_FONT_SIZE, "center");
    append_label(script, chart->y.title, FIGURE_FONT_SIZE - 1, (layout->top + bottom) / 2,
                 "center rotate by 90");
}

static void append_line_style(struct buffer *script, const struct look *look)
{
    buffer_printf(script, " lc rgb '#%06" PRIx32 "' lw %g * line", look->color.on_white,
                  look->line_width);
    for (size_t i = 0; look->dash[i]; i++)
        buffer_printf(script, "%s%d * dash", i ? ", " : " dt (", look->dash[i]);
    buffer_puts(script, look->dash[0] ? ")" : "");
}

static void append_mark_style(struct buffer *script, const struct look *look)
{
    buffer_printf(script, " lc rgb '#%06" PRIx32 "' lw %g * line pt %d ps %g * radius",
                  look->color.on_white, look_outline(look), point_types[look->shape][look->hollow],
                  look->radius);
}

/* One `plot` command, and the data that follow it. */
struct plot {
    struct buffer command, data;
};

/* `corners` and `marks` are lines of "X Y". The look says which of them are drawn. */
static void plot_add(struct plot *plot, const struct look *look, const char *corners,
                     const char *marks)
{
    if (look->line_width > 0) {
        buffer_printf(&plot->command, "%s '-' with lines", plot->data.length ? "," : "plot");
        append_line_style(&plot->command, look);
        buffer_printf(&plot->data, "%se\n", corners);
    }
    if (look->radius > 0) {
        buffer_printf(&plot->command, "%s '-' with points", plot->data.length ? "," : "plot");
        append_mark_style(&plot->command, look);
        buffer_printf(&plot->data, "%se\n", marks);
    }
    if (look->ringed) {
        buffer_printf(&plot->command,
                      ", '-' with points lc rgb '#%06" PRIx32 "' lw %g * line pt %d ps %g * radius",
                      look->color.on_white, LOOK_RING_WIDTH, point_types[SHAPE_CIRCLE][true],
                      LOOK_RING_RADII * look->radius);
        buffer_printf(&plot->data, "%se\n", marks);
    }
}

static void plot_end(struct plot *plot, struct buffer *script)
{
    buffer_printf(script, "%s\n%s", buffer_text(&plot->command), buffer_text(&plot->data));
    buffer_clear(&plot->command);
    buffer_clear(&plot->data);
}

static char *places_new(const struct chart *chart, const struct series *series, bool with_corners)
{
    struct buffer places = {0};
    for (const struct mark *mark = series->marks; mark < series->marks + series->count; mark++)
        if (with_corners || !mark->bare)
            buffer_printf(&places, "%.4f %.4f\n", chart_left_of(chart, mark),
                          axis_place(&chart->y, mark->y));
    return buffer_release(&places);
}

static void append_series(struct buffer *script, const struct chart *chart)
{
    struct plot plot = {0};
    for (size_t i = 0; i < chart->count; i++) {
        SCOPED_MEMORY char *corners = places_new(chart, chart->series[i], true),
                           *marks = places_new(chart, chart->series[i], false);
        plot_add(&plot, &chart->series[i]->look, corners, marks);
    }
    plot_end(&plot, script);
}

/* The legend is a second plot, over the whole page. gnuplot's own key would choose its columns by a
 * guess at the font, and might not fit. */
static void append_legend(struct buffer *script, const struct chart *chart)
{
    const struct layout *layout = &chart->layout;
    buffer_printf(script,
                  "unset label; unset border; unset tics; unset grid; set margins 0, 0, 0, 0\n"
                  "set xrange [0:%d]; set yrange [%g:0]\n",
                  FIGURE_WIDTH, layout->height);
    struct plot plot = {0};
    double left = (FIGURE_WIDTH - layout->legend_columns * layout->legend_column_width) / 2;
    for (size_t i = 0, entries = 0; i < chart->count; i++) {
        const struct series *series = chart->series[i];
        if (series->faint)
            continue;
        div_t place = div((int)entries++, layout->legend_columns);
        double x = fmax(left, 2) + place.rem * layout->legend_column_width;
        double y = layout->top + layout->plot_height + FIGURE_AXIS_HEIGHT +
                   FIGURE_TEXT_ROW * (place.quot + 0.5);
        SCOPED_MEMORY char *ends = text_new("%g %g\n%g %g\n", x, y, x + FIGURE_LEGEND_SAMPLE, y);
        SCOPED_MEMORY char *middle = text_new("%g %g\n", x + FIGURE_LEGEND_SAMPLE / 2.0, y);
        plot_add(&plot, &series->look, ends, middle);
        append_label(script, series->label, x + FIGURE_LEGEND_SAMPLE + 3, y, "left");
    }
    plot_end(&plot, script);
}

/* ---- The files ---- */

static bool breaks_off(struct error *error)
{
    return error_set(error, ERROR_FAILED, "gnuplot's file breaks off");
}

/* The script must have set the terminal, and the variables `line`, `radius` and `dash` to how many
 * of that terminal's units make a point. */
static void append_chart(struct buffer *script, const struct chart *chart)
{
    buffer_puts(script, "set multiplot\n");
    append_frame(script, chart);
    append_series(script, chart);
    append_legend(script, chart);
    buffer_puts(script, "unset multiplot\n");
}

/* The signature is a comment after the PDF's last table of objects, where it shifts no offset that
 * the file refers to. */
bool gnuplot_pdf(struct buffer *file, const struct chart *chart, struct error *error)
{
    SCOPED(buffer_clear) struct buffer script = {0};
    buffer_printf(&script,
                  "set encoding utf8\n"
                  "set terminal pdfcairo noenhanced size %d / 72.0, %g / 72.0 "
                  "font 'Helvetica,%d' fontscale 0.75\n"
                  "line = 2; radius = 0.27; dash = 3\n",
                  FIGURE_WIDTH, chart->layout.height, FIGURE_FONT_SIZE);
    append_chart(&script, chart);
    if (!run(&script, file, error))
        return false;
    size_t tail = least(file->length, GNUPLOT_PDF_TAIL_BYTES);
    const char *end = buffer_text(file) + file->length;
    const char *place = memmem(end - tail, tail, "startxref", strlen("startxref"));
    if (!place)
        return breaks_off(error);
    SCOPED_MEMORY char *rest = memory_copy_string(place);
    buffer_set_length(file, file->length - (size_t)(end - place));
    buffer_printf(file, "%s%s", GNUPLOT_PDF_SIGNATURE, rest);
    return true;
}

/* gnuplot does not always escape these for XML. Noncharacters, which no text of a chart has, stand
 * in for them while it draws. */
static const struct {
    const char *letter, *stand_in, *entity;
} escapes[] = {{"&", "\ufdd0", "&amp;"}, {">", "\ufdd1", "&gt;"}};

bool gnuplot_svg(struct buffer *file, const struct chart *chart, struct error *error)
{
    SCOPED(buffer_clear) struct buffer script = {0};
    buffer_printf(&script,
                  "set encoding utf8\n"
                  "set terminal svg noenhanced size %d * 4 / 3.0, %g * 4 / 3.0 "
                  "font 'Helvetica,%d' fontscale 4 / 3.0 background 'white'\n"
                  "line = 4 / 3.0; radius = 0.3; dash = 2\n",
                  FIGURE_WIDTH, chart->layout.height, FIGURE_FONT_SIZE);
    append_chart(&script, chart);
    for (size_t i = 0; i < COUNT_OF(escapes); i++)
        buffer_replace_all(&script, escapes[i].letter, escapes[i].stand_in);
    bool ok =
        run(&script, file, error) && (strstr(buffer_text(file), "</svg>") || breaks_off(error));
    for (size_t i = 0; i < COUNT_OF(escapes); i++)
        buffer_replace_all(file, escapes[i].stand_in, escapes[i].entity);
    buffer_puts(file, GNUPLOT_SVG_LAST_LINE);
    return ok;
}
