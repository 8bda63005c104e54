#include "common/base/clock.h"
#include "common/cli/output.h"
#include "common/cli/progress_bar.h"
#include "common/cli/scheme_options.h"
#include "server/analysis/audit/document.h"
#include "server/commands/commands.h"
#include "server/commands/options/errors_option.h"
#include "server/commands/output/audit_files.h"
#include "server/commands/output/audit_text.h"

#include <inttypes.h>
#include <sched.h>

enum {
    USUAL_GRID = 20,
};

static const double seconds_between_draws = 0.1;

static const struct option_spec audit_options[] = {
    {"seed", OPTION_COUNT, "N", .help = "the seed of the search", .fallback = "1"},
    {"trials", OPTION_COUNT, "N", .help = "the most instances to try, beside the grids",
     .fallback = "20000", .least = 1, .most = 1000000000000},
    {"simple", OPTION_FLAG,
     .help = "try only simple instances, whose items all have the same value per size"},
    {"assume", OPTION_LIST, "KIND=LOW..HIGH",
     .help =
         "try only items whose size (as a share of the capacity), value or density lies in this "
         "range, such as size=..1/100; may be repeated"},
    {"grid", OPTION_COUNT, "G",
     .help = "try every simple instance whose sizes are multiples of 1/G, and no other; --length "
             "alone takes 20",
     .least = 1, .most = AUDIT_FINEST_GRID},
    {"length", OPTION_COUNT, "N", .help = "the most items of an instance of --grid",
     .fallback = "3", .least = 1, .most = CANDIDATE_SHORT},
    ERRORS_OPTION,
    {"fresh", OPTION_FLAG,
     .help = "start new processes for each run; slower, but needed if a plug-in keeps state"},
    {"timeout", OPTION_REAL, "SECONDS",
     .help = "replaces --plugin-timeout during the search; 0 for no limit", .fallback = "2"},
    {"out", OPTION_TEXT, "FILE",
     .help = "write the worst instance to this new file; without this option, only a "
             "counterexample is written, to counterexample.json"},
    {0},
};

static enum exit_status report(const struct arguments *arguments, const struct audit *audit,
                               json_t *document, struct error *error)
{
    /* The report has the instances too, so it is printed even where they cannot be saved. */
    struct error unsaved;
    bool saved = audit_save_files(document, audit, option_text(arguments, "out"), &unsaved);
    if (!saved)
        output_note("%s", unsaved.message);
    if (audit->skipped > audit->trials / 10)
        output_note("%" PRIu64 " of %" PRIu64 " instances were too much work to judge, so this "
                    "audit says less than usual",
                    audit->skipped, audit->trials);
    if (option_given(arguments, "json"))
        output_json(document);
    else
        audit_print(document);
    if (trial_faulted(&audit->fault)) {
        *error = audit->fault.error;
        return EXIT_FAILED;
    }
    if (audit->worst.finding == FINDING_VIOLATION)
        return EXIT_GUARANTEE_BROKEN;
    if (audit->grid_unfinished) {
        error_format(error, ERROR_TOO_LARGE,
                     "the grid is NOT finished: one of its instances is too much work to judge");
        return exit_status_for(error);
    }
    return saved ? EXIT_DONE : EXIT_FAILED;
}

/* The search tries thousands of tiny instances, so it has less patience than other commands. */
static void set_timeout(const struct arguments *arguments, struct registry *registry)
{
    struct plugin_policy *policy = registry_policy(registry);
    if (option_given(arguments, "timeout") || !option_given(arguments, "plugin-timeout")) {
        policy->step_seconds = option_real(arguments, "timeout");
        policy->step_option = "--timeout";
    }
}

static void show_progress(void *context, uint64_t done, uint64_t total)
{
    struct progress_bar *bar = context;
    if (clock_now() - bar->last_line >= seconds_between_draws)
        progress_bar_draw(
            bar,
            (struct progress_count){
                .unit = "instances", .done = done, .planned = total, .timed = done, .notice = ""});
}

/* Clear the assumptions whatever the result. */
static bool read_options(struct audit_options *options, const struct arguments *arguments,
                         struct progress_bar *bar, struct error *error)
{
    *options = (struct audit_options){
        .seed = option_count(arguments, "seed"),
        .trials = option_count(arguments, "trials"),
        .fresh = option_given(arguments, "fresh"),
        .simple = option_given(arguments, "simple"),
        .grid = option_count(arguments, "grid"),
        .length = option_count(arguments, "length"),
        .progress = show_progress,
        .context = bar,
    };
    if (!options->grid && option_given(arguments, "length"))
        options->grid = USUAL_GRID;
    assumptions_init(&options->assumptions);
    for (const char *const *range = option_list(arguments, "assume"); *range; range++)
        if (!assumptions_parse(&options->assumptions, *range, error))
            return error_at(error, "--assume");
    return errors_from_arguments(&options->errors, arguments, error);
}

static enum exit_status audit_choice(struct scheme_choice *choice, struct audit_options *options,
                                     const struct arguments *arguments, struct error *error)
{
    if (!options->grid)
        keep_to_core((size_t)sched_getcpu());
    if (!scheme_choice_init(choice, arguments, error) ||
        !audit_check_out(option_text(arguments, "out"), error))
        return exit_status_for(error);
    set_timeout(arguments, choice->registry);
    SCOPED(audit_clear) struct audit audit;
    bool ok = audit_run(&audit, choice->algorithm, choice->registry, options, error);
    progress_bar_erase(options->context);
    if (!ok)
        return exit_status_for(error);
    json_auto_t *document = audit_to_json(&audit, choice->algorithm, options);
    return report(arguments, &audit, document, error);
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    struct audit_options options;
    SCOPED(scheme_choice_clear) struct scheme_choice choice = {0};
    struct progress_bar bar = progress_bar_start();
    enum exit_status status = read_options(&options, arguments, &bar, error)
                                  ? audit_choice(&choice, &options, arguments, error)
                                  : exit_status_for(error);
    assumptions_clear(&options.assumptions);
    return status;
}

const struct command audit_command = {
    .name = "audit",
    .summary = "Search for the instance on which a scheme does worst",
    .description = "It covers small grids in full, and then tries the shapes that proofs use, and "
                   "local search. An instance that breaks a claim is simplified and "
                   "written to a new file, and the exit status is 3. After a crash, a hang or an "
                   "illegal move, the instance is written too, and the status is 1.",
    .example = "advice-oracle audit --scheme one-bit",
    .options = {scheme_options, plugin_options, audit_options, output_options},
    .run = run,
};
