/* Files that take long to make: checked beforehand, and never seen half written. */
#pragma once

#include "common/base/buffer.h"

/* Whether this is a regular file whose first line is that of `text`, whatever ends it. */
bool file_opens_with(const char *path, const char *text);
/* Whether the file has the text with at most `after` bytes after it. Together those are at most
 * 256. */
bool file_has_near_end(const char *path, const char *text, size_t after);
bool file_has_content(const char *path);

/* One path for all ways to name a file, which need not exist. The caller frees it. */
char *file_identity_new(const char *path);
bool file_is_same(const char *path, const char *other);
/* The path of a hidden file beside it: DIR/.NAME.SUFFIX. The caller frees it. */
char *file_companion_new(const char *path, const char *suffix);

/* Whether file_replace can be expected to work on this path. */
bool file_check_writable(const char *path, struct error *error);
/* Replaces the file in one step, so that a crash leaves the old contents or the new. */
bool file_replace(const char *path, const struct buffer *contents, struct error *error);
/* Writes the contents to an empty draft, by its path or by its descriptor. */
typedef bool file_filler(void *context, const char *draft, int descriptor, struct error *error);
/* A new file that only its owner can read. It appears whole and on disk, or not at all, and never
 * in place of another. */
bool file_create_private(const char *path, file_filler *fill, void *context, struct error *error);
/* Writes all the text, or gives false with errno set. */
bool file_write(int descriptor, const struct buffer *text);
/* Sets the error from errno, and is false. */
bool file_cannot_write(const char *path, enum error_kind kind, struct error *error);
