/* Groups of options that commands of both programs take. */
#pragma once

#include "common/cli/command.h"

/* --format, --capacity: for a command that takes all instances of its files */
extern const struct option_spec file_options[];
/* The same and --pick: for a command that takes one */
extern const struct option_spec instance_options[];
/* --time-limit, --gap */
extern const struct option_spec solver_options[];
