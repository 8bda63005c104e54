/* The instance files of a sweep, each once, in an order that does not depend on the command line. A
 * zeroed list is empty. */
#pragma once

#include "client/report/rows.h"
#include "common/system/paths.h"

struct input {
    char *path;
    char *identity; /* the same for all paths to the file */
    char *name;     /* in the CSV */
};

struct inputs {
    struct input *at;
    size_t count;
};

/* The K-th of N parts, from 1: every N-th file, from the K-th on. */
struct shard {
    size_t number, count;
};
bool shard_parse(struct shard *shard, const char *text, struct error *error);

/* Takes a shard of the files, among which neither that at `out` nor any that a sweep has written
 * counts. Clear the list whatever the result. */
bool inputs_init(struct inputs *inputs, const struct paths *paths, struct shard shard,
                 const char *out, struct error *error);
void inputs_clear(struct inputs *inputs);

/* The name of the file's instance at this place, from 0: FILE#K if it is one of several. */
char *input_name_new(const struct input *input, size_t place, bool of_several);

/* A file that these merged rows know by another path takes that name, so that its runs are not
 * played again. */
void inputs_adopt_names(struct inputs *inputs, const struct rows *rows);
