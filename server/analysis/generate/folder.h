/* A lower-bound family as a folder: NAME-01.json, NAME-02.json, ..., which sort in their order. */
#pragma once

#include "server/analysis/generate/lower_bounds.h"
#include "server/formats/write.h"

/* The folder's name, which is not empty, and one slash. */
void folder_append_path(struct buffer *path, const char *folder);

/* Makes the folder if need be, and appends each file's path to the JSON array `paths`. Refuses,
 * before it writes anything, a folder in which members of an earlier family would remain. */
bool family_save(const struct family *family, const struct writer *writer, const char *folder,
                 json_t *paths, struct error *error);
/* Refuses as family_save does, and changes nothing. The folder need not exist. */
bool family_check_folder(const struct family *family, const struct writer *writer,
                         const char *folder, struct error *error);
