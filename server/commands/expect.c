#include "common/cli/report_lines.h"
#include "common/cli/scheme_options.h"
#include "common/cli/shared_options.h"
#include "common/wire/report_fields.h"
#include "common/wire/wire.h"
#include "server/analysis/expect/verdict.h"
#include "server/analysis/expect/worst_tape.h"
#include "server/commands/commands.h"
#include "server/commands/options/errors_option.h"
#include "server/commands/options/instance_file.h"
#include "server/commands/options/solver_options.h"
#include "server/game/local.h"

#include <inttypes.h>

enum {
    /* A plug-in's process takes as long as thousands of steps. */
    PLUGIN_WORK_PER_TAPE = 500,
};

static const struct option_spec expect_options[] = {
    {"max-work", OPTION_COUNT, "STEPS",
     .help = "give up past this many steps (items, reads and coins) over all outcomes",
     .fallback = "10000000", .least = 1},
    TAPE_OPTION,
    ERRORS_OPTION,
    {0},
};

static void print_expectation(const json_t *document)
{
    output_worst_tape(document);
    output_field("expected gain", "%s", readable_at(document, "expected_gain").text);
    output_field("worst gain", "%s", readable_at(document, "worst_gain").text);
    output_ratio(document);
    output_guarantee(document, NULL);
    output_field("outcomes", "%" PRIu64, wire_count_at(document, "outcomes"));
    output_field("coin flips", "at most %" PRIu64, wire_count_at(document, "most_coin_flips"));
    output_field("advice bits", "at most %" PRIu64, wire_count_at(document, "most_advice_bits"));
    output_bits_claimed(document);
}

static enum exit_status report(const struct arguments *arguments, const struct reading *reading,
                               json_t *document)
{
    reading_describe(reading, document);
    if (option_given(arguments, "json")) {
        output_json(document);
    } else {
        output_scheme(document);
        reading_print(reading, arguments);
        print_expectation(document);
    }
    return report_broken_claim(document) ? EXIT_GUARANTEE_BROKEN : EXIT_DONE;
}

static struct solution *solve_as_asked(const struct arguments *arguments,
                                       const struct expect_setup *setup)
{
    struct solver_options options =
        solver_options_from(arguments, algorithm_variant(setup->algorithm));
    return solve(setup->instance, &options);
}

static json_t *walk(const struct expect_setup *setup, uint64_t errors,
                    struct expectation *expectation, struct error *error)
{
    bool hosted = scheme_build(algorithm_scheme(setup->algorithm));
    json_t *worst =
        expect_worst_tape(setup, errors, hosted ? PLUGIN_WORK_PER_TAPE : 0, expectation, error);
    if (!worst && error->kind == ERROR_TOO_LARGE)
        error_format(error, ERROR_TOO_LARGE,
                     "%s; raise --max-work, or sample with 'advice-client sweep --seeds N%s'",
                     error->message, errors > 0 ? " --noise P" : "");
    return worst;
}

/* Only an encoder needs the solver first, so other schemes are refused without the wait. */
static bool write_tape(const struct arguments *arguments, const struct expect_setup *setup,
                       struct tape *tape, struct solution **solution, struct error *error)
{
    const char *given = option_text(arguments, "tape");
    tape->untrusted = given != NULL;
    if (given)
        return tape_write_text(tape, given, error) || error_at(error, "--tape");
    if (!algorithm_scheme(setup->algorithm)->encode)
        return true;
    *solution = solve_as_asked(arguments, setup);
    return local_encode(setup->algorithm, setup->instance, *solution, tape, error);
}

static json_t *measure(const struct arguments *arguments, const struct algorithm *algorithm,
                       const struct instance *instance, struct error *error)
{
    struct solution *solution = NULL;
    SCOPED(tape_clear) struct tape tape = {0};
    struct expect_setup setup = {
        .algorithm = algorithm,
        .instance = instance,
        .tape = &tape,
        .max_work = option_count(arguments, "max-work"),
        .repeat = true,
    };
    SCOPED(expectation_clear) struct expectation expectation;
    expectation_init(&expectation);
    uint64_t errors;
    json_auto_t *worst = errors_from_arguments(&errors, arguments, error) &&
                                 write_tape(arguments, &setup, &tape, &solution, error)
                             ? walk(&setup, errors, &expectation, error)
                             : NULL;
    json_t *document = NULL;
    if (worst) {
        solution = solution ? solution : solve_as_asked(arguments, &setup);
        tape.untrusted = tape.untrusted || errors > 0;
        document = expectation_to_json(&expectation, &setup, solution);
        if (option_given(arguments, "tape"))
            json_object_set_new(document, "given_tape", json_true());
        if (option_given(arguments, "errors"))
            json_object_update(document, worst);
    }
    solution_free(solution);
    return document;
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    SCOPED(scheme_choice_clear) struct scheme_choice choice;
    SCOPED(reading_clear) struct reading reading = {0};
    if (!scheme_choice_init(&choice, arguments, error) ||
        !reading_from_operand(&reading, arguments, algorithm_variant(choice.algorithm), error))
        return exit_status_for(error);
    json_auto_t *document = measure(arguments, choice.algorithm, reading.instances[0], error);
    return document ? report(arguments, &reading, document) : exit_status_for(error);
}

const struct command expect_command = {
    .name = "expect",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Compute a scheme's expected gain over all outcomes of its coins",
    .description =
        "Nothing is sampled. The result is a fraction if all probabilities are rational, and "
        "otherwise a decimal. The exit status is 3 if the scheme breaks a claim.",
    .example = "advice-oracle expect docs/examples/lecture.json --scheme random-threshold",
    .options = {scheme_options, plugin_options, expect_options, instance_options, solver_options,
                output_options},
    .run = run,
};
