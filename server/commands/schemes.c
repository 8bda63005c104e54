#include "common/cli/output.h"
#include "common/cli/scheme_options.h"
#include "common/game/algorithm_new.h"
#include "common/game/parameter.h"
#include "server/commands/commands.h"

#include <stdio.h>

static void print_assumptions(const akp_scheme *scheme)
{
    if (!scheme->assumes)
        return;
    struct error error;
    SCOPED(buffer_clear) struct buffer text = {0};
    struct algorithm *algorithm = algorithm_new(scheme, NULL, NULL, &error);
    if (algorithm)
        assumptions_append(&text, algorithm_assumptions(algorithm));
    if (!algorithm)
        printf("    assumes: unknown (%s)\n", error.message);
    else if (text.length > 0)
        printf("    assumes: %s%s\n", text.data, parameter_count(scheme) ? " (by default)" : "");
    algorithm_free(algorithm);
}

static void print_scheme(const akp_scheme *scheme)
{
    const akp_guarantee *guarantee = &scheme->guarantee;
    printf("%s", scheme->name);
    if (scheme->source)
        printf(" (%s)", scheme->source);
    if (scheme->summary)
        printf("\n    %s", scheme->summary);
    printf("\n    guarantee: %s%s%s\n", guarantee->formula ? guarantee->formula : "none",
           guarantee->in_expectation ? ", in expectation" : "",
           guarantee->simple_only ? ", on simple instances" : "");
    print_assumptions(scheme);
    if (scheme->variant)
        printf("    variant: %s\n", scheme->variant);
    if (scheme->decoder)
        printf("    decoder: that of %s\n", scheme->decoder);
    for (size_t i = 0; i < parameter_count(scheme); i++) {
        const akp_parameter *parameter = &scheme->parameters[i];
        printf("    %s: %s, %s in %s (default %s)\n", parameter->name,
               parameter->help ? parameter->help : "a parameter",
               parameter->integer ? "an integer" : "a number",
               parameter->range ? parameter->range : "[0, inf)", parameter->fallback);
    }
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    struct registry *registry = registry_from_arguments(arguments, error);
    if (!registry)
        return exit_status_for(error);
    if (option_given(arguments, "json")) {
        json_auto_t *list = registry_to_json(registry);
        output_json(list);
    } else {
        for (size_t i = 0; i < registry_count(registry); i++)
            print_scheme(registry_at(registry, i));
    }
    registry_free(registry);
    return EXIT_DONE;
}

const struct command schemes_command = {
    .name = "schemes",
    .summary = "List the schemes, with their parameters and guarantees",
    .example = "advice-oracle schemes --plugin docs/examples/best_alone.py",
    .options = {plugin_options, output_options},
    .run = run,
};
