#include "client/sweep/sweep.h"
#include "client/commands/commands.h"
#include "client/commands/oracle_link.h"
#include "client/commands/show_summary.h"
#include "client/commands/sweep_options.h"
#include "client/oracle/operator.h"
#include "client/sweep/plan.h"
#include "common/base/clock.h"
#include "common/cli/output.h"
#include "common/cli/progress_bar.h"
#include "common/cli/scheme_options.h"
#include "common/cli/shared_options.h"
#include "common/cli/variant_option.h"
#include "common/wire/wire.h"

#include <inttypes.h>
#include <signal.h>
#include <stdatomic.h>

enum {
    /* Only so many are named, since a scheme that fails once tends to fail everywhere. */
    FAILED_RUNS_SHOWN = 20,
    /* The same for files with outdated rows, since a change to a scheme outdates them all. */
    FILES_SHOWN = 5,
};

struct job {
    const struct arguments *arguments;
    struct plan plan;
    struct results results;
    struct report_file report;
    struct oracle_link oracle;
    struct progress progress;
    struct progress_bar bar;
    json_t *bad_files; /* a message for each */
    size_t outdated_files;
    bool variant_noted; /* the note on a 0-1 format is given for one file only */
};

static atomic_int caught_signal;

static void on_signal(int signal_number)
{
    caught_signal = signal_number;
}

/* The first signal lets the sweep stop in order. A second ends the process at once, which loses no
 * finished row. */
