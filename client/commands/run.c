#include "client/commands/batch.h"
#include "client/commands/commands.h"
#include "client/commands/mode.h"
#include "client/commands/oracle_link.h"
#include "client/oracle/operator.h"
#include "client/play/play.h"
#include "common/base/least.h"
#include "common/base/memory.h"
#include "common/base/slice.h"
#include "common/cli/output.h"
#include "common/cli/progress_bar.h"
#include "common/cli/report_lines.h"
#include "common/cli/scheme_options.h"
#include "common/cli/shared_options.h"
#include "common/cli/variant_option.h"
#include "common/system/paths.h"
#include "common/wire/report_fields.h"
#include "common/wire/wire.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static const struct option_spec run_options[] = {
    {"instance", OPTION_TEXT, "ID", .help = "an instance that the oracle has, in place of FILE"},
    MODE_OPTION,
    {"seed", OPTION_COUNT, "N", .help = "the seed of a randomized scheme's coins, and of --noise",
     .fallback = "0"},
    TAPE_OPTION,
    {"flip", OPTION_TEXT, "O1,O2",
     .help = "invert the advice bits at these offsets, counted from 0"},
    {"noise", OPTION_TEXT, "P", .help = "invert each advice bit with this probability"},
    {"log", OPTION_TEXT, "FILE",
     .help = "write each item, read and decision as JSON Lines; - for stdout"},
    BATCH_OPTION,
    {0},
};

/* What the runs of a batch share. */
struct session {
    struct scheme_choice choice;
    struct oracle_link oracle;
    struct http *http;
    char *last_upload; /* its id */
};

struct job {
    const struct arguments *arguments;
    struct session *session;
    FILE *file, *log;
    struct progress_bar bar;
    json_t *order, *description, *opened, *report;
};

static bool is_dash(const char *path)
{
    return path && strcmp(path, "-") == 0;
}

static bool check_usage(const struct arguments *arguments, struct error *error)
{
    bool stored = option_given(arguments, "instance");
    if (stored == (operand_count(arguments) > 0))
        return error_set(error, ERROR_INPUT, "run needs either FILE or --instance ID");
    if (stored && !option_text(arguments, "oracle"))
        return error_set(error, ERROR_INPUT, "--instance needs the --oracle that has it");
    if (stored && (option_given(arguments, "format") || option_given(arguments, "capacity") ||
                   option_given(arguments, "pick")))
        return error_set(error, ERROR_INPUT,
                         "--format, --capacity and --pick go with FILE, not with --instance");
    if (is_dash(option_text(arguments, "log")) && option_given(arguments, "json"))
        return error_set(error, ERROR_INPUT, "--log - and --json cannot share standard output");
    return mode_check(arguments, error);
}

/* Opens the log without emptying it, so that a mistake found before the run does not cost an
 * earlier log. */
static bool open_log(struct job *job, struct error *error)
{
    const char *path = option_text(job->arguments, "log");
    if (!path)
        return true;
    if (is_dash(path)) {
        job->log = stdout;
        return true;
    }
    if (job->file &&
        path_leads_to(path, fileno(is_dash(operand(job->arguments, 0)) ? stdin : job->file)))
        return error_set(error, ERROR_INPUT, "--log %s would overwrite the instance", path);
    job->log = fopen(path, "ae");
    return job->log ||
           error_set(error, ERROR_INPUT, "cannot write the log %s: %s", path, strerror(errno));
}

static bool empty_log(const struct job *job, struct error *error)
{
    /* A pipe or a device gives EINVAL. */
    return !job->log || job->log == stdout || ftruncate(fileno(job->log), 0) == 0 ||
           errno == EINVAL ||
           error_set(error, ERROR_FAILED, "cannot empty the log %s: %s",
                     option_text(job->arguments, "log"), strerror(errno));
}

static bool check_log(const struct job *job, struct error *error)
{
    return !job->log || (fflush(job->log) == 0 && !ferror(job->log)) ||
           error_set(error, ERROR_FAILED, "cannot write the log %s: %s",
                     option_text(job->arguments, "log"), strerror(errno));
}

/* The oracle checks that the offsets are in range and differ. */
static bool add_flips(json_t *order, const char *list, struct error *error)
{
    json_t *offsets = json_array();
    json_object_set_new(order, "flip", offsets);
    for (struct slice rest = slice_of(list); !slice_is_empty(rest);) {
        struct slice entry = slice_trim(slice_take_until(&rest, ','));
        size_t offset;
        if (!slice_to_count(entry, &offset))
            return error_set(error, ERROR_INPUT, "--flip takes offsets such as 0,3, not '%s'",
                             SHOWN(entry));
        /* Nineteen digits may pass what a JSON integer holds. */
        json_array_append_new(offsets, wire_count(least(offset, INT64_MAX)));
    }
    return true;
}

static bool write_order(struct job *job, struct error *error)
{
    const struct arguments *arguments = job->arguments;
    job->order = operator_order_new(job->session->choice.algorithm, option_count(arguments, "seed"),
                                    option_text(arguments, "mode"));
    if (option_given(arguments, "tape"))
        json_object_set_new(job->order, "tape", wire_text(option_text(arguments, "tape")));
    if (option_given(arguments, "noise"))
        json_object_set_new(job->order, "noise", wire_text(option_text(arguments, "noise")));
    return !option_given(arguments, "flip") ||
           add_flips(job->order, option_text(arguments, "flip"), error);
}

static bool connect_oracle(struct session *session, const struct arguments *arguments,
                           struct error *error)
{
    return oracle_link_init(&session->oracle, arguments, session->choice.registry, error) &&
           (session->http = http_new(&session->oracle.endpoint, error)) &&
           operator_greet(session->http, error);
}

