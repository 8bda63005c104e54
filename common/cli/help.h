/* --help and --manual, from a program's tables of commands and options. */
#pragma once

#include "common/cli/command.h"

void help_program(const struct program *program);
void help_command(const struct program *program, const struct command *command);

/* The source of the manual page, in man(7). */
void manual_print(const struct program *program);
