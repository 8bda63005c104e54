/* The processes that a process has started, and those that they have started. */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

/* Kills them, whatever their groups and sessions. False if there was none. An orphan counts only if
 * the ancestor is a subreaper. */
bool descendants_kill(pid_t ancestor);

/* Whether a fork of this guard's fork server would be a whole copy with a life of its own. It would
 * lack the threads and the children that the server has. And its siblings could hear from it
 * through memory that is mapped as shared, or a file that is open for reading. */
bool descendants_fork_cleanly(pid_t guard);
