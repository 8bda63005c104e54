/* The programs carry the Python side, so it needs no installing and is never of another version. */
#pragma once

#include "common/base/error.h"

/* Turns this process into the fork server of a plug-in in Python. It returns only on error. */
void python_become_server(const char *path, struct error *error);
