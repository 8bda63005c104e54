#include "common/plugin/launcher.h"

#include "common/base/memory.h"
#include "common/plugin/descendants.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

static bool cannot_start(int failure, struct error *error)
{
    return error_set(error, ERROR_FAILED, "cannot start a process: %s", strerror(failure));
}

bool explain_death(const char *who, int status, struct error *error)
{
    if (WIFEXITED(status))
        return error_set(error, ERROR_CRASH, "%s ends its process, with status %d", who,
                         WEXITSTATUS(status));
    return error_set(error, ERROR_CRASH, "%s crashes: %s", who, strsignal(WTERMSIG(status)));
}

/* Without what would let a decoder ask the oracle for the instance. */
static char **environment_new(void)
{
    size_t count = 0, kept = 0;
    while (environ[count])
        count++;
    char **environment = memory_new(count + 1, sizeof *environment);
    for (size_t i = 0; i < count; i++)
        if (strncmp(environ[i], "ADVICE_TOKEN=", strlen("ADVICE_TOKEN=")) != 0)
            environment[kept++] = environ[i];
    return environment;
}

/* As a new program, so that nothing of ours is in its memory. And in a group of its own, as Ctrl-C
 * must leave it alive to clean up. Gives 0 or an errno. */
static int spawn_guard(struct launcher *launcher, int orders)
{
    static const char self[] = "/proc/self/exe";
    const char *words[] = {program_invocation_name, FORK_SERVER_FLAG, launcher->path, NULL};
    char **environment = environment_new();
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, orders, PLUGIN_SOCKET);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    int failure = posix_spawnp(&launcher->guard, access(self, X_OK) == 0 ? self : words[0],
                               &actions, &attributes, (char *const *)words, environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    free(environment);
    return failure;
}

bool launcher_start(struct launcher *launcher, struct error *error)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return cannot_start(errno, error);
    launcher->orders = ends[0];
    int failure = spawn_guard(launcher, ends[1]);
    close(ends[1]);
    if (failure == 0)
        return true;
    close(ends[0]);
    launcher->guard = 0;
    return cannot_start(failure, error);
}

int launcher_stop(struct launcher *launcher)
{
    int status = 0;
    if (launcher->guard) {
        close(launcher->orders);
        TEMP_FAILURE_RETRY(waitpid(launcher->guard, &status, 0));
    }
    if (launcher->spare.order)
        close(launcher->spare.socket);
    launcher->guard = 0;
    launcher->sent = launcher->answered = launcher->spare.order = 0;
    return status;
}

/* `socket` is -1 for none. */
static bool send_order(struct launcher *launcher, int order, int socket)
{
    _Alignas(struct cmsghdr) char attachment[CMSG_SPACE(sizeof socket)] = {0};
    struct cmsghdr header = {
        .cmsg_len = CMSG_LEN(sizeof socket), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
    memcpy(attachment, &header, sizeof header);
    memcpy(attachment + CMSG_LEN(0), &socket, sizeof socket);
    struct msghdr message = {.msg_iov = &(struct iovec){&order, sizeof order},
                             .msg_iovlen = 1,
                             .msg_control = attachment,
                             .msg_controllen = socket < 0 ? 0 : sizeof attachment};
    launcher->sent++;
    return TEMP_FAILURE_RETRY(sendmsg(launcher->orders, &message, MSG_NOSIGNAL)) > 0;
}

/* Takes the answers up to that of this order. The first waits for the plug-in to load, which is
 * where a server may well die or hang. */
static bool await_answer(struct launcher *launcher, uint64_t order, int *answer,
                         struct error *error)
{
    struct pollfd orders = {.fd = launcher->orders, .events = POLLIN};
    int milliseconds = launcher->timeout > 0 ? (int)fmin(launcher->timeout * 1000, INT_MAX) : -1;
    while (launcher->answered < order) {
        if (TEMP_FAILURE_RETRY(poll(&orders, 1, milliseconds)) == 0) {
            launcher_stop(launcher);
            return error_set(error, ERROR_HANG, "loading it takes over %g s (--plugin-timeout)",
                             launcher->timeout);
        }
        if (recv(launcher->orders, answer, sizeof *answer, 0) != sizeof *answer)
            return explain_death("loading it", launcher_stop(launcher), error);
        if (++launcher->answered == launcher->spare.order)
            launcher->spare.answer = *answer;
    }
    return true;
}

static bool order_spare(struct launcher *launcher, enum launch_order how, struct error *error)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return cannot_start(errno, error);
    bool sent = send_order(launcher, how, ends[1]);
    close(ends[1]);
    launcher->spare = (struct spare){.order = launcher->sent, .socket = ends[0]};
    return sent || explain_death("loading it", launcher_stop(launcher), error);
}

bool launcher_launch(struct launcher *launcher, enum launch_order how, pid_t *process, int *socket,
                     struct error *error)
{
    if ((!launcher->spare.order && !order_spare(launcher, how, error)) ||
        !await_answer(launcher, launcher->spare.order, &(int){0}, error))
        return false;
    *process = launcher->spare.answer;
    *socket = launcher->spare.socket;
    launcher->spare.order = 0;
    bool ok = *process > 1 || cannot_start(-*process, error);
    /* If this order shows that the server has died, so has the process that was waiting. */
    if (ok && launcher->forks_ahead && !order_spare(launcher, how, error))
        ok = launcher->guard != 0;
    if (!ok)
        close(*socket);
    return ok;
}

void launcher_end(struct launcher *launcher, pid_t guard, pid_t process, int *status)
{
    if (status)
        *status = W_EXITCODE(0, SIGKILL);
    /* A guard that has hung up has ended the process, whose id may be another's by now. */
    if (guard != launcher->guard || poll(&(struct pollfd){.fd = launcher->orders}, 1, 0) > 0)
        return;
    descendants_kill(process);
    kill(-process, SIGKILL); /* if it has crashed, its children are no longer known as its own */
    kill(process, SIGKILL);
    if (!send_order(launcher, process, -1))
        launcher_stop(launcher);
    else if (status && !await_answer(launcher, launcher->sent, status, &(struct error){0}))
        *status = W_EXITCODE(0, SIGKILL);
}
