/* The listening socket. */
#pragma once

#include "common/base/error.h"

struct listener {
    int socket;
    char address[80]; /* HOST:PORT, with the port that was picked */
};

/* `address` is HOST:PORT or [HOST]:PORT. Unless the oracle has a token, it must be loopback. */
bool listener_open(struct listener *listener, const char *address, bool has_token,
                   struct error *error);
