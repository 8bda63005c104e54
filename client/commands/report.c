#include "client/commands/commands.h"
#include "client/commands/show_summary.h"
#include "client/report/csv.h"
#include "client/report/results.h"
#include "client/report/selection.h"
#include "common/base/memory.h"
#include "common/base/slice.h"
#include "common/cli/output.h"

static const struct option_spec report_options[] = {
    {"report", OPTION_TEXT, "FILE",
     .help = "where to draw: all charts in .html, or one in .pdf, .svg or .tex",
     .fallback = "report.html"},
    {"out", OPTION_TEXT, "FILE.csv", .help = "add the merged rows to this CSV"},
    {0},
};

static const struct option_spec selection_options[] = {
    {"scheme", OPTION_TEXT, "A,B", .help = "show only these schemes"},
    {"epsilon", OPTION_TEXT, "E1,E2",
     .help = "show only these values, and the schemes without an epsilon"},
    {"variant", OPTION_TEXT, "G1,G2", .help = "show only these variants"},
    {"group", OPTION_TEXT, "NAME",
     .help = "show only this family, or with --by folder this folder"},
    {0},
};

static bool read_inputs(const struct arguments *arguments, struct rows *rows, struct error *error)
{
    for (size_t i = 0; i < operand_count(arguments); i++) {
        bool torn;
        if (!csv_read(operand(arguments, i), rows, &torn, error))
            return false;
        if (torn)
            output_note("%s: the last line breaks off and is left out; is its sweep finished?",
                        operand(arguments, i));
    }
    return true;
}

static void merge(struct rows *rows)
{
    size_t differing = rows_merge(rows);
    if (differing > 0)
        output_note("%zu of the runs came again with another result; one row is kept for each, "
                    "with a proven optimum where there is one",
                    differing);
    for (size_t i = 1; i < rows->count; i++)
        if (row_compare(rows->at[i - 1], rows->at[i], FIELD_INSTANCE, FIELD_INSTANCE) == 0 &&
            row_compare(rows->at[i - 1], rows->at[i], FIELD_INSTANCE_ID, FIELD_INSTANCE_ID) != 0)
            output_note("%s appears with different contents, which count as different instances",
                        rows->at[i]->cells[FIELD_INSTANCE]);
}

static bool gather(const struct arguments *arguments, struct results *results, struct error *error)
{
    const char *out = option_text(arguments, "out");
    struct slice name = slice_of(out ? out : "");
    if (slice_take_suffix(&name, ".html"))
        return error_set(error, ERROR_INPUT, "--out names the merged CSV; use --report %s", out);
    if (out && !results_init(results, out, error))
        return false;
    if (results->rows.count > 0)
        output_note("%s keeps the %zu rows that it has", results->path, results->rows.count);
    if (!read_inputs(arguments, &results->rows, error))
        return false;
    merge(&results->rows);
    return !results->path || results_save(results, error);
}

static bool select_rows(const struct arguments *arguments, struct report_file *report,
                        struct rows *rows, struct error *error)
{
    static const enum field_id fields[] = {FIELD_VARIANT, FIELD_SCHEME, FIELD_EPSILON};
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        const char *list = option_text(arguments, field_name(fields[i]));
        if (list && !rows_keep(rows, fields[i], list, error))
            return false;
    }
    report->group = option_text(arguments, "group");
    return !report->group || rows_keep_group(rows, report->grouping, report->group, error);
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    SCOPED(results_clear) struct results results = {0};
    struct report_file report;
    if (!report_from_arguments(&report, arguments, error) || !gather(arguments, &results, error) ||
        !select_rows(arguments, &report, &results.rows, error))
        return exit_status_for(error);
    return show_summary(arguments, &report, &results.rows, NULL, error);
}

const struct command report_command = {
    .name = "report",
    .operands = "CSV...",
    .least_operands = 1,
    .most_operands = OPERANDS_UNLIMITED,
    .summary = "Merge the CSV files of sweeps, and draw their report",
    .description = "A run that is in several files counts once. No oracle is needed.\n"
                   "The exit status is 3 if a row that is shown has a broken claim.",
    .example = "advice-client report build/sweep.csv --report build/sweep.html",
    .options = {report_options, chart_options, selection_options, output_options},
    .run = run,
};
