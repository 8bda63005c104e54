#include "common/plugin/descendants.h"

#include "common/base/memory.h"
#include "common/plugin/launcher.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

struct family {
    pid_t *members; /* the ancestor comes first */
    size_t count, allocated;
    size_t threads; /* of all but the ancestor */
};

struct proc_path {
    char text[64];
};

static struct proc_path proc_path(pid_t process, const char *name)
{
    struct proc_path path;
    snprintf(path.text, sizeof path.text, "/proc/%d/%s", process, name);
    return path;
}

static void add_member(struct family *family, pid_t process)
{
    family->members =
        memory_grow(family->members, &family->allocated, family->count + 1, sizeof process);
    family->members[family->count++] = process;
}

static void add_children_of_thread(struct family *family, pid_t process, long thread)
{
    char name[40], *word = NULL;
    snprintf(name, sizeof name, "task/%ld/children", thread);
    FILE *list = fopen(proc_path(process, name).text, "re");
    for (size_t room = 0; list && getdelim(&word, &room, ' ', list) > 0;)
        add_member(family, (pid_t)strtol(word, NULL, 10));
    free(word);
    if (list)
        fclose(list);
}

static struct family family_of(pid_t ancestor)
{
    struct family family = {0};
    add_member(&family, ancestor);
    for (size_t i = 0; i < family.count; i++) {
        DIR *threads = opendir(proc_path(family.members[i], "task").text);
        for (const struct dirent *entry; threads && (entry = readdir(threads));) {
            if (entry->d_name[0] == '.')
                continue;
            add_children_of_thread(&family, family.members[i], strtol(entry->d_name, NULL, 10));
            family.threads += i > 0;
        }
        if (threads)
            closedir(threads);
    }
    return family;
}

bool descendants_kill(pid_t ancestor)
{
    struct family family = family_of(ancestor);
    bool killed = false;
    for (size_t i = 1; i < family.count; i++)
        killed |= kill(family.members[i], SIGKILL) == 0;
    free(family.members);
    return killed;
}

/* A line is like "7f00-7f10 rw-s 00000000 ...". */
static bool has_shared_mapping(pid_t process)
{
    FILE *maps = fopen(proc_path(process, "maps").text, "re");
    char *line = NULL;
    bool found = false;
    for (size_t room = 0; maps && !found && getline(&line, &room, maps) > 0;) {
        const char *rights = line + strcspn(line, " ");
        found = strlen(rights) > 4 && rights[2] == 'w' && rights[4] == 's';
    }
    free(line);
    if (maps)
        fclose(maps);
    return found;
}

/* A descriptor's link has the rights with which it was opened. */
static bool has_readable_file(pid_t process)
{
    DIR *folder = opendir(proc_path(process, "fd").text);
    bool found = false;
    for (const struct dirent *entry; folder && !found && (entry = readdir(folder));) {
        struct stat link;
        found = strtol(entry->d_name, NULL, 10) > PLUGIN_SOCKET &&
                fstatat(dirfd(folder), entry->d_name, &link, AT_SYMLINK_NOFOLLOW) == 0 &&
                (link.st_mode & S_IRUSR);
    }
    if (folder)
        closedir(folder);
    return found;
}

bool descendants_fork_cleanly(pid_t guard)
{
    struct family family = family_of(guard);
    bool clean = family.count == 2 && family.threads == 1 &&
                 !has_shared_mapping(family.members[1]) && !has_readable_file(family.members[1]);
    free(family.members);
    return clean;
}
