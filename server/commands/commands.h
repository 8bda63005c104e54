/* The commands of advice-oracle, one to a file. */
#pragma once

#include "common/cli/command.h"

extern const struct command audit_command;
extern const struct command backup_command;
extern const struct command bound_command;
extern const struct command encode_command;
extern const struct command expect_command;
extern const struct command generate_command;
extern const struct command read_command;
extern const struct command schemes_command;
extern const struct command serve_command;
extern const struct command solve_command;
