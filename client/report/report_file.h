/* The file that --report names: a page with all charts, or by its extension a figure with one. */
#pragma once

#include "client/report/charts.h"

enum report_format {
    REPORT_HTML,
    REPORT_PDF,
    REPORT_SVG,
    REPORT_TEX,
    REPORT_PICTURE, /* an image format that we do not draw */
    REPORT_UNKNOWN, /* is written as HTML */
};

struct report_file {
    const char *path;               /* NULL for none */
    const char *group;              /* the one that the rows were narrowed to, or NULL */
    const struct chart_kind *chart; /* the one that a figure shows */
    enum grouping grouping;
};

enum report_format report_format_of(const char *path);

static inline bool report_is_figure(enum report_format format)
{
    return format == REPORT_PDF || format == REPORT_SVG || format == REPORT_TEX;
}

bool report_is_ours(const char *path);
/* Whether a report can be written to the path. It may replace an earlier report, but no other file.
 * `csv` is where the same command will put its rows, or NULL. */
bool report_check_path(const char *path, const char *csv, struct error *error);
/* Whether rows like these can give the report. */
bool report_check_planned(const struct report_file *report, const struct planned_rows *planned,
                          struct error *error);
/* The rows must have been merged. For a figure, they must all be of one variant. */
bool report_write(const struct report_file *report, const struct rows *rows, struct error *error);
