/* A plug-in is a file of Python, a shared object, or a script that speaks the protocol itself. */
#pragma once

#include <stdbool.h>

bool plugin_is_python(const char *path);
/* Whether it starts with #!, and is not Python by its name. */
bool plugin_is_script(const char *path);
/* .so or .py */
bool has_plugin_suffix(const char *path);
