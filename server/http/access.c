#include "server/http/access.h"

#include "common/base/digest.h"
#include "common/wire/host.h"
#include "server/http/connections.h"

#include <nettle/memops.h>
#include <string.h>

/* Without a token, a web page could reach a local oracle: across origins, which shows in Origin, or
 * under a name of its own that it points at loopback, which shows in Host. */
static bool check_local(struct MHD_Connection *connection, struct error *error)
{
    static const char scheme[] = "http://";
    const char *host = connection_header(connection, "Host"),
               *origin = connection_header(connection, "Origin");
    struct authority authority;
    if (host && !(authority_parse(&authority, host) && host_is_loopback(authority.host)))
        return error_set(error, ERROR_FORBIDDEN,
                         "an oracle without a token answers only to a loopback Host, not '%s'",
                         excerpt(host, strlen(host)).text);
    if (origin && !(host && strncmp(origin, scheme, strlen(scheme)) == 0 &&
                    strcasecmp(origin + strlen(scheme), host) == 0))
        return error_set(error, ERROR_FORBIDDEN,
                         "an oracle without a token answers only its own page, not the Origin '%s'",
                         excerpt(origin, strlen(origin)).text);
    return true;
}

/* It compares digests, so that not even the token's length shows in the time taken. */
static bool matches(const char *offered, const char *token)
{
    return offered && token &&
           memeql_sec(digest_of(offered).text, digest_of(token).text, sizeof(struct digest));
}

static const char *bearer(struct MHD_Connection *connection)
{
    static const char scheme[] = "Bearer ";
    const char *value = connection_header(connection, "Authorization");
    if (!value || strncasecmp(value, scheme, strlen(scheme)) != 0)
        return NULL;
    value += strlen(scheme);
    return value + strspn(value, " ");
}

bool access_check(const struct tokens *tokens, enum audience audience,
                  struct MHD_Connection *connection, struct error *error)
{
    if (!tokens->operator_token && !check_local(connection, error))
        return false;
    if (audience == FOR_ANYONE)
        return true;

    bool for_worker = audience == FOR_WORKER;
    const char *role = for_worker ? "worker" : "operator";
    const char *own = for_worker ? tokens->worker_token : tokens->operator_token;
    const char *other = for_worker ? tokens->operator_token : tokens->worker_token;
    const char *offered = bearer(connection);
    if (matches(offered, own))
        return true;
    if (matches(offered, other))
        return error_set(error, ERROR_FORBIDDEN,
                         "this route takes the %s token, not the other one%s", role,
                         own ? "" : ", and the oracle was started without it");
    if (!own && !tokens->operator_token)
        return true;
    if (!own)
        return error_set(error, ERROR_UNAUTHORIZED,
                         "this oracle takes no workers; start it with --worker-token-file");
    return error_set(error, ERROR_UNAUTHORIZED, "the %s token is %s", role,
                     offered ? "wrong" : "missing");
}
