#include "client/http/retry.h"

#include "common/base/clock.h"

#include <math.h>

enum {
    MOST_FAILURES = 14, /* some twelve seconds of pauses */
    MOST_REFUSALS_AT_FIRST = 5,
    MOST_TIMEOUTS = 3,
    MOST_TIMEOUTS_IF_SLOW = 10,
};

static const double first_pause_seconds = 0.02;
static const double longest_pause_seconds = 2;
/* An oracle that says when to come back is only busy, and is waited for longer. */
static const double most_seconds_deferred = 120;

static bool is_transient(const struct connection *connection)
{
    switch (connection->code) {
    case CURLE_OK:
        return connection->status == 429 ||
               (connection->status >= 502 && connection->status <= 504);
    case CURLE_COULDNT_RESOLVE_HOST:
    case CURLE_COULDNT_CONNECT:
    case CURLE_OPERATION_TIMEDOUT:
    case CURLE_SEND_ERROR:
    case CURLE_RECV_ERROR:
    case CURLE_GOT_NOTHING:
    case CURLE_PARTIAL_FILE:
    case CURLE_WEIRD_SERVER_REPLY:
    case CURLE_SSL_CONNECT_ERROR:
    case CURLE_HTTP2:
    case CURLE_HTTP2_STREAM:
        return true;
    default:
        return false;
    }
}

/* From 0 to 1, by the clock's nanoseconds, so that clients that failed together retry at different
 * times. */
static double jitter(void)
{
    return fmod(clock_now() * 1e6, 1);
}

void back_off(unsigned failures)
{
    double pause = fmin(first_pause_seconds * pow(2, failures - 1.0), longest_pause_seconds);
    clock_sleep(pause * (0.75 + 0.25 * jitter()));
}

static bool wait_as_asked(struct retry *retry, double seconds)
{
    if (retry->deferred_since == 0)
        retry->deferred_since = clock_now();
    if (clock_now() + seconds > retry->deferred_since + most_seconds_deferred)
        return false;
    clock_sleep(seconds * (1 + 0.25 * jitter()));
    return true;
}

bool retry_after(struct retry *retry, const struct connection *connection)
{
    if (is_transient(connection) && connection->code == CURLE_OK && connection->retry_after > 0)
        return wait_as_asked(retry, (double)connection->retry_after);
    bool unreached = connection->code == CURLE_COULDNT_CONNECT ||
                     connection->code == CURLE_COULDNT_RESOLVE_HOST ||
                     connection->code == CURLE_SSL_CONNECT_ERROR;
    retry->failures++;
    retry->timeouts += connection->code == CURLE_OPERATION_TIMEDOUT;
    if (!is_transient(connection) ||
        retry->failures >=
            (retry->first_contact && unreached ? MOST_REFUSALS_AT_FIRST : MOST_FAILURES) ||
        retry->timeouts >= (retry->slow ? MOST_TIMEOUTS_IF_SLOW : MOST_TIMEOUTS))
        return false;
    back_off(retry->failures);
    return true;
}
