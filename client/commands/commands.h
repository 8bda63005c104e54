/* The commands of advice-client, one to a file. */
#pragma once

#include "common/cli/command.h"

extern const struct command run_command;
extern const struct command sweep_command;
extern const struct command report_command;
extern const struct command worker_command;
