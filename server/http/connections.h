/* Keeps room for newcomers: at the limit, the connection that has been quiet longest is closed.
 * Slow or idle connections thus cannot starve others, however many there are. */
#pragma once

#include "common/base/buffer.h"

#include <jansson.h>
#include <microhttpd.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/queue.h>

struct connections {
    pthread_mutex_t lock;
    size_t limit;
    /* It starts above the limit, as connections that are being closed or turned away need one too.
     */
    size_t free_threads;
    LIST_HEAD(, connection_state) states;
    size_t count;
    atomic_size_t long_polls;
};

/* For MHD_OPTION_NOTIFY_CONNECTION. */
void connections_notice(void *connections, struct MHD_Connection *connection, void **context,
                        enum MHD_ConnectionNotificationCode code);

static inline const char *connection_header(struct MHD_Connection *connection, const char *name)
{
    return MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name);
}

/* False if it came while every other connection was at work, and so should be turned away. */
bool connection_admitted(struct MHD_Connection *connection);
/* The first keeps the connection from being closed for a newcomer. The second ends that, and starts
 * its quiet time anew. */
void connection_at_work(struct MHD_Connection *connection);
void connection_alive(struct MHD_Connection *connection);
/* False if requests that wait for a run already hold half of the connections. */
bool connection_begin_long_poll(struct MHD_Connection *connection);
void connection_end_long_poll(struct MHD_Connection *connection);

enum peer {
    PEER_OPEN,
    PEER_DONE_SENDING, /* it has closed its socket, or only the sending half: TCP does not tell */
    PEER_GONE,
};

enum peer connection_peer(struct MHD_Connection *connection);

/* The Idempotency-Key of its request, until that is answered; then NULL. */
void connection_set_key(struct MHD_Connection *connection, const char *key);
/* Whether any connection of the same server has it. */
bool connections_have_key(struct MHD_Connection *connection, const char *key);

/* An object for the schemes that the worker on this connection has turned out to lack. It is
 * emptied after so many seconds, as a proxy lends one connection to many workers. */
json_t *connection_lacking(struct MHD_Connection *connection, double seconds);

/* Sends a whole HTTP response, which libmicrohttpd cannot do in the middle of a body. It then drops
 * what still comes, for a while, since closing at once would reset the connection before the peer
 * has read the response. Close the connection after. */
void connection_send_last(struct MHD_Connection *connection, const struct buffer *response);
