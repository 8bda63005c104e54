/* The solve that a command line asks for. */
#pragma once

#include "common/cli/arguments.h"
#include "common/game/variant.h"
#include "server/solver/solver.h"

static inline struct solver_options solver_options_from(const struct arguments *arguments,
                                                        enum variant variant)
{
    return (struct solver_options){.single_copies = variant_is_zero_one(variant),
                                   .time_limit = option_real(arguments, "time-limit"),
                                   .gap = option_real(arguments, "gap")};
}
