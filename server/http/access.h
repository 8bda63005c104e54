/* Who may call a route. */
#pragma once

#include "common/base/error.h"

#include <microhttpd.h>

enum audience {
    FOR_ANYONE, /* a player's routes too: the ticket in the path is their key */
    FOR_OPERATOR,
    FOR_WORKER,
};

/* Either may be NULL. */
struct tokens {
    const char *operator_token, *worker_token;
};

bool access_check(const struct tokens *tokens, enum audience audience,
                  struct MHD_Connection *connection, struct error *error);
