#include "common/plugin/shim/guard.h"

#include "common/plugin/descendants.h"
#include "common/plugin/launcher.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

/* Leaves a plug-in nothing of the program's but standard error. */
static void settle_in(void)
{
    for (int number = 1; number < NSIG; number++)
        signal(number, SIG_DFL);
    /* Outside the terminal's group, a plug-in that prints must not be stopped for it. */
    signal(SIGTTOU, SIG_IGN);
    /* A sweep or an audit may repeat a crash a thousand times. */
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    /* The program's input may be the instance, and its output is the report. */
    dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    syscall(SYS_close_range, PLUGIN_SOCKET + 1, ~0U, 0);
}

/* Reaps orphans as they die. True if the server has died too. It is left unreaped, so that its id
 * cannot pass to another process before its group is killed. */
static bool reap_orphans(pid_t server)
{
    for (;;) {
        siginfo_t ended = {0};
        waitid(P_ALL, 0, &ended, WEXITED | WNOHANG | WNOWAIT);
        if (ended.si_pid == 0 || ended.si_pid == server)
            return ended.si_pid == server;
        waitpid(ended.si_pid, NULL, 0);
    }
}

/* Until the orders end, the server dies, or a signal tells us to stop. */
static void watch(pid_t server, const sigset_t *signals)
{
    struct pollfd events[] = {{.fd = PLUGIN_SOCKET, .events = POLLRDHUP},
                              {.fd = signalfd(-1, signals, 0), .events = POLLIN}};
    struct signalfd_siginfo heard;
    while (TEMP_FAILURE_RETRY(poll(events, 2, -1)) > 0 && !events[0].revents &&
           read(events[1].fd, &heard, sizeof heard) > 0 && heard.ssi_signo == SIGCHLD)
        if (reap_orphans(server))
            return;
}

__attribute__((noreturn)) static void guard(pid_t server, const sigset_t *signals)
{
    int status = 0;
    watch(server, signals);
    kill(-server, SIGKILL);
    kill(server, SIGKILL);
    waitpid(server, &status, 0);
    while (descendants_kill(getpid()))
        wait(NULL);
    if (WIFSIGNALED(status)) {
        sigprocmask(SIG_UNBLOCK, signals, NULL);
        raise(WTERMSIG(status));
    }
    _exit(WEXITSTATUS(status));
}

void guard_start(void)
{
    sigset_t signals, none;
    sigemptyset(&none);
    sigemptyset(&signals);
    for (const int *number = (const int[]){SIGCHLD, SIGHUP, SIGINT, SIGTERM, 0}; *number; number++)
        sigaddset(&signals, *number);
    sigprocmask(SIG_SETMASK, &signals, NULL);
    settle_in();
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    pid_t server = fork();
    if (server < 0)
        _exit(EXIT_FAILURE);
    if (server > 0)
        guard(server, &signals);
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    sigprocmask(SIG_SETMASK, &none, NULL);
}
