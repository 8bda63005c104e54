#include "common/plugin/shim/fork_server.h"

#include "common/plugin/file_kind.h"
#include "common/plugin/launcher.h"
#include "common/plugin/shim/crash_site.h"
#include "common/plugin/shim/guard.h"
#include "common/plugin/shim/jobs.h"
#include "common/plugin/shim/python.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

struct server {
    const char *path;
    bool is_script;
    struct shared_object object;
};

/* A script speaks the protocol itself, so there is nothing to load before the fork. */
__attribute__((noreturn)) static void become_child(struct server *server, int socket)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    setpgid(0, 0);
    dup2(socket, PLUGIN_SOCKET);
    close(socket);
    if (server->is_script) {
        execl(server->path, server->path, NULL);
        error_format(&server->object.error, ERROR_INPUT, "cannot run it: %s", strerror(errno));
    }
    jobs_serve(&server->object, PLUGIN_SOCKET);
    _exit(EXIT_SUCCESS);
}

static int start_child(struct server *server, int socket)
{
    pid_t child = fork();
    if (child == 0)
        become_child(server, socket);
    int answer = child < 0 ? -errno : child;
    close(socket);
    return answer;
}

static bool answer_with(int answer)
{
    return send(PLUGIN_SOCKET, &answer, sizeof answer, MSG_NOSIGNAL) > 0;
}

static bool obey(struct server *server)
{
    int order, socket;
    _Alignas(struct cmsghdr) char attachment[CMSG_SPACE(sizeof socket)];
    struct msghdr message = {.msg_iov = &(struct iovec){&order, sizeof order},
                             .msg_iovlen = 1,
                             .msg_control = attachment,
                             .msg_controllen = sizeof attachment};
    if (TEMP_FAILURE_RETRY(recvmsg(PLUGIN_SOCKET, &message, 0)) <= 0)
        return false;
    if (order != ORDER_FORK && order != ORDER_SERVE) {
        int status = 0;
        TEMP_FAILURE_RETRY(waitpid(order, &status, 0));
        return answer_with(status);
    }
    if (!CMSG_FIRSTHDR(&message))
        return answer_with(-EMFILE);
    memcpy(&socket, attachment + CMSG_LEN(0), sizeof socket);
    if (order == ORDER_FORK)
        return answer_with(start_child(server, socket));
    answer_with(getpid());
    become_child(server, socket);
}

void fork_server_main(const char *path)
{
    prctl(PR_SET_NAME, program_invocation_short_name);
    guard_start();
    /* What a plug-in prints is not lost in a buffer at a crash. */
    setvbuf(stdout, NULL, _IONBF, 0);
    struct server server = {.path = path, .is_script = plugin_is_script(path)};
    if (plugin_is_python(path)) {
        python_become_server(path, &server.object.error);
    } else if (!server.is_script) {
        crash_site_prepare();
        shared_object_load(&server.object, path);
    }
    fflush(NULL);
    signal(SIGCHLD, SIG_DFL);
    while (obey(&server))
        continue;
    _exit(EXIT_SUCCESS);
}
