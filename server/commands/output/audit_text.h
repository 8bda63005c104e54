/* The result of `audit`, for people. */
#pragma once

#include <jansson.h>

/* Takes the document that --json would print. */
void audit_print(const json_t *document);
