#include "client/commands/sweep_options.h"

#include "client/commands/mode.h"
#include "common/cli/output.h"
#include "common/cli/scheme_options.h"
#include "common/formats/format.h"
#include "common/system/machine.h"
#include "common/wire/wire.h"

#include <string.h>

const struct option_spec sweep_options[] = {
    {"out", OPTION_TEXT, "FILE.csv",
     .help = "the CSV file to write; runs that it has already are not played again"},
    {"report", OPTION_TEXT, "FILE",
     .help = "also draw the rows: all charts in .html, or one in .pdf, .svg or .tex"},
    {"scheme", OPTION_TEXT, "A,B",
     .help = "names that 'advice-oracle schemes' lists, or your own .py or .so files",
     .fallback = "near-optimal"},
    {"param", OPTION_LIST, "NAME=V1,V2",
     .help = "values to try, for the schemes with this parameter; may be repeated"},
    {"epsilon", OPTION_TEXT, "E1,E2", .help = "short for --param epsilon=E1,E2"},
    {"variant", OPTION_TEXT, "G1,G2",
     .help = "some of " VARIANT_NAMES(AND) " (default: each scheme's own)"},
    {.name = FEE,
     .type = OPTION_TEXT,
     .placeholder = "A1,A2",
     .help = "fees to try, in the variants with reservation (default: " DEFAULT_FEE ")"},
    {"noise", OPTION_TEXT, "P1,P2", .help = "invert each advice bit with this probability",
     .fallback = "0"},
    {"seeds", OPTION_COUNT, "N", .help = "play every scheme with the seeds 0 to N - 1",
     .fallback = "1", .least = 1, .most = 100000000},
    {"jobs", OPTION_COUNT, "N",
     .help = "runs at a time (default: one for each core, or two with a plug-in)", .least = 1,
     .most = 1024},
    {"shard", OPTION_TEXT, "K/N",
     .help = "take only the K-th of N parts of the files, with K from 1", .fallback = "1/1"},
    MODE_OPTION,
    {0},
};

/* A parameter that no scheme has is a mistake. Epsilon is the exception, since a script may pass it
 * to whatever schemes it runs. */
static bool check_all_used(const struct grid *grid, const json_t *lists, struct error *error)
{
    const char *name;
    const json_t *list;
    json_object_foreach ((json_t *)lists, name, list) {
        if (grid_has_parameter(grid, name))
            continue;
        if (strcmp(name, FEE) == 0)
            return rules_check_has_fee(algorithm_rules(grid->settings[0].algorithm), error);
        if (strcmp(name, "epsilon") != 0)
            return error_set(error, ERROR_INPUT, "none of these schemes has a parameter '%s'",
                             name);
        output_note("none of these schemes has an epsilon, so that parameter is ignored");
    }
    return true;
}

static bool choose_grid(struct plan *plan, const struct arguments *arguments, struct error *error)
{
    SCOPED_MEMORY char *schemes = schemes_from_arguments(arguments, plan->registry);
    json_auto_t *lists = params_from_arguments(arguments, error);
    return lists &&
           grid_init(&plan->grid, plan->registry, schemes, option_text(arguments, "variant"), lists,
                     error) &&
           check_all_used(&plan->grid, lists, error) &&
           (grid_set_noises(&plan->grid, option_text(arguments, "noise"), error) ||
            error_at(error, "--noise"));
}

static bool choose_inputs(struct plan *plan, const struct arguments *arguments, struct error *error)
{
    struct shard shard;
    SCOPED(paths_clear) struct paths paths = {0};
    bool ok = shard_parse(&shard, option_text(arguments, "shard"), error);
    for (size_t i = 0; ok && i < operand_count(arguments); i++)
        ok = paths_add(&paths, operand(arguments, i), error);
    return ok && inputs_init(&plan->inputs, &paths, shard, option_text(arguments, "out"), error);
}

/* The oracle would refuse each file for a bad --capacity or --format, one by one. */
static bool check_file_options(const struct plan *plan, struct error *error)
{
    RATIONALS(capacity);
    if (plan->capacity && !number_parse(capacity, plan->capacity, error))
        return error_at(error, "--capacity");
    return !plan->format || !*plan->format || hints_parse(&(struct hints){0}, plan->format, error);
}

bool plan_init(struct plan *plan, const struct arguments *arguments, struct error *error)
{
    *plan = (struct plan){.seeds = option_count(arguments, "seeds"),
                          .mode = option_text(arguments, "mode"),
                          .format = option_text(arguments, "format"),
                          .capacity = option_text(arguments, "capacity")};
    if (!option_given(arguments, "out"))
        return error_set(error, ERROR_INPUT, "sweep needs --out FILE.csv");
    return mode_check(arguments, error) && check_file_options(plan, error) &&
           (plan->registry = registry_from_arguments(arguments, error)) &&
           choose_grid(plan, arguments, error) && choose_inputs(plan, arguments, error);
}

void plan_clear(struct plan *plan)
{
    inputs_clear(&plan->inputs);
    grid_clear(&plan->grid);
    registry_free(plan->registry);
}

/* A run with a plug-in spends a good part of its time waiting for another process. */
size_t jobs_from_arguments(const struct arguments *arguments, const struct plan *plan)
{
    if (option_given(arguments, "jobs"))
        return option_count(arguments, "jobs");
    return machine_cores() * (registry_plugin(plan->registry, 0) ? 2 : 1);
}
