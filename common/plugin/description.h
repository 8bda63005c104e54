/* A scheme as JSON: all but its functions. `schemes --json` prints it, and a plug-in sends it. */
#pragma once

#include <advicekp.h>
#include <jansson.h>

json_t *scheme_to_json(const akp_scheme *scheme);
/* Its texts are borrowed from the entry. Its list of parameters is new, for free(). */
akp_scheme scheme_from_json(const json_t *entry);
