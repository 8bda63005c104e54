/* Lines of JSON over a socket between two processes. */
#pragma once

#include "common/base/buffer.h"

#include <jansson.h>

struct channel {
    int socket;
    struct buffer in, out;
    size_t taken; /* bytes of `in` */

    double seconds_left; /* for the other side; below 0 once it has run out of time */
    double last_tick;
    void (*on_tick)(void *context); /* if set, it is called at least ten times a second in a wait */
    void *context;
};

/* Takes over the socket. The other side has all the time that it wants, until channel_allow. */
struct channel channel_open(int socket);
void channel_close(struct channel *channel);

/* Gives the other side this long from now, or without end for 0. */
void channel_allow(struct channel *channel, double seconds);

/* Adds a line to `out`, and takes over the reference. */
void channel_put(struct channel *channel, json_t *message);

/* These fail if the other side is gone or out of time. The last two flush before they wait. */
bool channel_flush(struct channel *channel);
/* With its newline. It is the caller's to write over, until the next call. */
char *channel_line(struct channel *channel);
/* A line that is not a JSON object comes as a JSON string. */
json_t *channel_receive(struct channel *channel);
