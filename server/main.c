#include "server/commands/commands.h"

static const struct command *const commands[] = {
    &serve_command, &solve_command,  &encode_command, &schemes_command, &generate_command,
    &read_command,  &expect_command, &bound_command,  &audit_command,   &backup_command,
    NULL,
};

int main(int argc, char **argv)
{
    static const struct program program = {
        .name = "advice-oracle",
        .summary = "Solves instances of the online unbounded knapsack problem, writes advice for "
                   "them, and analyses online algorithms.",
        .example = "advice-oracle solve docs/examples/lecture.json",
        .commands = commands,
    };
    return program_main(&program, argc, argv);
}
