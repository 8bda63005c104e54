/* --variant and --fee, and the note for a user who may have meant to give it. */
#pragma once

#include "common/cli/arguments.h"
#include "common/game/variant.h"

#include <jansson.h>

#define VARIANT_OPTION(fallback)                                       \
    {                                                                  \
        .name = "variant", .type = OPTION_TEXT, .placeholder = "NAME", \
        .help = VARIANT_NAMES(OR) " (default: " fallback ")"           \
    }

#define FEE_OPTION                                                                       \
    {                                                                                    \
        .name = FEE, .type = OPTION_TEXT, .placeholder = "A",                            \
        .help = "with reservation, the share of a copy's value that reserving it costs " \
                "(default: " DEFAULT_FEE ")"                                             \
    }

/* The rules of this variant, with the fee that --fee gives. Clear them whatever the result. */
bool rules_from_arguments(struct rules *rules, enum variant variant,
                          const struct arguments *arguments, struct error *error);

/* Adds a note if the file's format was made for the 0-1 problem, and the variant is unbounded only
 * because --variant was not given. */
void variant_add_note(json_t *notes, const char *format, enum variant variant,
                      const struct arguments *arguments);
