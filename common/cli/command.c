#include "common/cli/command.h"

#include "common/cli/arguments.h"
#include "common/cli/help.h"
#include "common/plugin/launcher.h"
#include "common/plugin/shim/fork_server.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum exit_status exit_status_for(const struct error *error)
{
    switch (error->kind) {
    case ERROR_INPUT:
    case ERROR_LACKS_SCHEME:
    case ERROR_TOO_LARGE:
    case ERROR_NOT_FOUND:
        return EXIT_USAGE;
    default:
        return EXIT_FAILED;
    }
}

static bool is_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static enum exit_status run_command(const struct program *program, const struct command *command,
                                    char **words, struct error *error)
{
    for (char **word = words; *word && strcmp(*word, "--") != 0; word++)
        if (is_help(*word)) {
            help_command(program, command);
            return EXIT_DONE;
        }
    struct arguments *arguments = arguments_new(command, words, error);
    if (!arguments) {
        error_format(error, ERROR_INPUT, "%s; see '%s %s --help'", error->message, program->name,
                     command->name);
        return EXIT_USAGE;
    }
    enum exit_status status = command->run(arguments, error);
    arguments_free(arguments);
    return status;
}

static enum exit_status dispatch(const struct program *program, char **words, struct error *error)
{
    if (!words[0]) {
        error_format(error, ERROR_INPUT, "name a command; see '%s --help'", program->name);
        return EXIT_USAGE;
    }
    for (const struct command *const *command = program->commands; *command; command++)
        if (strcmp(words[0], (*command)->name) == 0)
            return run_command(program, *command, words + 1, error);
    if (is_help(words[0]) || strcmp(words[0], "help") == 0)
        help_program(program);
    else if (strcmp(words[0], "--version") == 0)
        printf("%s %s\n", program->name, ADVICE_VERSION);
    else if (strcmp(words[0], "--manual") == 0)
        manual_print(program);
    else if (strcmp(words[0], FORK_SERVER_FLAG) == 0 && words[1])
        fork_server_main(words[1]);
    else
        error_format(error, ERROR_INPUT, "unknown command '%s'; see '%s --help'", words[0],
                     program->name);
    return *error->message ? EXIT_USAGE : EXIT_DONE;
}

/* Opens /dev/null for each standard stream that is closed, since a file opened later would take its
 * number and get all that is printed there. Each is opened the wrong way round, so that using it
 * still fails. */
static void occupy_closed_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

int program_main(const struct program *program, int argc, char **argv)
{
    struct error error = {0};
    occupy_closed_streams();
    enum exit_status status = dispatch(program, argv + (argc > 0), &error);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == EXIT_DONE) {
        error_format(&error, ERROR_FAILED, "cannot write the output: %s", strerror(errno));
        status = EXIT_FAILED;
    }
    if (status != EXIT_DONE && error.message[0])
        fprintf(stderr, "%s: %s\n", program->name, error.message);
    return (int)status;
}
