/* --errors, which `expect` and `audit` share. */
#pragma once

#include "common/cli/arguments.h"

#define ERRORS_OPTION                                                                 \
    {                                                                                 \
        .name = "errors", .type = OPTION_TEXT, .placeholder = "H|any",                \
        .help = "use the worst advice with at most H wrong bits, or the worst of all" \
    }

/* 0 if it is not given, and ERRORS_ANY for "any". */
bool errors_from_arguments(uint64_t *errors, const struct arguments *arguments,
                           struct error *error);
