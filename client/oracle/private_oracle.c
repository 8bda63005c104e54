#include "client/oracle/private_oracle.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const char program[] = ORACLE_PROGRAM;

/* The oracle beside this program, or else the bare name, for a search of PATH. */
static const char *locate(char path[static PATH_MAX])
{
    ssize_t length = readlink("/proc/self/exe", path, PATH_MAX - sizeof program);
    char *slash = length > 0 ? memrchr(path, '/', (size_t)length) : NULL;
    if (!slash)
        return program;
    memcpy(slash + 1, program, sizeof program);
    return access(path, X_OK) == 0 ? path : program;
}

/* Starts the oracle in a process group of its own, so that Ctrl-C reaches only the client. Gives 0
 * or an errno. */
static int spawn(pid_t *process, const char *const *words, int input, int output)
{
    char path[PATH_MAX];
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    int failure =
        posix_spawnp(process, locate(path), &actions, &attributes, (char *const *)words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

/* Closes `output`. */
static bool await_address(struct private_oracle *oracle, int output, struct error *error)
{
    FILE *stream = fdopen(output, "r");
    bool ready = stream && fscanf(stream, "listening on %95s", oracle->url) == 1;
    if (stream)
        fclose(stream);
    return ready || error_set(error, ERROR_FAILED, "the private oracle ended before it was ready");
}

bool private_oracle_start(struct private_oracle *oracle, const char *const *words,
                          struct error *error)
{
    int input[2], output[2];
    *oracle = (struct private_oracle){.token = secret_draw()};
    if (pipe2(input, O_CLOEXEC) != 0 || pipe2(output, O_CLOEXEC) != 0)
        return error_set(error, ERROR_FAILED, "cannot make a pipe: %s", strerror(errno));
    dprintf(input[1], "%s\n", oracle->token.text);
    int failure = spawn(&oracle->process, words, input[0], output[1]);
    close(input[0]);
    close(output[1]);
    oracle->input = input[1];
    if (failure == 0)
        return await_address(oracle, output[0], error);

    close(input[1]);
    close(output[0]);
    oracle->process = 0;
    return error_set(error, ERROR_FAILED,
                     "cannot start %s, from beside this program or from PATH: %s; install it, or "
                     "name an oracle with --oracle",
                     program, strerror(failure));
}

int private_oracle_stop(struct private_oracle *oracle)
{
    if (oracle->process == 0)
        return 0;
    int status = 0;
    close(oracle->input);
    TEMP_FAILURE_RETRY(waitpid(oracle->process, &status, 0));
    oracle->process = 0;
    return WIFSIGNALED(status) ? WTERMSIG(status) : 0;
}
