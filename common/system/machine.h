/* What this process may use of the machine. */
#pragma once

#include <stddef.h>

/* At least 1. It heeds the affinity mask and the cgroup's quota. */
size_t machine_cores(void);
/* In bytes: the machine's, or the cgroup's limit if that is lower. */
size_t machine_memory(void);
/* What `ulimit -v` and `ulimit -d` leave beyond what is mapped now; SIZE_MAX without either. */
size_t machine_addresses(void);

/* The lowest limits of the process's cgroups and of those above them; SIZE_MAX where there is none.
 */
struct cgroup_limits {
    size_t cores, memory;
};
/* `membership` is a file like /proc/self/cgroup, and `root` a folder like /sys/fs/cgroup. */
struct cgroup_limits cgroup_limits(const char *membership, const char *root);
