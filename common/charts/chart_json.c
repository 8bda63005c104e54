#include "common/charts/chart_json.h"

#include "common/charts/pgfplots.h"
#include "common/wire/wire.h"

#include <inttypes.h>
#include <math.h>

static json_t *place_to_json(double place)
{
    return json_real(round(place * 1e4) / 1e4);
}

static json_t *axis_to_json(const struct axis *axis)
{
    json_t *ticks = json_array();
    for (const struct tick *tick = axis->ticks; tick < axis->ticks + axis->count; tick++)
        json_array_append_new(ticks,
                              json_pack("[o, o]", place_to_json(axis_place(axis, tick->value)),
                                        wire_text(tick->label)));
    return json_pack("{s:s, s:o}", "title", axis->title, "ticks", ticks);
}

static json_t *mark_to_json(const struct chart *chart, const struct mark *mark)
{
    json_t *left = place_to_json(chart_left_of(chart, mark)),
           *up = place_to_json(axis_place(&chart->y, mark->y));
    if (mark->bare)
        return json_pack("[o, o]", left, up);
    /* json_real gives NULL for infinity. */
    return json_pack("[o, o, o?, o?, o, o]", left, up, json_real(mark->x), json_real(mark->y),
                     wire_text(mark->note ? mark->note : ""), wire_count(mark->hidden));
}

static json_t *series_to_json(const struct chart *chart, const struct series *series)
{
    const struct look *look = &series->look;
    json_t *marks = json_array(), *dash = json_array();
    for (size_t i = 0; i < series->count; i++)
        json_array_append_new(marks, mark_to_json(chart, &series->marks[i]));
    for (size_t i = 0; look->dash[i]; i++)
        json_array_append_new(dash, json_integer(look->dash[i]));
    return json_pack("{s:o, s:b, s:[o, o], s:i, s:b, s:f, s:f, s:f, s:f, s:o, s:o}", "label",
                     wire_text(series->label), "faint", series->faint, "colors",
                     json_sprintf("#%06" PRIx32, look->color.on_white),
                     json_sprintf("#%06" PRIx32, look->color.on_dark), "shape", (int)look->shape,
                     "hollow", look->hollow, "ring",
                     look->ringed ? LOOK_RING_RADII * look->radius : 0, "radius", look->radius,
                     "outline", look_outline(look), "line_width", look->line_width, "dash", dash,
                     "marks", marks);
}

json_t *chart_to_json(const struct chart *chart)
{
    SCOPED(buffer_clear) struct buffer tex = {0};
    pgfplots_append(&tex, chart);
    json_t *series = json_array();
    for (size_t i = 0; i < chart->count; i++)
        json_array_append_new(series, series_to_json(chart, chart->series[i]));
    return json_pack("{s:o, s:i, s:f, s:i, s:o, s:o, s:o, s:o}", "title",
                     wire_text(chart->title.data), "width", FIGURE_WIDTH, "height",
                     chart->layout.height, "font_size", FIGURE_FONT_SIZE, "x",
                     axis_to_json(&chart->x), "y", axis_to_json(&chart->y), "series", series, "tex",
                     wire_text(tex.data));
}
