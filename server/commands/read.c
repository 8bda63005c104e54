#include "server/formats/read.h"
#include "common/cli/arguments.h"
#include "common/cli/output.h"
#include "common/cli/shared_options.h"
#include "server/commands/commands.h"
#include "server/formats/write.h"

#include <string.h>

static bool print_instances(const struct reading *reading, bool as_list, struct error *error)
{
    const struct writer *writer = writer_find("json", NULL, error);
    bool ok = true;
    for (size_t i = 0; ok && i < reading->count; i++) {
        if (as_list)
            putchar(i == 0 ? '[' : ',');
        ok = instance_write(reading->instances[i], writer, stdout, error);
    }
    if (as_list)
        puts("]");
    return ok;
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    const char *pick = option_text(arguments, "pick");
    bool all = pick && strcmp(pick, "all") == 0;
    struct read_options options = {.name = operand(arguments, 0),
                                   .format = option_text(arguments, "format"),
                                   .capacity = option_text(arguments, "capacity"),
                                   .pick = all ? NULL : pick,
                                   .all = all};
    struct reading reading;
    if (!reading_load(&reading, &options, error))
        return exit_status_for(error);
    output_file_notes(options.name, reading.notes);
    bool ok = print_instances(&reading, all, error);
    reading_clear(&reading);
    return ok ? EXIT_DONE : exit_status_for(error);
}

const struct command read_command = {
    .name = "read",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Print an instance as it is read, in JSON",
    .description = "With --pick all, it prints a list of all the file's instances.",
    .example = "advice-oracle read docs/examples/lecture.json",
    .options = {instance_options, output_options},
    .run = run,
};
