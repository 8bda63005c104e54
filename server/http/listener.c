#include "server/http/listener.h"

#include "common/wire/host.h"

#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static struct addrinfo *resolve(const char *address, struct error *error)
{
    struct authority authority;
    if (!authority_parse(&authority, address) || !authority.port[0]) {
        error_format(error, ERROR_INPUT,
                     "it is not HOST:PORT, such as 127.0.0.1:8470 or [::1]:8470");
        return NULL;
    }
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *found = NULL;
    int status = getaddrinfo(authority.host, authority.port, &hints, &found);
    if (status != 0)
        error_format(error, ERROR_INPUT, "%s", gai_strerror(status));
    return found;
}

static bool bind_to(struct listener *listener, const struct addrinfo *place, bool has_token,
                    struct error *error)
{
    char host[64] = "", port[8] = "";
    getnameinfo(place->ai_addr, place->ai_addrlen, host, sizeof host, NULL, 0, NI_NUMERICHOST);
    if (!has_token && !host_is_loopback(host))
        return error_set(error, ERROR_INPUT,
                         "any address but loopback needs a token; give --token-file");

    const int on = 1;
    struct sockaddr_storage bound;
    socklen_t length = sizeof bound;
    listener->socket = socket(place->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (listener->socket < 0 ||
        setsockopt(listener->socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) != 0 ||
        bind(listener->socket, place->ai_addr, place->ai_addrlen) != 0 ||
        listen(listener->socket, SOMAXCONN) != 0 ||
        getsockname(listener->socket, (struct sockaddr *)&bound, &length) != 0) {
        error_format(error, ERROR_FAILED, "%s%s", strerror(errno),
                     errno == EADDRINUSE ? "; choose another port with --listen" : "");
        if (listener->socket >= 0)
            close(listener->socket);
        return false;
    }
    getnameinfo((struct sockaddr *)&bound, length, NULL, 0, port, sizeof port, NI_NUMERICSERV);
    snprintf(listener->address, sizeof listener->address, strchr(host, ':') ? "[%s]:%s" : "%s:%s",
             host, port);
    return true;
}

bool listener_open(struct listener *listener, const char *address, bool has_token,
                   struct error *error)
{
    struct addrinfo *places = resolve(address, error);
    bool ok = places && bind_to(listener, places, has_token, error);
    if (places)
        freeaddrinfo(places);
    return ok || error_at(error, "cannot listen on %s", address);
}
