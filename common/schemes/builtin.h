/* The built-in schemes. They see the public headers and this folder, and nothing else. */
#pragma once

#include <advicekp.h>

/* Ends with NULL. */
extern const akp_scheme *const builtin_schemes[];

/* Whether no plug-in may have this name. It may have that of any other built-in scheme, and then
 * takes its place, so that a new built-in scheme breaks no plug-in. */
bool builtin_name_is_reserved(const char *name);
