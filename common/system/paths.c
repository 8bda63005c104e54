#include "common/system/paths.h"

#include "common/base/memory.h"
#include "common/base/slice.h"

#include <errno.h>
#include <fts.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void paths_clear(struct paths *paths)
{
    for (size_t i = 0; i < paths->count; i++)
        free(paths->names[i]);
    free(paths->names);
    *paths = (struct paths){0};
}

static int by_name(const FTSENT **a, const FTSENT **b)
{
    return strverscmp((*a)->fts_name, (*b)->fts_name);
}

static bool add_folder(struct paths *paths, const char *folder, struct error *error)
{
    FTS *walk = fts_open((char *[]){(char *)folder, NULL}, FTS_LOGICAL, by_name);
    if (!walk)
        return error_set(error, ERROR_INPUT, "cannot list %s: %s", folder, strerror(errno));
    bool ok = true;
    for (FTSENT *entry; ok && (entry = fts_read(walk));) {
        int kind = entry->fts_info;
        if (entry->fts_level > FTS_ROOTLEVEL && entry->fts_name[0] == '.')
            fts_set(walk, entry, FTS_SKIP);
        else if (kind == FTS_DNR || kind == FTS_ERR)
            ok = error_set(error, ERROR_INPUT, "cannot list %s: %s", entry->fts_path,
                           strerror(entry->fts_errno));
        else if (kind == FTS_F || kind == FTS_NS || kind == FTS_SLNONE)
            *APPEND(paths->names, paths->count, paths->allocated) =
                memory_copy_string(entry->fts_path);
    }
    fts_close(walk);
    return ok;
}

bool paths_add(struct paths *paths, const char *path, struct error *error)
{
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISDIR(status.st_mode)) {
        *APPEND(paths->names, paths->count, paths->allocated) = memory_copy_string(path);
        return true;
    }
    size_t before = paths->count;
    return add_folder(paths, path, error) &&
           (paths->count > before ||
            error_set(error, ERROR_INPUT, "the folder %s holds no files", path));
}

bool path_make_folder(const char *folder, mode_t mode, struct error *error)
{
    for (const char *end = folder; *end;) {
        end = strchrnul(end + 1, '/');
        SCOPED_MEMORY char *path = slice_copy((struct slice){folder, end});
        if (mkdir(path, mode) != 0 && errno != EEXIST)
            return error_set(error, ERROR_INPUT, "cannot create %s: %s", path, strerror(errno));
    }
    return true;
}

bool path_leads_to(const char *path, int descriptor)
{
    struct stat held, named;
    return fstat(descriptor, &held) == 0 && stat(path, &named) == 0 &&
           held.st_dev == named.st_dev && held.st_ino == named.st_ino;
}

bool path_is_open_to_others(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
           (status.st_mode & S_IROTH || (status.st_mode & S_IRGRP && status.st_uid == geteuid()));
}
