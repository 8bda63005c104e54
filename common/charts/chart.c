#include "common/charts/chart.h"

#include "common/base/memory.h"
#include "common/base/slice.h"
#include "common/instance/number.h"

#include <math.h>
#include <string.h>

enum {
    /* Marks in one cell of a grid are drawn as one. The grid is the finest that leaves at most
     * MOST_MARKS, which TeX has the memory for. */
    MOST_CELLS = 512,
    FEWEST_CELLS = 16,
    MOST_MARKS = 6000,
    MOST_COLUMNS_AT_ZERO = 9,
    LONGEST_EPSILON_LIST = 40,
};

/* In points. */
enum {
    PLOT_HEIGHT = 125,
    TITLE_GAP = 5,
    MARK_ROOM = 8,
    MOST_NAMES_HEIGHT = 480,
    RIGHT_MARGIN = 8,
    LEGEND_GAP = 6,
};

static void series_free(struct series *series)
{
    free(series->marks);
    free(series);
}

void chart_clear(struct chart *chart)
{
    for (size_t i = 0; i < chart->count; i++)
        series_free(chart->series[i]);
    free(chart->series);
    buffer_clear(&chart->title);
    json_decref(chart->texts);
    axis_clear(&chart->x);
    axis_clear(&chart->y);
}

PRINTF_LIKE(2, 0)
static const char *keep(struct chart *chart, const char *format, va_list arguments)
{
    json_t *text = json_vsprintf(format, arguments);
    if (!text)
        return "?"; /* it was not UTF-8 */
    SCOPED_MEMORY char *drawable = memory_copy_string(json_string_value(text));
    text_make_drawable(drawable);
    json_string_set(text, drawable);
    chart->texts = chart->texts ? chart->texts : json_array();
    json_array_append_new(chart->texts, text);
    return json_string_value(text);
}

const char *chart_keep(struct chart *chart, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = keep(chart, format, arguments);
    va_end(arguments);
    return text;
}

void chart_add_to_title(struct chart *chart, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *words = keep(chart, format, arguments), *title = buffer_text(&chart->title);
    va_end(arguments);
    const char *line = strrchr(title, '\n') ? strrchr(title, '\n') : title;
    bool fits = text_width(line) + text_width(words) < FIGURE_WIDTH - 3 * RIGHT_MARGIN;
    buffer_printf(&chart->title, "%s%s", !*title ? "" : fits ? ", " : ",\n", words);
}

void epsilons_add(json_t *epsilons, const char *epsilon)
{
    RATIONALS(added, other);
    number_parse_plain(added, epsilon);
    size_t place = 0;
    int order = 1;
    for (; place < json_array_size(epsilons); place++) {
        number_parse_plain(other, json_string_value(json_array_get(epsilons, place)));
        if ((order = mpq_cmp(other, added)) <= 0)
            break;
    }
    if (order != 0)
        json_array_insert_new(epsilons, place, json_string(epsilon));
}

const char *chart_keep_epsilons(struct chart *chart, const json_t *epsilons)
{
    SCOPED(buffer_clear) struct buffer list = {0};
    const char *first = json_string_value(json_array_get(epsilons, 0)), *last = first;
    size_t count = json_array_size(epsilons);
    for (size_t i = 0; i < count; i++) {
        last = json_string_value(json_array_get(epsilons, i));
        buffer_printf(&list, "%s%s", i ? ", " : "", SHOWN(slice_of(last)));
    }
    return count < 3 || list.length <= LONGEST_EPSILON_LIST
               ? chart_keep(chart, "ε = %s", buffer_text(&list))
               : chart_keep(chart, "%zu values of ε from %s to %s", count, SHOWN(slice_of(first)),
                            SHOWN(slice_of(last)));
}

struct series *chart_add(struct chart *chart, struct look look, const char *label, ...)
{
    struct series *series = memory_new(1, sizeof *series);
    va_list arguments;
    va_start(arguments, label);
    *series = (struct series){.label = keep(chart, label, arguments), .look = look};
    va_end(arguments);
    return *APPEND(chart->series, chart->count, chart->allocated) = series;
}

void series_add(struct series *series, struct mark mark)
{
    *APPEND(series->marks, series->count, series->allocated) = mark;
}

static void put_in_drawing_order(struct chart *chart)
{
    struct series **order = memory_new(chart->allocated + 1, sizeof(struct series *));
    size_t count = 0;
    for (size_t i = 0; i < chart->count; i++)
        if (chart->series[i]->count > 0 && chart->series[i]->faint)
            order[count++] = chart->series[i];
    for (size_t i = 0; i < chart->count; i++)
        if (chart->series[i]->count == 0)
            series_free(chart->series[i]);
        else if (!chart->series[i]->faint)
            order[count++] = chart->series[i];
    free(chart->series);
    chart->series = order;
    chart->count = count;
}

/* ---- Layout ---- */

static struct mark *lone_mark_at_zero(const struct series *series)
{
    return !series->faint && series->count == 1 && series->marks->x == 0 ? series->marks : NULL;
}

/* Whether an earlier series has a mark there, or so near that they would touch. */
static bool is_taken(const struct chart *chart, size_t position, double aside)
{
    double up = axis_place(&chart->y, chart->series[position]->marks->y);
    for (size_t i = 0; i < position; i++) {
        const struct mark *other = lone_mark_at_zero(chart->series[i]);
        if (other && other->aside == aside &&
            fabs(axis_place(&chart->y, other->y) - up) * chart->layout.plot_height < MARK_ROOM)
            return true;
    }
    return false;
}

