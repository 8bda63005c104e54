#include "server/http/connections.h"

#include "common/base/lock.h"
#include "common/base/memory.h"

#include <math.h>
#include <poll.h>
#include <string.h>

enum {
    /* After a last response: the longest silence, and the longest that the peer may go on. */
    LINGER_MILLISECONDS = 5000,
    LINGER_SECONDS_IN_ALL = 120,
    FEW_THREADS = 4,
};

static const double pause_seconds = 0.02;

struct connection_state {
    LIST_ENTRY(connection_state) link;
    struct connections *all;
    char *key; /* under the lock */
    json_t *lacking;
    double lacking_since;
    int socket;
    bool admitted;
    bool listed;                /* admitted, and not closed by us since */
    _Atomic double quiet_since; /* INFINITY while at work */
};

static void unlist(struct connections *connections, struct connection_state *state)
{
    LIST_REMOVE(state, link);
    state->listed = false;
    connections->count--;
}

/* A listed descriptor is valid, since libmicrohttpd tells us before it closes one. */
static bool close_quietest(struct connections *connections)
{
    struct connection_state *state, *quietest = NULL;
    double longest = INFINITY;
    LIST_FOREACH (state, &connections->states, link) {
        double since = state->quiet_since;
        if (since < longest) {
            longest = since;
            quietest = state;
        }
    }
    if (!quietest)
        return false;
    shutdown(quietest->socket, SHUT_RDWR);
    unlist(connections, quietest);
    return true;
}

static struct connection_state *state_new(struct connections *connections,
                                          struct MHD_Connection *connection)
{
    struct connection_state *state = memory_new(1, sizeof *state);
    state->all = connections;
    state->lacking = json_object();
    state->socket =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    state->quiet_since = clock_now();
    state->admitted = state->listed =
        connections->count < connections->limit || close_quietest(connections);
    if (state->listed) {
        LIST_INSERT_HEAD(&connections->states, state, link);
        connections->count++;
    }
    return state;
}

void connections_notice(void *connections, struct MHD_Connection *connection, void **context,
                        enum MHD_ConnectionNotificationCode code)
{
    struct connections *all = connections;
    struct connection_state *state = *context;
    pthread_mutex_lock(&all->lock);
    if (code == MHD_CONNECTION_NOTIFY_STARTED) {
        *context = state_new(all, connection);
        all->free_threads--;
    } else {
        all->free_threads++;
        if (state->listed)
            unlist(all, state);
        json_decref(state->lacking);
        free(state->key);
        free(state);
    }
    bool runs_short = code == MHD_CONNECTION_NOTIFY_STARTED && all->free_threads < FEW_THREADS;
    pthread_mutex_unlock(&all->lock);
    /* With no thread free, libmicrohttpd resets a newcomer. This is its accepting thread, so a
     * pause keeps newcomers in the kernel's queue while the connections that we closed come to an
     * end. */
    if (runs_short)
        clock_sleep(pause_seconds);
}

static struct connection_state *state_of(struct MHD_Connection *connection)
{
    return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}

bool connection_admitted(struct MHD_Connection *connection)
{
    return state_of(connection)->admitted;
}

void connection_at_work(struct MHD_Connection *connection)
{
    state_of(connection)->quiet_since = INFINITY;
}

void connection_alive(struct MHD_Connection *connection)
{
    state_of(connection)->quiet_since = clock_now();
}

bool connection_begin_long_poll(struct MHD_Connection *connection)
{
    struct connections *all = state_of(connection)->all;
    if (2 * all->long_polls++ < all->limit)
        return true;
    all->long_polls--;
    return false;
}

void connection_end_long_poll(struct MHD_Connection *connection)
{
    state_of(connection)->all->long_polls--;
}

enum peer connection_peer(struct MHD_Connection *connection)
{
    struct pollfd watch = {.fd = state_of(connection)->socket, .events = POLLRDHUP};
    if (poll(&watch, 1, 0) <= 0)
        return PEER_OPEN;
    return watch.revents & (POLLHUP | POLLERR) ? PEER_GONE : PEER_DONE_SENDING;
}

void connection_set_key(struct MHD_Connection *connection, const char *key)
{
    struct connection_state *state = state_of(connection);
    if (!key && !state->key)
        return;
    LOCKED(&state->all->lock);
    free(state->key);
    state->key = key ? memory_copy_string(key) : NULL;
}

bool connections_have_key(struct MHD_Connection *connection, const char *key)
{
    struct connections *all = state_of(connection)->all;
    const struct connection_state *state;
    LOCKED(&all->lock);
    LIST_FOREACH (state, &all->states, link)
        if (state->key && strcmp(state->key, key) == 0)
            return true;
    return false;
}

json_t *connection_lacking(struct MHD_Connection *connection, double seconds)
{
    struct connection_state *state = state_of(connection);
    if (json_object_size(state->lacking) == 0 || clock_now() > state->lacking_since + seconds) {
        json_object_clear(state->lacking);
        state->lacking_since = clock_now();
    }
    return state->lacking;
}

/* The response is short, and so fits into the socket's buffer. */
void connection_send_last(struct MHD_Connection *connection, const struct buffer *response)
{
    struct pollfd watch = {.fd = state_of(connection)->socket, .events = POLLIN};
    if (send(watch.fd, response->data, response->length, MSG_NOSIGNAL) < 0)
        return;
    double deadline = clock_now() + LINGER_SECONDS_IN_ALL;
    char dropped[1 << 14];
    while (clock_now() < deadline && poll(&watch, 1, LINGER_MILLISECONDS) > 0 &&
           recv(watch.fd, dropped, sizeof dropped, 0) > 0)
        continue;
}