static void catch_signals(void)
{
    const struct sigaction action = {.sa_handler = on_signal,
                                     .sa_flags = SA_RESTART | (int)SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    signal(SIGXFSZ, SIG_IGN); /* a full quota is then an error of one write */
}

static void on_upload(void *context, const struct input *input, const json_t *upload,
                      size_t outdated_rows)
{
    struct job *job = context;
    const json_t *instances = json_object_get(upload, "instances"), *description;
    json_t *notes = json_object_get(upload, "notes");
    size_t own_notes = json_array_size(notes);
    if (!job->variant_noted)
        variant_add_note(notes, wire_text_at(upload, "format"),
                         algorithm_variant(job->plan.grid.settings[0].algorithm), job->arguments);
    job->variant_noted |= json_array_size(notes) > own_notes;
    if (outdated_rows > 0 || json_array_size(notes) > 0)
        progress_bar_erase(&job->bar);
    output_file_notes(input->name, notes);
    size_t place;
    json_array_foreach (instances, place, description) {
        if (wire_count_at(description, "oversized") == 0)
            continue;
        SCOPED_MEMORY char *name = input_name_new(input, place, json_array_size(instances) > 1);
        progress_bar_erase(&job->bar);
        output_oversized(name, wire_count_at(description, "oversized"),
                         wire_count_at(description, "items"),
                         wire_text_at(description, "capacity"));
    }
    if (outdated_rows > 0 && ++job->outdated_files <= FILES_SHOWN)
        output_note("%s: the instance or a scheme has changed, so %zu of its rows move to %s%s%s",
                    input->name, outdated_rows, job->results.path, RESULTS_OUTDATED_SUFFIX,
                    job->outdated_files == FILES_SHOWN ? "; further such files are not named" : "");
}

static void on_bad_file(void *context, const struct error *error)
{
    struct job *job = context;
    progress_bar_erase(&job->bar);
    fprintf(stderr, "skipped: %s\n", error->message);
    json_array_append_new(job->bad_files, wire_text(error->message));
}

static void on_failed_run(void *context, const struct error *error)
{
    struct job *job = context;
    if (job->progress.failed > FAILED_RUNS_SHOWN)
        return;
    progress_bar_erase(&job->bar);
    fprintf(stderr, "failed: %s\n", error->message);
}

static bool on_tick(void *context, const struct progress *progress)
{
    struct progress_count count = {
        .unit = "runs",
        .done = progress->played + progress->resumed + progress->failed + progress->unreadable,
        .planned = progress->planned,
        .timed = progress->played,
        .notice = progress->notice.text,
    };
    progress_bar_draw(&((struct job *)context)->bar, count);
    return caught_signal == 0;
}

static void note_how_far(struct job *job)
{
    progress_bar_erase(&job->bar);
    output_note("stopped with %" PRIu64 " new rows in %s; the same command resumes the sweep",
                job->progress.played, job->results.path);
}

/* Ends the process by the signal that it caught, so that a shell's loop around it stops too. */
static void on_stop(void *context)
{
    struct job *job = context;
    note_how_far(job);
    results_clear(&job->results);
    raise(caught_signal);
    /* The first process of a container ignores a signal that it has no handler for. */
    _Exit(EXIT_FAILED);
}

/* A row names the build of its plug-in, and the oracle may have another build than we do. */
static bool settle_builds(struct grid *grid, struct http *http, struct error *error)
{
    json_auto_t *builds = operator_builds(http, error);
    for (size_t i = 0; builds && i < grid->count; i++) {
        struct setting *setting = &grid->settings[i];
        const akp_scheme *scheme = algorithm_scheme(setting->algorithm);
        setting->build = setting_build(setting, wire_text_at(builds, scheme->name));
        if (i == 0 || scheme != algorithm_scheme(setting[-1].algorithm))
            note_other_build(scheme, wire_text_at(builds, scheme->name));
    }
    return builds != NULL;
}

static bool reach_oracle(struct job *job, struct error *error)
{
    job->plan.endpoint = &job->oracle.endpoint;
    struct http *http = oracle_link_init(&job->oracle, job->arguments, job->plan.registry, error)
                            ? http_new(&job->oracle.endpoint, error)
                            : NULL;
    job->plan.discards = job->oracle.private_oracle.process != 0;
    bool ok = http && operator_greet(http, error) && settle_builds(&job->plan.grid, http, error);
    http_free(http);
    return ok;
}

static bool check_figure(const struct job *job, struct error *error)
{
    struct planned_rows planned =
        planned_rows_of(&job->plan, &job->results.rows, job->report.grouping);
    return report_check_planned(&job->report, &planned, error);
}

/* No file changes until all is found to be in order. */
static bool prepare(struct job *job, struct error *error)
{
    const char *out = option_text(job->arguments, "out");
    if (!plan_init(&job->plan, job->arguments, error) ||
        !report_from_arguments(&job->report, job->arguments, error) ||
        !results_init(&job->results, out, error))
        return false;
    inputs_adopt_names(&job->plan.inputs, &job->results.rows);
    if (!check_figure(job, error) || !reach_oracle(job, error) ||
        !results_save(&job->results, error))
        return false;
    if (job->results.rows.count > 0 || job->results.torn)
        output_note("resuming %s, which has %zu rows%s", out, job->results.rows.count,
                    job->results.torn ? " and had an incomplete last line" : "");
    return true;
}

static bool play_all(struct job *job, struct error *error)
{
    const struct observer observer = {on_upload, on_bad_file, on_failed_run, on_tick, on_stop, job};
    catch_signals();
    job->bar = progress_bar_start();
    if (!sweep_run(&job->plan, &job->results, jobs_from_arguments(job->arguments, &job->plan),
                   &observer, &job->progress, error)) {
        note_how_far(job);
        return false;
    }
    progress_bar_erase(&job->bar);
    return results_save(&job->results, error);
}

static bool check_complete(const struct job *job, struct error *error)
{
    size_t bad_files = json_array_size(job->bad_files);
    if (job->progress.failed > 0)
        return error_set(error, ERROR_FAILED,
                         "%" PRIu64 " of %" PRIu64 " runs failed, and have no row",
                         job->progress.failed, job->progress.planned);
    return bad_files == 0 || error_set(error, ERROR_INPUT, "%zu of %zu files could not be read",
                                       bad_files, job->plan.inputs.count);
}

static enum exit_status conclude(const struct job *job, struct error *error)
{
    const struct progress *progress = &job->progress;
    uint64_t own_rows = progress->played + progress->resumed;
    if (job->results.rows.count > own_rows)
        output_note("%s also has %" PRIu64
                    " rows of other sweeps, which are summed up and drawn too; "
                    "'advice-client report' can choose among them",
                    job->results.path, job->results.rows.count - own_rows);
    json_auto_t *more =
        json_pack("{s:o, s:o, s:o, s:O, s:f}", "played", wire_count(progress->played), "resumed",
                  wire_count(progress->resumed), "failed", wire_count(progress->failed),
                  "bad_files", job->bad_files, "seconds", clock_now() - job->bar.started);
    enum exit_status status =
        show_summary(job->arguments, &job->report, &job->results.rows, more, error);
    return status != EXIT_DONE || check_complete(job, error) ? status : exit_status_for(error);
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    struct job job = {.arguments = arguments, .bad_files = json_array()};
    enum exit_status status = prepare(&job, error) && play_all(&job, error)
                                  ? conclude(&job, error)
                                  : exit_status_for(error);
    json_decref(job.bad_files);
    oracle_link_clear(&job.oracle);
    results_clear(&job.results);
    plan_clear(&job.plan);
    return status;
}

const struct command sweep_command = {
    .name = "sweep",
    .operands = "PATH...",
    .least_operands = 1,
    .most_operands = OPERANDS_UNLIMITED,
    .summary = "Play files and folders with many schemes, and write a CSV",
    .description =
        "There is a row for each instance, scheme, value of its parameters, noise and seed.\n"
        "The same command resumes a sweep that was interrupted. The exit status is 3 if a\n"
        "row shows a broken claim, else 1 if a run failed, else 2 if a file was bad.",
    .example = "advice-client sweep docs/examples/lecture.json --scheme one-bit,near-optimal "
               "--epsilon 0.5,0.1 --out build/sweep.csv",
    .options = {sweep_options, chart_options, plugin_options, file_options, oracle_options,
                solver_options, output_options},
    .run = run,
};
