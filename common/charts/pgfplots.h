/* A chart as LaTeX. */
#pragma once

#include "common/charts/chart.h"

/* What tells a figure of ours from other files. It stands in a comment at the end. */
#define FIGURE_SIGNATURE "A figure of advicekp."

/* The first and the last line of a figure of ours. They tell it from a paper that it was pasted
 * into. */
#define PGFPLOTS_FIRST_LINE \
    "% Compile this file alone, or \\input it in a document that has \\usepackage{pgfplots}.\n"
#define PGFPLOTS_LAST_LINE "\\endofchart% " FIGURE_SIGNATURE "\n"

/* A picture with its data inside, which can be compiled alone or be \input. */
void pgfplots_append(struct buffer *text, const struct chart *chart);
