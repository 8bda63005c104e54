/* The message for a file that could not be read: its cause, and the flags that have been found to
 * read it, each with what it would give. */
#pragma once

#include "server/formats/attempt.h"

void refusal_explain(struct error *error, const struct attempt *failed, struct slice text,
                     const struct read_request *request);
