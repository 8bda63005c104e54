#include "common/wire/wire.h"
#include "server/commands/commands.h"

#include "common/cli/output.h"
#include "common/cli/readable.h"
#include "common/cli/shared_options.h"
#include "common/instance/number.h"
#include "server/commands/options/instance_file.h"
#include "server/commands/options/solver_options.h"

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#define CLEAR_REST "\033[K"

static const struct option_spec solve_options[] = {VARIANT_OPTION("unbounded"), {0}};

static const char *const stop_reasons[] = {
    [STOP_GAP] = "the gap is below --gap",
    [STOP_TIME_LIMIT] = "stopped by --time-limit",
    [STOP_INTERRUPTED] = "interrupted",
    [STOP_MEMORY] = "short of memory",
};

static volatile sig_atomic_t interrupted;

static void on_interrupt(int signal_number)
{
    (void)signal_number;
    interrupted = 1;
}

/* `context` tells whether a progress line is on the terminal. */
static bool on_progress(void *context, const struct solver_progress *progress)
{
    if (isatty(STDERR_FILENO)) {
        fprintf(stderr, "\r%.1f s  best %.12g  bound %.12g  gap %.2g" CLEAR_REST, progress->seconds,
                number_to_double(progress->incumbent), number_to_double(progress->upper_bound),
                relative_gap(progress->incumbent, progress->upper_bound));
        *(bool *)context = true;
    }
    return !interrupted;
}

/* The first Ctrl-C stops the search, and a second one the program. */
static struct solution *solve_interruptibly(const struct instance *instance,
                                            const struct arguments *arguments, enum variant variant)
{
    bool line_shown = false;
    struct solver_options options = solver_options_from(arguments, variant);
    options.progress = on_progress;
    options.context = &line_shown;
    struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = (int)SA_RESETHAND}, before;
    sigaction(SIGINT, &action, &before);
    struct solution *solution = solve(instance, &options);
    sigaction(SIGINT, &before, NULL);
    if (line_shown)
        fputs("\r" CLEAR_REST, stderr);
    return solution;
}

static void print_packing(const struct packing *packing, const struct instance *instance)
{
    if (packing->length == 0)
        output_field("packing", "empty");
    RATIONALS(size, value);
    for (size_t i = 0; i < packing->length; i++) {
        const struct packing_entry *entry = &packing->entries[i];
        instance_size(instance, entry->index, size);
        instance_value(instance, entry->index, value);
        SCOPED_MEMORY char *count = mpz_get_str(NULL, 10, entry->count);
        output_field(i == 0 ? "packing" : "", "%s x item %zu (size %s, value %s)", count,
                     entry->index, readable(size).text, readable(value).text);
    }
}

static void print_solution(const struct solution *solution, const struct instance *instance)
{
    if (solution->stop == STOP_PROVEN) {
        output_field("optimum", "%s (proven)", readable(solution->optimum).text);
    } else {
        output_field("best found", "%s (not proven optimal: %s)", readable(solution->optimum).text,
                     stop_reasons[solution->stop]);
        output_field("upper bound", "%s (proven)", readable(solution->upper_bound).text);
        output_field("relative gap", "%.2g",
                     relative_gap(solution->optimum, solution->upper_bound));
    }
    print_packing(&solution->packing, instance);
    output_field("solve time", "%.6f s", solution->seconds);
}

/* A 0-1 packing can have millions of entries, and as a JSON value each would take 500 bytes. So it
 * is left out of the document, and printed as its last field. */
static void print_json(const struct solution *solution, const struct reading *reading,
                       enum variant variant)
{
    struct solution summary = *solution;
    summary.packing = (struct packing){0};
    json_auto_t *document = solution_to_json(&summary, reading->instances[0]);
    json_object_del(document, "packing");
    json_object_set_new(document, "variant", json_string(variant_name(variant)));
    reading_describe(reading, document);
    SCOPED(buffer_clear) struct buffer text = {0};
    wire_append(&text, document);
    printf("%.*s,\"packing\":[", (int)text.length - 1, buffer_text(&text));
    for (size_t i = 0; i < solution->packing.length; i++) {
        const struct packing_entry *entry = &solution->packing.entries[i];
        gmp_printf("%s{\"index\":%zu,\"count\":\"%Zd\"}", i ? "," : "", entry->index, entry->count);
    }
    puts("]}");
}

static enum exit_status run_solve(const struct arguments *arguments, struct error *error)
{
    struct reading reading;
    enum variant variant;
    if (!variant_parse(&variant, option_text(arguments, "variant"), error) ||
        !reading_from_operand(&reading, arguments, variant, error))
        return exit_status_for(error);
    const struct instance *instance = reading.instances[0];
    struct solution *solution = solve_interruptibly(instance, arguments, variant);
    if (option_given(arguments, "json")) {
        print_json(solution, &reading, variant);
    } else {
        output_field("variant", "%s", variant_name(variant));
        reading_print(&reading, arguments);
        print_solution(solution, instance);
    }
    solution_free(solution);
    reading_clear(&reading);
    return EXIT_DONE;
}

const struct command solve_command = {
    .name = "solve",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Find an optimal packing of an instance",
    .description = "When a limit or Ctrl-C stops the search, it prints the best packing so far\n"
                   "and a proven upper bound on the optimum.",
    .example = "advice-oracle solve docs/examples/lecture.json",
    .options = {solve_options, instance_options, solver_options, output_options},
    .run = run_solve,
};
