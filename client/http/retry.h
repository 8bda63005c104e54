/* When to send a request again. Every request of ours is safe to repeat. */
#pragma once

#include "client/http/endpoint.h"

/* The history of one request. Set the first two members and zero the rest. */
struct retry {
    bool first_contact; /* an oracle that never answered gets less patience */
    bool slow;          /* more time-outs are allowed, as an old oracle cannot be asked */
    unsigned failures, timeouts;
    double deferred_since; /* when the first Retry-After came; 0 if none did */
};

/* Whether the last request is worth another try. If so, it returns after the pause that is due. */
bool retry_after(struct retry *retry, const struct connection *connection);
/* Sleeps for a span that doubles with each failure in a row, up to two seconds. */
void back_off(unsigned failures);
