/* A chart as PDF or SVG, drawn by the program gnuplot. */
#pragma once

#include "common/charts/pgfplots.h"

/* In a PDF, at most GNUPLOT_PDF_TAIL_BYTES follow the signature. */
#define GNUPLOT_PDF_SIGNATURE "% " FIGURE_SIGNATURE "\n"
#define GNUPLOT_PDF_TAIL_BYTES 40
#define GNUPLOT_SVG_LAST_LINE "<!-- " FIGURE_SIGNATURE " -->\n"

/* Whether gnuplot can be started. If not, the error names its package. */
bool gnuplot_check(struct error *error);

/* Each fills an empty buffer with a file that has FIGURE_SIGNATURE. */
bool gnuplot_pdf(struct buffer *file, const struct chart *chart, struct error *error);
bool gnuplot_svg(struct buffer *file, const struct chart *chart, struct error *error);
