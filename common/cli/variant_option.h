/* --variant, and the note for a user who may have meant to give it. */
#ifndef COMMON_CLI_VARIANT_OPTION_H
#define COMMON_CLI_VARIANT_OPTION_H

#include "common/cli/arguments.h"
#include "common/game/variant.h"

#include <jansson.h>

#define VARIANT_OPTION(fallback)                                       \
    {                                                                  \
        .name = "variant", .type = OPTION_TEXT, .placeholder = "NAME", \
        .help = VARIANT_NAMES(OR) " (default: " fallback ")"           \
    }

/* Adds to the notes on a file in this format, if that was made for 0-1 and the game is unbounded
 * by default. */
void variant_add_note(json_t *notes, const char *format, enum variant variant,
                      const struct arguments *arguments);

#endif
