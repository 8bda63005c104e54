/* The lines of a long answer, taken as they are needed, in constant memory. */
#pragma once

#include "client/http/endpoint.h"
#include "common/base/slice.h"

struct download;

/* Nothing is sent before the first line is asked for. If the connection breaks, it asks for
 * `path`?after=N, with the number of lines that it has. Gives NULL on error. */
struct download *download_new(const struct endpoint *endpoint, const char *path,
                              struct error *error);
void download_free(struct download *download);

/* Sets `*line` to the next line, with its newline, or to NULL at the end. The line is the caller's
 * to write over until the next call. */
bool download_line(struct download *download, char **line, struct error *error);
/* The whole lines that have arrived and are not taken yet. */
struct slice download_peek(const struct download *download);
