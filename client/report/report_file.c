#include "client/report/report_file.h"

#include "client/report/gnuplot.h"
#include "client/report/page.h"
#include "common/base/memory.h"
#include "common/system/output_file.h"

#include <string.h>

enum report_format report_format_of(const char *path)
{
    static const char *const extensions[] = {[REPORT_HTML] = ".html",
                                             [REPORT_PDF] = ".pdf",
                                             [REPORT_SVG] = ".svg",
                                             [REPORT_TEX] = ".tex"};
    static const char *const pictures[] = {".png", ".jpg",  ".jpeg", ".gif", ".webp", ".bmp",
                                           ".tif", ".tiff", ".eps",  ".ps",  ".emf",  ".wmf",
                                           ".pgf", ".tikz", ".svgz", NULL};
    struct slice extension = slice_of(strrchr(path, '.') ? strrchr(path, '.') : "");
    for (enum report_format format = 0; format < REPORT_PICTURE; format++)
        if (slice_is(extension, extensions[format]))
            return format;
    return slice_is_any(extension, pictures) ? REPORT_PICTURE : REPORT_UNKNOWN;
}

static bool is_our_figure(const char *path)
{
    switch (report_format_of(path)) {
    case REPORT_PDF:
        return file_has_near_end(path, GNUPLOT_PDF_SIGNATURE, GNUPLOT_PDF_TAIL_BYTES);
    case REPORT_SVG:
        return file_has_near_end(path, GNUPLOT_SVG_LAST_LINE, 0);
    case REPORT_TEX:
        return file_opens_with(path, PGFPLOTS_FIRST_LINE) &&
               file_has_near_end(path, PGFPLOTS_LAST_LINE, 0);
    default:
        return false;
    }
}

bool report_is_ours(const char *path)
{
    return page_is_ours(path) || is_our_figure(path);
}

bool report_check_path(const char *path, const char *csv, struct error *error)
{
    if (csv && file_is_same(path, csv))
        return error_set(error, ERROR_INPUT, "--out and --report both name %s", path);
    if (file_has_content(path) && !report_is_ours(path))
        return error_set(
            error, ERROR_INPUT,
            "%s is not a sweep's report, and is left as it is; choose another --report", path);
    enum report_format format = report_format_of(path);
    if (format == REPORT_PICTURE)
        return error_set(error, ERROR_INPUT, "cannot draw %s: a figure is .pdf, .svg or .tex",
                         path);
    return file_check_writable(path, error) &&
           ((format != REPORT_PDF && format != REPORT_SVG) || gnuplot_check(error));
}

static bool draw(struct buffer *file, enum report_format format, const struct chart *chart,
                 struct error *error)
{
    if (format != REPORT_TEX)
        return (format == REPORT_PDF ? gnuplot_pdf : gnuplot_svg)(file, chart, error);
    pgfplots_append(file, chart);
    return true;
}

static bool lacks_rows(const struct report_file *report, struct error *error)
{
    return error_set(error, ERROR_INPUT, "the chart '%s' needs %s", report->chart->name,
                     report->chart->needs);
}

static bool mixes_variants(const struct report_file *report, size_t count, const char *example,
                           struct error *error)
{
    return error_set(
        error, ERROR_INPUT,
        "a figure shows one variant, and the rows have %zu; draw it from the CSV, as in "
        "'advice-client report CSV --variant %s --report %s'",
        count, example, report->path);
}

bool report_check_planned(const struct report_file *report, const struct planned_rows *planned,
                          struct error *error)
{
    if (!report->path || !report_is_figure(report_format_of(report->path)))
        return true;
    size_t count = 0;
    const char *first = NULL;
    for (enum variant each = 0; each < VARIANTS; each++)
        if (planned->variants[each] && count++ == 0)
            first = variant_name(each);
    return (count < 2 || mixes_variants(report, count, first, error)) &&
           ((report->chart->contents & ~planned->contents) == 0 || lacks_rows(report, error));
}

static bool draw_variant(struct buffer *file, const struct report_file *report,
                         const struct part *variant, struct error *error)
{
    struct chart_data data;
    struct chart chart;
    SCOPED(buffer_clear) struct buffer choice = {0};
    if (report->group)
        buffer_printf(&choice, "%s %s", grouping_name(report->grouping),
                      SHOWN(slice_of(report->group)));
    chart_data_init(&data, variant, report->grouping);
    bool ok = chart_init(&chart, report->chart, &data, choice.data)
                  ? draw(file, report_format_of(report->path), &chart, error)
                  : lacks_rows(report, error);
    chart_clear(&chart);
    chart_data_clear(&data);
    return ok;
}

static bool draw_figure(struct buffer *file, const struct report_file *report,
                        const struct rows *rows, struct error *error)
{
    struct parts variants = parts_by_variant(rows);
    bool ok = (variants.count > 0 || error_set(error, ERROR_INPUT, "there are no rows to draw")) &&
              (variants.count == 1 ||
               mixes_variants(report, variants.count, variants.at[0].name, error)) &&
              draw_variant(file, report, variants.at, error);
    parts_clear(&variants);
    return ok;
}

bool report_write(const struct report_file *report, const struct rows *rows, struct error *error)
{
    SCOPED(buffer_clear) struct buffer file = {0};
    bool is_figure = report_is_figure(report_format_of(report->path));
    if (!is_figure)
        page_append(&file, rows, report->grouping);
    return (!is_figure || draw_figure(&file, report, rows, error)) &&
           file_replace(report->path, &file, error);
}