/* The checks that need no oracle come first. */
static bool prepare(struct job *job, struct error *error)
{
    const struct arguments *arguments = job->arguments;
    struct session *session = job->session;
    bool first = !session->http;
    return check_usage(arguments, error) &&
           (first ? scheme_choice_init(&session->choice, arguments, error)
                  : scheme_choice_change(&session->choice, arguments, error)) &&
           write_order(job, error) &&
           (operand_count(arguments) == 0 ||
            (job->file = upload_open(operand(arguments, 0), error))) &&
           (!first || connect_oracle(session, arguments, error));
}

/* A private oracle keeps one instance, so that playing it again needs no second solve. */
static void discard_last_upload(struct session *session, const char *instance)
{
    if (session->oracle.private_oracle.process && session->last_upload &&
        strcmp(session->last_upload, instance) != 0)
        operator_delete(session->http, session->last_upload);
    free(session->last_upload);
    session->last_upload = memory_copy_string(instance);
}

/* Gives the instance's id, or NULL on error. */
static const char *bring_instance(struct job *job, struct error *error)
{
    if (!job->file)
        return option_text(job->arguments, "instance");
    struct upload_options options = {.name = operand(job->arguments, 0),
                                     .format = option_text(job->arguments, "format"),
                                     .capacity = option_text(job->arguments, "capacity"),
                                     .pick = option_text(job->arguments, "pick")};
    job->description = operator_upload(job->session->http, job->file, &options, error);
    variant_add_note(json_object_get(job->description, "notes"),
                     wire_text_at(job->description, "format"),
                     algorithm_variant(job->session->choice.algorithm), job->arguments);
    output_file_notes(options.name, json_object_get(job->description, "notes"));
    output_oversized(options.name, wire_count_at(job->description, "oversized"),
                     wire_count_at(job->description, "items"),
                     wire_text_at(job->description, "capacity"));
    if (!job->description)
        return NULL;
    discard_last_upload(job->session, wire_text_at(job->description, "id"));
    return job->session->last_upload;
}

static void show_notice(void *bar, const struct wait_notice *notice)
{
    progress_bar_notice(bar, notice->text);
}

static bool play(struct job *job, struct error *error)
{
    job->bar = progress_bar_start();
    http_listen(job->session->http, (struct wait_listener){show_notice, &job->bar});
    const char *instance = bring_instance(job, error);
    return instance && open_log(job, error) &&
           (job->opened =
                operator_open_run(job->session->http, instance, json_incref(job->order), error)) &&
           empty_log(job, error) &&
           (job->report = play_ticket(job->session->http, wire_text_at(job->opened, "ticket"),
                                      job->session->choice.registry, job->log, error));
}

static void note_unread_flips(const json_t *report)
{
    const json_t *flip = json_object_get(report, "flip");
    for (size_t i = 0; i < json_array_size(flip); i++) {
        json_int_t offset = json_integer_value(json_array_get(flip, i));
        if ((uint64_t)offset >= wire_count_at(report, "advice_bits"))
            output_note("the bit at offset %lld was flipped, but never read", offset);
    }
}

static enum exit_status conclude(const struct job *job, struct error *error)
{
    const akp_scheme *scheme = algorithm_scheme(job->session->choice.algorithm);
    note_other_build(scheme, wire_text_at(job->report, "scheme_build"));
    note_unread_flips(job->report);
    json_object_set_new(
        job->report, "variant",
        json_string(variant_name(algorithm_variant(job->session->choice.algorithm))));
    json_object_set(job->report, "format", json_object_get(job->description, "format"));
    json_object_set(job->report, "notes", json_object_get(job->description, "notes"));
    if (option_given(job->arguments, "json"))
        output_json(job->report);
    else
        output_run_report(job->report);
    if (!check_log(job, error))
        return EXIT_FAILED;
    const char *broken = report_broken_claim(job->report);
    if (!broken)
        return EXIT_DONE;
    error_format(error, ERROR_FAILED, "%s broke its %s", wire_text_at(job->report, "scheme"),
                 broken);
    return EXIT_GUARANTEE_BROKEN;
}

static enum exit_status run_one(void *session, const struct arguments *arguments,
                                struct error *error)
{
    struct job job = {.arguments = arguments, .session = session};
    enum exit_status status =
        prepare(&job, error) && play(&job, error) ? conclude(&job, error) : exit_status_for(error);
    json_decref(job.report);
    json_decref(job.opened);
    json_decref(job.description);
    json_decref(job.order);
    if (job.log && job.log != stdout)
        fclose(job.log);
    if (job.file)
        fclose(job.file);
    return status;
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    struct session session = {0};
    enum exit_status status = run_one(&session, arguments, error);
    if (option_given(arguments, "batch"))
        status =
            batch_go_on(&(struct batch){&run_command, session.choice.registry, run_one, &session},
                        status, error);
    free(session.last_upload);
    http_free(session.http);
    oracle_link_clear(&session.oracle);
    scheme_choice_clear(&session.choice);
    return status;
}

const struct command run_command = {
    .name = "run",
    .operands = "FILE|--instance ID",
    .most_operands = 1,
    .summary = "Play one instance online, and count the advice bits",
    .description = "Without --oracle, it starts a private oracle for this run alone.\nThe exit "
                   "status is 3 if the scheme breaks its guarantee, the ratio that it claims.",
    .example = "advice-client run docs/examples/lecture.json --scheme near-optimal --epsilon 0.05",
    .options = {scheme_options, plugin_options, run_options, instance_options, oracle_options,
                solver_options, output_options},
    .run = run,
};
