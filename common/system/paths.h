/* Paths in the file system. */
#pragma once

#include "common/base/error.h"

#include <sys/types.h>

/* The files that a command line names, one by one or by their folders. A zeroed list is empty. */
struct paths {
    char **names;
    size_t count, allocated;
};

void paths_clear(struct paths *paths);

/* Adds the regular files in and below a folder, by name and without hidden ones; a folder with
 * none is an error. Any other path is added as it is, for its reader to judge. */
bool paths_add(struct paths *paths, const char *path, struct error *error);

/* Makes the folder and any missing ones above it. The umask applies to the mode. */
bool path_make_folder(const char *folder, mode_t mode, struct error *error);

/* Whether the path leads to the file that the descriptor has open. */
bool path_leads_to(const char *path, int descriptor);

/* Whether it is a regular file that all can read, or one that we own and that its group can read.
 * If another user lets our group read a file, that is on purpose. */
bool path_is_open_to_others(const char *path);
