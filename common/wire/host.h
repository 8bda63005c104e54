/* Host names and addresses, as text. */
#pragma once

#include <stdbool.h>

struct authority {
    char host[256]; /* without the brackets of an IPv6 address */
    char port[6];   /* empty where none is given */
};

/* Reads HOST, HOST:PORT, [HOST] or [HOST]:PORT. */
bool authority_parse(struct authority *authority, const char *text);

/* localhost, 127.0.0.0/8 or ::1. No name is looked up, as its owner could point it anywhere. */
bool host_is_loopback(const char *host);
