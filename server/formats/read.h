/* Instance files in every format. Files, standard input and uploads all pass through here. */
#pragma once

#include "common/system/whole_file.h"
#include "server/formats/reading.h"

/* Any text may be NULL. */
struct read_options {
    const char *name;     /* of the file: a hint at the format, and the place in messages */
    const char *format;   /* as given to --format */
    const char *capacity; /* as given to --capacity; it overrides the file's */
    const char *pick;     /* as given to --pick */
    bool all;             /* take every instance; else a file of several needs `pick` */
};

/* Both leave the reading empty on error. */
bool reading_parse(struct reading *reading, const char *bytes, size_t length,
                   const struct read_options *options, struct error *error);
/* Reads the file options->name, or standard input for "-". */
bool reading_load(struct reading *reading, const struct read_options *options, struct error *error);
