/* The bytes of a file, up to a limit. */
#pragma once

#include "common/base/buffer.h"

enum {
    READ_MAX_BYTES = 1 << 30,
};

/* Refuses a length past READ_MAX_BYTES. */
bool read_check_length(size_t length, struct error *error);

/* All of a file within that limit, or of standard input for "-". */
bool read_whole_file(const char *path, struct buffer *bytes, struct error *error);
