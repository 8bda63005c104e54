/* The options that choose a scheme and its parameters. */
#pragma once

#include "common/cli/arguments.h"
#include "common/plugin/registry.h"

/* --plugin, --plugin-timeout, --load-once */
extern const struct option_spec plugin_options[];
/* --scheme, --param, --epsilon, --variant */
extern const struct option_spec scheme_options[];

#define TAPE_OPTION                                                              \
    {                                                                            \
        .name = "tape", .type = OPTION_TEXT, .placeholder = "BITS",              \
        .help = "use these advice bits in place of those that the scheme writes" \
    }

/* With the plug-ins that plugin_options name, or NULL on error. */
struct registry *registry_from_arguments(const struct arguments *arguments, struct error *error);
/* A copy of --scheme. Without that option it lists the default scheme of each --variant, and warns
 * of plug-ins that are then not played. */
char *schemes_from_arguments(const struct arguments *arguments, const struct registry *registry);

/* A new object with what --epsilon and --param say, or NULL on error. */
json_t *params_from_arguments(const struct arguments *arguments, struct error *error);

/* What scheme_options and plugin_options choose. A zeroed choice may be cleared. */
struct scheme_choice {
    struct registry *registry;
    struct algorithm *algorithm;
};

/* Clear the choice whatever the result. */
bool scheme_choice_init(struct scheme_choice *choice, const struct arguments *arguments,
                        struct error *error);
/* Chooses anew, with the plug-ins that it has. */
bool scheme_choice_change(struct scheme_choice *choice, const struct arguments *arguments,
                          struct error *error);
void scheme_choice_clear(struct scheme_choice *choice);
