#include "server/analysis/bound/limits.h"

#include "common/base/clock.h"

static const char remedy[] = "use fewer or larger items, or raise --max-states";

bool limits_allow_states(const struct limits *limits, size_t states, struct error *error)
{
    return states <= limits->max_states ||
           error_set(error, ERROR_TOO_LARGE, "the search exceeds the limit of %zu states; %s",
                     limits->max_states, remedy);
}

bool limits_allow_bytes(const struct limits *limits, size_t bytes, struct error *error)
{
    return bytes / BOUND_BYTES_PER_STATE <= limits->max_states ||
           error_set(error, ERROR_TOO_LARGE,
                     "the search has more choices or longer numbers than the limit of %zu states "
                     "allows; %s",
                     limits->max_states, remedy);
}

bool limits_allow_time(const struct limits *limits, struct error *error)
{
    return clock_now() < limits->deadline ||
           error_set(error, ERROR_TOO_LARGE,
                     "the time limit was reached before the proof was complete; use a smaller "
                     "family, or raise --time-limit");
}
