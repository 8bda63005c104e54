#include "common/cli/report_lines.h"
#include "common/cli/scheme_options.h"
#include "common/cli/shared_options.h"
#include "common/wire/wire.h"
#include "server/commands/commands.h"
#include "server/commands/options/instance_file.h"
#include "server/commands/options/solver_options.h"
#include "server/game/local.h"
#include "server/game/report.h"

#include <stdio.h>

static json_t *document_new(const struct algorithm *algorithm, const struct reading *reading,
                            const struct solution *solution, const struct tape *tape)
{
    json_t *document = algorithm_to_json(algorithm);
    json_object_set_new(document, "optimum", wire_number(solution->optimum));
    json_object_set_new(document, "optimal", json_boolean(solution->stop == STOP_PROVEN));
    json_object_set_new(document, "upper_bound", wire_number(solution->upper_bound));
    json_object_set_new(document, "bits", wire_count(tape->bits.length));
    json_object_set_new(document, "tape", json_string(buffer_text(&tape->bits)));
    json_object_set_new(document, "fields", tape_fields_to_json(tape));
    const struct instance *instance = reading->instances[0];
    report_add_claim(document, claim_of(algorithm, instance, instance_is_simple(instance), tape));
    reading_describe(reading, document);
    return document;
}

/* No decoder plays here, so the claims are shown and not judged. */
static void print_table(const json_t *document, const struct tape *tape)
{
    const char *bits = buffer_text(&tape->bits);
    output_field("tape", "%s", *bits ? bits : "(blank)");
    output_field("bits", "%zu", tape->bits.length);
    output_bits_claimed(document);
    if (tape->claim.has_ratio || wire_has(document, "outside_assumptions"))
        output_guarantee(document, "claimed on this instance");
    if (tape->field_count > 0)
        printf("\n%6s  %-26s  %s\n", "offset", "code", "field");
    for (size_t i = 0; i < tape->field_count; i++) {
        const struct field *field = &tape->fields[i];
        gmp_printf("%6zu  %-26s  %s = %Qd\n", field->offset,
                   field->bits ? excerpt(bits + field->offset, field->bits).text : "(no bits)",
                   field->name, field->value);
    }
}

static bool encode(const struct arguments *arguments, const struct algorithm *algorithm,
                   const struct reading *reading, struct error *error)
{
    const struct instance *instance = reading->instances[0];
    struct solver_options limits = solver_options_from(arguments, algorithm_variant(algorithm));
    struct solution *solution = solve(instance, &limits);
    if (solution->stop != STOP_PROVEN)
        output_note("the optimum is not proven; the tape describes the best packing found");
    SCOPED(tape_clear) struct tape tape = {0};
    bool ok = local_encode(algorithm, instance, solution, &tape, error);
    json_auto_t *document = ok ? document_new(algorithm, reading, solution, &tape) : NULL;
    if (ok && option_given(arguments, "json")) {
        output_json(document);
    } else if (ok) {
        output_field("scheme", "%s", algorithm_scheme(algorithm)->name);
        output_field("variant", "%s", variant_name(algorithm_variant(algorithm)));
        reading_print(reading, arguments);
        print_table(document, &tape);
    }
    solution_free(solution);
    return ok;
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    SCOPED(scheme_choice_clear) struct scheme_choice choice;
    SCOPED(reading_clear) struct reading reading = {0};
    bool ok =
        scheme_choice_init(&choice, arguments, error) &&
        reading_from_operand(&reading, arguments, algorithm_variant(choice.algorithm), error) &&
        encode(arguments, choice.algorithm, &reading, error);
    return ok ? EXIT_DONE : exit_status_for(error);
}

const struct command encode_command = {
    .name = "encode",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Show the advice for an instance, field by field",
    .example = "advice-oracle encode docs/examples/lecture.json --scheme near-optimal",
    .options = {scheme_options, plugin_options, instance_options, solver_options, output_options},
    .run = run,
};
