/* The programs carry the Python side, so it needs no installing and is never of another version. */
#ifndef COMMON_PLUGIN_SHIM_PYTHON_H
#define COMMON_PLUGIN_SHIM_PYTHON_H

#include "common/base/error.h"

/* Turns this process into the fork server of a plug-in in Python. It returns only on error. */
void python_become_server(const char *path, struct error *error);

#endif
