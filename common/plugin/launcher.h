/* Makes the processes in which a plug-in's code runs. Each comes from the plug-in's fork server: a
 * process that has loaded it, and has seen nothing since.
 *
 * A fork server takes orders on PLUGIN_SOCKET. Each is one int, and so is its answer:
 *
 * - ORDER_FORK, with a socket: fork a process that serves jobs on that socket, as a subreaper in a
 *   group of its own. The answer is its id, or minus an errno.
 * - ORDER_SERVE, with a socket: become that process, and take no more orders.
 * - The id of a forked process: wait for it. The answer is its status.
 *
 * shim/fork_server.c and python/advicekp/_server.py are the two that there are. Either runs under a
 * guard (shim/guard.h), which ends it and all that it has started when the orders end. */
#pragma once

#include "common/base/error.h"

#include <stdint.h>
#include <sys/types.h>

enum {
    PLUGIN_SOCKET = 3,
};

enum launch_order {
    ORDER_FORK = 0,
    ORDER_SERVE = -1,
};

/* Given this word and a path, each of our programs runs the fork server of that plug-in. */
#define FORK_SERVER_FLAG "--fork-server"

/* For one thread at a time. */
struct launcher {
    const char *path;
    double timeout; /* for loading; 0 for none */
    pid_t guard;    /* 0 while there is no server */
    int orders;
    uint64_t sent, answered; /* orders */

    /* If set, each job's process is ordered while the one before works. */
    bool forks_ahead;
    struct spare {
        uint64_t order; /* its number, from 1; 0 if there is no spare */
        int answer, socket;
    } spare;
};

bool launcher_start(struct launcher *launcher, struct error *error);
/* Gives the server's status, as waitpid has it. */
int launcher_stop(struct launcher *launcher);

/* Gives a new process, and the socket to it. A server that fails to answer is stopped. */
bool launcher_launch(struct launcher *launcher, enum launch_order how, pid_t *process, int *socket,
                     struct error *error);
/* Kills a process that was forked under this guard, and all that it started. Only if `status` is
 * given does it wait. */
void launcher_end(struct launcher *launcher, pid_t guard, pid_t process, int *status);

/* Says what became of a process with this status. `who` is "the decoder" or the like. */
bool explain_death(const char *who, int status, struct error *error);
