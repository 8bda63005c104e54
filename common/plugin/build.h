/* A plug-in's build: a hash of the content of its files, by which results tell one from another. */
#pragma once

#include "common/base/error.h"

#include <jansson.h>

enum {
    BUILD_DIGITS = 16,
};

struct build {
    char text[BUILD_DIGITS + 1];
};

/* `others` lists more paths, and may be NULL. */
bool build_of_files(struct build *build, const char *path, const json_t *others,
                    struct error *error);
/* Of a scheme that is made of two. */
struct build build_of_both(const char *one, const char *other);
