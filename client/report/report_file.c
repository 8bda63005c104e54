#include "client/report/report_file.h"

#include "client/report/gnuplot.h"
#include "client/report/page.h"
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

bool report_is_ours(const char *path)
{
    enum report_format format = report_format_of(path);
    return page_is_ours(path) ||
           (format == REPORT_PDF &&
            file_has_near_end(path, GNUPLOT_PDF_SIGNATURE, GNUPLOT_PDF_TAIL_BYTES)) ||
           (format == REPORT_SVG && file_has_near_end(path, GNUPLOT_SVG_LAST_LINE, 0)) ||
           (format == REPORT_TEX && file_opens_with(path, PGFPLOTS_FIRST_LINE) &&
            file_has_near_end(path, PGFPLOTS_LAST_LINE, 0));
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

static bool draw_figure(struct buffer *file, const struct report_file *report,
                        const struct rows *rows, struct error *error)
{
    SCOPED(parts_clear) struct parts variants = parts_by_variant(rows);
    if (variants.count == 0)
        return error_set(error, ERROR_INPUT, "there are no rows to draw");
    if (variants.count > 1)
        return mixes_variants(report, variants.count, variants.at[0].name, error);
    SCOPED_MEMORY char *choice = report->group ? text_new("%s %s", grouping_name(report->grouping),
                                                          SHOWN(slice_of(report->group)))
                                               : NULL;
    SCOPED(chart_data_clear) struct chart_data data;
    chart_data_init(&data, variants.at, report->grouping);
    SCOPED(chart_clear) struct chart chart;
    if (!chart_init(&chart, report->chart, &data, choice))
        return lacks_rows(report, error);
    enum report_format format = report_format_of(report->path);
    if (format != REPORT_TEX)
        return (format == REPORT_PDF ? gnuplot_pdf : gnuplot_svg)(file, &chart, error);
    pgfplots_append(file, &chart);
    return true;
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
