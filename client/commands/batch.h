/* One command line after another from standard input, with the plug-ins loaded only once. */
#pragma once

#include "common/cli/arguments.h"
#include "common/plugin/registry.h"

#define BATCH_OPTION                                                                               \
    {                                                                                              \
        .name = "batch", .type = OPTION_FLAG,                                                      \
        .help = "for programs: then take the arguments of more runs from standard input, to play " \
                "with the same plug-ins and oracle"                                                \
    }

struct batch {
    const struct command *command;
    const struct registry *registry;
    enum exit_status (*run)(void *context, const struct arguments *arguments, struct error *error);
    void *context;
};

/* After the first command, which had this status. Each word of another ends with NUL, and an empty
 * word ends the command. It may be sent once the one before is answered. The batch ends at the
 * first failure, which a broken claim is not. It ends with EXIT_DONE and no answer if no command
 * comes for half a minute, or if a plug-in's files have changed. */
enum exit_status batch_go_on(const struct batch *batch, enum exit_status status,
                             struct error *error);
