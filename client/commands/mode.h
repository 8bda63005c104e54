/* --mode, for the commands that order runs and play them. */
#pragma once

#include "common/cli/arguments.h"

/* An entry for a table of options. */
#define MODE_OPTION                                                                                \
    {                                                                                              \
        .name = "mode", .type = OPTION_TEXT, .placeholder = "MODE",                                \
        .help = "lockstep or stream: get each item only after deciding on the one before, or all " \
                "at once",                                                                         \
        .fallback = "lockstep"                                                                     \
    }

bool mode_check(const struct arguments *arguments, struct error *error);
