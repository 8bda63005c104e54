/* Bearer tokens, as kept in files. */
#pragma once

#include "common/base/error.h"

#include <stdio.h>

/* Each gives the first line, which the caller frees, or NULL on error. */
char *token_read(FILE *stream, struct error *error);
char *token_load(const char *path, struct error *error);

/* Writes a new token that only its owner can read, unless the file exists. */
bool token_create(const char *path, struct error *error);

/* Whether the token can stand in an HTTP header. */
bool token_check(const char *token, struct error *error);
