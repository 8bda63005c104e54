#include "common/system/machine.h"

#include "common/base/buffer.h"
#include "common/base/least.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* The word at this place, from 0, of the file's first line. SIZE_MAX unless it is a positive
 * number: cgroups write "max" or -1 for no limit. */
static size_t number_in(const char *folder, const char *name, size_t place)
{
    SCOPED_MEMORY char *path = text_new("%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    if (!file)
        return SIZE_MAX;
    char line[256], *rest = fgets(line, sizeof line, file);
    fclose(file);
    while (rest && place-- > 0)
        strsep(&rest, " ");
    long long number = rest ? strtoll(rest, NULL, 10) : 0;
    return number > 0 ? (size_t)number : SIZE_MAX;
}

/* ---- Cgroups, of version 2 and of version 1 ---- */

static size_t cores_in(size_t quota, size_t period)
{
    return quota == SIZE_MAX || period == SIZE_MAX ? SIZE_MAX : (quota + period - 1) / period;
}

static void apply_group(struct cgroup_limits *limits, const char *folder)
{
    static const char *const ceilings[] = {"memory.max", "memory.high", "memory.limit_in_bytes",
                                           NULL};
    for (const char *const *name = ceilings; *name; name++)
        limits->memory = least(limits->memory, number_in(folder, *name, 0));
    limits->cores = least(
        limits->cores, cores_in(number_in(folder, "cpu.max", 0), number_in(folder, "cpu.max", 1)));
    limits->cores = least(limits->cores, cores_in(number_in(folder, "cpu.cfs_quota_us", 0),
                                                  number_in(folder, "cpu.cfs_period_us", 0)));
}

/* Applies the limits of the line's group and of all above it. A line is ID:CONTROLLERS:PATH. A
 * container may find its own group at the top, whatever the path says. */
static void apply_hierarchy(struct cgroup_limits *limits, const char *root, char *line)
{
    strsep(&line, ":");
    const char *controllers = strsep(&line, ":"), *path = strsep(&line, "\n");
    if (!path)
        return;
    SCOPED_MEMORY char *folder = text_new("%s/%s%s/", root, controllers, path);
    for (char *slash; (slash = strrchr(folder + strlen(root) + 1, '/'));) {
        *slash = '\0';
        apply_group(limits, folder);
    }
}

struct cgroup_limits cgroup_limits(const char *membership, const char *root)
{
    struct cgroup_limits limits = {SIZE_MAX, SIZE_MAX};
    FILE *file = fopen(membership, "re");
    if (!file)
        return limits;
    SCOPED_MEMORY char *line = NULL;
    for (size_t allocated = 0; getline(&line, &allocated, file) > 0;)
        apply_hierarchy(&limits, root, line);
    fclose(file);
    return limits;
}

static struct cgroup_limits own_limits(void)
{
    return cgroup_limits("/proc/self/cgroup", "/sys/fs/cgroup");
}

/* ---- The machine ---- */

size_t machine_cores(void)
{
    cpu_set_t mask;
    long cores = sched_getaffinity(0, sizeof mask, &mask) == 0 ? CPU_COUNT(&mask)
                                                               : sysconf(_SC_NPROCESSORS_ONLN);
    return least(cores > 0 ? (size_t)cores : 1, own_limits().cores);
}

size_t machine_memory(void)
{
    return least((size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE),
                 own_limits().memory);
}

/* The bytes left under the limit. `place` is the word of /proc/self/statm that counts the pages
 * which it limits. */
static size_t left_under(struct rlimit limit, size_t place)
{
    if (limit.rlim_cur == RLIM_INFINITY)
        return SIZE_MAX;
    size_t pages = number_in("/proc/self", "statm", place);
    size_t mapped = pages == SIZE_MAX ? 0 : pages * (size_t)sysconf(_SC_PAGESIZE);
    return limit.rlim_cur - least(mapped, limit.rlim_cur);
}

size_t machine_addresses(void)
{
    enum {
        ALL_PAGES = 0,
        DATA_PAGES = 5
    };
    struct rlimit all, data;
    if (getrlimit(RLIMIT_AS, &all) != 0 || getrlimit(RLIMIT_DATA, &data) != 0)
        return SIZE_MAX;
    return least(left_under(all, ALL_PAGES), left_under(data, DATA_PAGES));
}
