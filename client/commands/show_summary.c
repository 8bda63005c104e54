#include "client/commands/show_summary.h"

#include "client/report/summary.h"
#include "common/base/least.h"
#include "common/base/slice.h"
#include "common/cli/output.h"
#include "common/game/variant.h"
#include "common/wire/wire.h"

#include <inttypes.h>
#include <string.h>

const struct option_spec chart_options[] = {
    {"chart", OPTION_TEXT, "NAME",
     .help = "the chart for a .pdf, .svg or .tex file: trade-off (the default), distribution, "
             "groups, noise, items or epsilon"},
    {"by", OPTION_TEXT, "WHAT",
     .help = "group the instances by family or folder, and sum up each group too"},
    {0},
};

bool report_from_arguments(struct report_file *report, const struct arguments *arguments,
                           struct error *error)
{
    const char *path = option_text(arguments, "report"), *out = option_text(arguments, "out");
    *report = (struct report_file){
        .path = path, .chart = chart_kind_named(option_text(arguments, "chart"), error)};
    if (!report->chart)
        return false;
    if (!grouping_parse(&report->grouping, option_text(arguments, "by"), error))
        return error_at(error, "--by");
    if (out && report_format_of(out) != REPORT_UNKNOWN && report_format_of(out) != REPORT_HTML)
        return error_set(error, ERROR_INPUT, "--out names the CSV, and %s a picture; use --report",
                         out);
    if (option_given(arguments, "chart") && !(path && report_is_figure(report_format_of(path))))
        return error_set(error, ERROR_INPUT,
                         "--chart needs a --report that ends in .pdf, .svg or .tex");
    if (path && !report_check_path(path, out, error))
        return false;
    if (path && report_format_of(path) == REPORT_UNKNOWN)
        output_note("%s will be HTML, as its name does not end in .pdf, .svg or .tex", path);
    return true;
}

static char *label_new(const json_t *entry)
{
    const char *params = wire_text_at(entry, "params"), *epsilon = wire_text_at(entry, "epsilon");
    struct buffer label = {0};
    buffer_printf(&label, "%s%s%s%s%s", wire_text_at(entry, "label"), *params ? " " : "", params,
                  *epsilon ? " epsilon=" : "", SHOWN(slice_of(epsilon)));
    if (strcmp(wire_text_at(entry, "noise"), "0") != 0)
        buffer_printf(&label, " noise=%s", SHOWN(slice_of(wire_text_at(entry, "noise"))));
    return buffer_release(&label);
}

static int label_width(const json_t *schemes)
{
    size_t width = strlen("scheme");
    for (size_t i = 0; i < json_array_size(schemes); i++) {
        SCOPED_MEMORY char *label = label_new(json_array_get(schemes, i));
        width = greatest(width, strlen(label));
    }
    return (int)width;
}

/* The line for the instances that the algorithm's guarantee covers, or for the others. */
static void show_line(const json_t *entry, bool covered, int width)
{
    const json_t *figures = json_object_get(entry, coverage_name(covered));
    if (json_is_null(figures))
        return;
    SCOPED_MEMORY char *label = label_new(entry);
    printf("%-*s  %7" PRIu64 "  %9.1f  %9" PRIu64 "  %#10.6g  %#8.6g  %#8.6g  ", width, label,
           wire_count_at(figures, "runs"), summary_real(figures, "mean_advice_bits"),
           wire_count_at(figures, "most_advice_bits"),
           summary_real(figures, "geometric_mean_ratio_decimal"),
           summary_real(figures, "median_ratio_decimal"),
           summary_real(figures, "worst_ratio_decimal"));
    if (wire_has(figures, "guarantee"))
        printf("%s, %s\n", SHOWN(slice_of(wire_text_at(figures, "guarantee"))),
               wire_text_at(figures, "verdict"));
    else if (wire_count_at(figures, "broken") > 0)
        printf("none; the bound on the bits is broken in %" PRIu64 "\n",
               wire_count_at(figures, "broken"));
    else
        puts(covered ? "only without noise" : "none");
}

/* Ratios of different games are not to be compared, so each has a table of its own. */
static void show_tables(const json_t *summary, const char *grouping)
{
    const json_t *schemes = json_object_get(summary, "schemes");
    int width = label_width(schemes);
    for (enum variant each = 0; each < VARIANTS; each++)
        for (size_t i = 0, shown = 0; i < json_array_size(schemes); i++) {
            const json_t *entry = json_array_get(schemes, i);
            if (variant_named(wire_text_at(entry, "variant")) != each)
                continue;
            if (shown++ == 0) {
                printf("variant %s", variant_name(each));
                if (grouping)
                    printf(", %s %s", grouping, wire_text_at(summary, "group"));
                printf("\n%-*s  %7s  %9s  %9s  %10s  %8s  %8s  %s\n", width, "scheme", "runs",
                       "mean bits", "most bits", "geo. ratio", "median", "worst", "guarantee");
            }
            show_line(entry, true, width);
            show_line(entry, false, width);
        }
}

static void show_for_people(const json_t *summary, const char *grouping)
{
    uint64_t rows = wire_count_at(summary, "rows"), instances = wire_count_at(summary, "instances");
    size_t i;
    const json_t *group;
    json_array_foreach (json_object_get(summary, "groups"), i, group) {
        show_tables(group, grouping);
        putchar('\n');
    }
    show_tables(summary, NULL);
    printf("%" PRIu64 " row%s on %" PRIu64 " instance%s\n", rows, rows == 1 ? "" : "s", instances,
           instances == 1 ? "" : "s");
}

static void note_unproven(const json_t *schemes)
{
    uint64_t unproven = 0;
    for (size_t i = 0; i < json_array_size(schemes); i++)
        unproven += wire_count_at(json_array_get(schemes, i), "unproven");
    if (unproven > 0)
        output_note("a limit stopped the solver for %" PRIu64
                    " of the rows (optimal is FALSE); their ratios may be too low",
                    unproven);
}

static bool check_guarantees(const struct rows *rows, struct error *error)
{
    for (size_t i = 0; i < rows->count; i++)
        if (row_broken_claim(rows->at[i]))
            return error_set(error, ERROR_FAILED, "%s broke its %s, first on %s",
                             rows->at[i]->cells[FIELD_SCHEME], row_broken_claim(rows->at[i]),
                             rows->at[i]->cells[FIELD_INSTANCE]);
    return true;
}

enum exit_status show_summary(const struct arguments *arguments, const struct report_file *report,
                              const struct rows *rows, json_t *more, struct error *error)
{
    json_auto_t *summary = summary_new(rows, false);
    if (option_given(arguments, "by"))
        json_object_set_new(summary, "groups", summary_of_groups(rows, report->grouping));
    if (more)
        json_object_update(summary, more);
    note_unproven(json_object_get(summary, "schemes"));
    if (option_given(arguments, "json"))
        output_json(summary);
    else
        show_for_people(summary, grouping_name(report->grouping));

    struct error breach;
    bool kept = check_guarantees(rows, &breach);
    bool drawn = !report->path || report_write(report, rows, error);
    if (drawn && report->path && !option_given(arguments, "json"))
        printf("The report is in %s\n", report->path);
    if (kept)
        return drawn ? EXIT_DONE : exit_status_for(error);
    if (!drawn)
        output_note("there is no report: %s", error->message);
    *error = breach;
    return EXIT_GUARANTEE_BROKEN;
}
