/* The summary and the --report file, with which `sweep` and `report` end. */
#pragma once

#include "client/report/report_file.h"
#include "common/cli/arguments.h"

#include <jansson.h>

/* --chart, --by */
extern const struct option_spec chart_options[];

/* Reads chart_options and --report, and checks the names of the outputs before any work is done. */
bool report_from_arguments(struct report_file *report, const struct arguments *arguments,
                           struct error *error);

/* Prints the summary of merged rows, which under --json gains the members of `more` (may be NULL),
 * and draws the --report if there is one. The status is 3 if any row broke a guarantee. */
enum exit_status show_summary(const struct arguments *arguments, const struct report_file *report,
                              const struct rows *rows, json_t *more, struct error *error);
