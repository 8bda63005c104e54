/* The result of reading a file. */
#pragma once

#include "common/instance/instance.h"

#include <jansson.h>

enum {
    READ_MAX_INSTANCES = 1000000,
};

/* What a file holds, and how it was read. A zeroed reading is empty. */
struct reading {
    struct instance **instances; /* those chosen: one, or all if all were asked for */
    size_t count;
    size_t held; /* how many instances the file holds */
    const char *format;
    json_t *notes; /* strings such as "line 1: ...", on what was passed over or assumed */
};

void reading_clear(struct reading *reading);

/* Sets "format" and "notes" in a JSON object. */
void reading_describe(const struct reading *reading, json_t *document);