/* Schemes without advice often have the same ratio. Since 0 has no place on a logarithmic scale,
 * their marks can stand side by side. */
static void spread_marks_at_zero(struct chart *chart)
{
    double step = MARK_ROOM / chart->layout.plot_width;
    for (size_t i = 0; i < chart->count; i++) {
        struct mark *mark = lone_mark_at_zero(chart->series[i]);
        for (int k = 1; mark && k < MOST_COLUMNS_AT_ZERO && is_taken(chart, i, mark->aside); k++) {
            int column = k % 2 ? (k + 1) / 2 : -k / 2;
            mark->aside = step * column;
            chart->x.zero_width = fmax(chart->x.zero_width, 2 * fabs(mark->aside));
        }
    }
}

double chart_left_of(const struct chart *chart, const struct mark *mark)
{
    return axis_place(&chart->x, mark->x) + mark->aside;
}

static void lay_out_plot(struct chart *chart)
{
    struct layout *layout = &chart->layout;
    /* On an axis of names, each series has a height of its own beside each name. */
    double names = (double)chart->y.count, widest = 0;
    double names_height =
        fmax(14 * names, fmin(MOST_NAMES_HEIGHT, (4 * (double)chart->count + 4) * names));
    layout->top = TITLE_GAP + FIGURE_TEXT_ROW;
    for (const char *at = buffer_text(&chart->title); *at; at++)
        layout->top += *at == '\n' ? FIGURE_TEXT_ROW : 0;
    layout->plot_height = chart->y.scale == SCALE_NAMES ? names_height : PLOT_HEIGHT;
    axis_settle(&chart->y, layout->plot_height, false);
    for (size_t i = 0; i < chart->y.count; i++)
        widest = fmax(widest, text_width(chart->y.ticks[i].label));
    layout->left = ceil(widest) + (*chart->y.title ? 22 : 8);
    layout->plot_width = FIGURE_WIDTH - RIGHT_MARGIN - layout->left;
    spread_marks_at_zero(chart);
    axis_settle(&chart->x, layout->plot_width, true);
}

static void lay_out_legend(struct chart *chart)
{
    struct layout *layout = &chart->layout;
    double entries = 0, widest = 0;
    for (size_t i = 0; i < chart->count; i++) {
        entries += !chart->series[i]->faint;
        widest = fmax(widest, text_width(chart->series[i]->label));
    }
    double needed = FIGURE_LEGEND_SAMPLE + LEGEND_GAP + widest;
    double columns = fmax(1, fmin(entries, floor(FIGURE_WIDTH / needed)));
    layout->legend_column_width = fmin(needed + LEGEND_GAP, FIGURE_WIDTH / columns);
    layout->legend_columns = (int)columns;
    layout->height = ceil(layout->top + layout->plot_height + FIGURE_AXIS_HEIGHT +
                          FIGURE_TEXT_ROW * (ceil(entries / columns) + 0.5));
}

/* ---- Marks that others hide ---- */

static size_t cell_of(const struct chart *chart, const struct mark *mark, size_t cells)
{
    size_t column = (size_t)(axis_place(&chart->x, mark->x) * (double)(cells - 1));
    return cells * column + (size_t)(axis_place(&chart->y, mark->y) * (double)(cells - 1));
}

static void thin_marks(const struct chart *chart, struct series *series, size_t cells)
{
    SCOPED_MEMORY struct mark **shown = memory_new(cells * cells, sizeof(struct mark *));
    size_t kept = 0;
    for (size_t i = 0; i < series->count; i++) {
        struct mark mark = series->marks[i], **first = &shown[cell_of(chart, &mark, cells)];
        if (*first) {
            (*first)->hidden += 1 + mark.hidden;
        } else {
            *first = &series->marks[kept++];
            **first = mark;
        }
    }
    series->count = kept;
}

/* Drops the corners of a line that lie in the cell of the one before. Its ends and its marks stay.
 */
static void thin_line(const struct chart *chart, struct series *series, size_t cells)
{
    struct mark *marks = series->marks;
    size_t kept = 1;
    for (size_t i = 1; i < series->count; i++)
        if (!marks[i].bare || i == series->count - 1 ||
            cell_of(chart, &marks[i], cells) != cell_of(chart, &marks[kept - 1], cells))
            marks[kept++] = marks[i];
    series->count = kept;
}

static void thin(struct chart *chart)
{
    size_t marks = SIZE_MAX;
    for (size_t cells = MOST_CELLS; marks > MOST_MARKS && cells >= FEWEST_CELLS; cells /= 2) {
        marks = 0;
        for (size_t i = 0; i < chart->count; i++) {
            struct series *series = chart->series[i];
            (series->look.line_width > 0 ? thin_line : thin_marks)(chart, series, cells);
            marks += series->count;
        }
    }
}

bool chart_finish(struct chart *chart)
{
    put_in_drawing_order(chart);
    if (chart->count == 0)
        return false;
    for (size_t i = 0; i < chart->count; i++) {
        struct series *series = chart->series[i];
        for (size_t k = 0; k < series->count; k++) {
            axis_include(&chart->x, series->marks[k].x);
            axis_include(&chart->y, series->marks[k].y);
        }
        if (series->count == 1 && series->look.radius > 0)
            series->look.line_width = 0;
    }
    lay_out_plot(chart);
    lay_out_legend(chart);
    thin(chart);
    return true;
}
