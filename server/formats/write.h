/* Instances written out exactly, in a form that read.h takes back. */
#pragma once

#include "common/instance/instance.h"

#include <jansson.h>
#include <stdio.h>

struct writer;

/* The writer for `format`, else for the extension of `path`, else for JSON; either may be NULL.
 * Gives NULL on error. */
const struct writer *writer_find(const char *format, const char *path, struct error *error);
/* The format's name, which is also its extension. */
const char *writer_name(const struct writer *writer);

/* Whether the format can hold this instance, and whether it can hold every instance. */
bool writer_holds(const struct writer *writer, const struct instance *instance,
                  struct error *error);
bool writer_holds_all(const struct writer *writer);

/* Both write nothing where the format cannot hold the instance. */
bool instance_write(const struct instance *instance, const struct writer *writer, FILE *stream,
                    struct error *error);
/* A file that could not be finished is removed, lest it pass for a shorter instance. */
bool instance_save(const struct instance *instance, const struct writer *writer, const char *path,
                   struct error *error);

/* A new reference. For small instances: the tree takes some 550 bytes an item. */
json_t *instance_to_json(const struct instance *instance);
