#include "client/report/page.h"

#include "client/report/charts.h"
#include "client/report/summary.h"
#include "common/base/embed.h"
#include "common/charts/chart_js.h"
#include "common/charts/chart_json.h"
#include "common/system/output_file.h"
#include "common/wire/wire.h"

#include <string.h>

EMBED_TEXT(page_markup, "client/report/page.html");
EMBED_TEXT(page_style, "client/report/page.css");
EMBED_TEXT(page_script, "client/report/page.js");

bool page_is_ours(const char *path)
{
    return file_opens_with(path, page_markup);
}

/* The figures of a kind of chart that are not empty: one for each epsilon if it shows only one. */
static json_t *figures_of(const struct chart_kind *kind, struct chart_data *data)
{
    json_t *figures = json_array();
    size_t epsilons = kind->at_one_epsilon ? json_array_size(data->epsilons) : 0;
    for (size_t i = 0; i == 0 || i < epsilons; i++) {
        data->epsilon = epsilons > 0 ? json_string_value(json_array_get(data->epsilons, i)) : "";
        SCOPED(chart_clear) struct chart chart;
        if (chart_init(&chart, kind, data, NULL))
            json_array_append_new(figures,
                                  json_pack("[s, o]", data->epsilon, chart_to_json(&chart)));
    }
    return figures;
}

static json_t *variant_to_json(const struct part *variant, enum grouping grouping)
{
    SCOPED(chart_data_clear) struct chart_data data;
    chart_data_init(&data, variant, grouping);
    json_t *charts = json_array();
    for (const struct chart_kind *kind = chart_kinds; kind->name; kind++)
        json_array_append_new(charts, json_pack("{s:s, s:s, s:s, s:o}", "name", kind->name,
                                                "heading", kind->heading, "caption", kind->caption,
                                                "figures", figures_of(kind, &data)));
    summary_drop_points(data.summary);
    return json_pack("{s:s, s:O, s:O, s:o}", "variant", variant->name, "summary", data.summary,
                     "groups", data.groups, "charts", charts);
}

/* Appends the data as JSON, whose members page.js describes. Each '<' is escaped, so that no name
 * can end the script element. */
static void append_data(struct buffer *page, const struct rows *rows, enum grouping grouping)
{
    json_t *variants = json_array();
    SCOPED(parts_clear) struct parts parts = parts_by_variant(rows);
    for (size_t i = 0; i < parts.count; i++)
        json_array_append_new(variants, variant_to_json(&parts.at[i], grouping));

    SCOPED(buffer_clear) struct buffer text = {0};
    json_auto_t *data =
        json_pack("{s:s, s:o}", "grouping", grouping_name(grouping), "variants", variants);
    wire_append(&text, data);
    buffer_replace_all(&text, "<", "\\u003c");
    buffer_puts(page, text.data);
}

/* All modules go into one script, so their imports are dropped. */
static void append_module(struct buffer *page, const char *module)
{
    for (struct slice rest = slice_of(module); !slice_is_empty(rest);) {
        struct slice line = slice_take_until(&rest, '\n');
        if (!slice_take_prefix(&line, "import "))
            buffer_printf(page, "%.*s\n", (int)slice_length(line), line.at);
    }
}

void page_append(struct buffer *page, const struct rows *rows, enum grouping grouping)
{
    const char *body = strstr(page_markup, "</head>");
    buffer_append(page, page_markup, (size_t)(body - page_markup));
    buffer_printf(page, "<style>\n%s</style>\n<script>\n%s\n</script>\n", page_style, chart_js);
    buffer_puts(page, "<script type=\"module\">\n");
    append_module(page, draw_js);
    append_module(page, svg_canvas_js);
    append_module(page, downloads_js);
    append_module(page, page_script);
    buffer_puts(page, "</script>\n<script type=\"application/json\" id=\"data\">");
    append_data(page, rows, grouping);
    buffer_printf(page, "</script>\n%s", body);
}
