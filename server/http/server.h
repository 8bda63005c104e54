/* The HTTP daemon. Each connection has a thread, so a handler may simply block, for a solve or a
 * long poll, and holds up nobody else. */
#pragma once

#include "server/http/access.h"
#include "server/service/service.h"

struct server_options {
    struct tokens tokens; /* must outlive the server */
    size_t upload_bytes;
    size_t connections;
    const char *connections_limited_by; /* an option, for messages */
    size_t threads; /* for those, and for connections that are being closed or turned away */
    unsigned connection_seconds;
};

struct server;

/* Lowers `connections` to what the limit on open files and so many bytes of memory allow, and sets
 * `threads`. Gives the bytes that they may take. Under a limit on the address space, a thread's
 * whole stack counts, and otherwise only the part that it touches. */
size_t server_fit(struct server_options *options, size_t bytes, bool addresses_are_limited);

/* Takes over the listening socket. Gives NULL on error. */
struct server *server_start(struct service *service, int socket,
                            const struct server_options *options, struct error *error);
/* Waits for the handlers that are at work: call service_stop first. */
void server_stop(struct server *server);
