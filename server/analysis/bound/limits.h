/* What a bound may cost. Reaching a limit is an error, and never gives an answer. */
#pragma once

#include "common/base/error.h"

enum {
    BOUND_MAX_MEMBERS = 20000,
    /* The most that max_states may be: GLPK counts in ints. */
    BOUND_MOST_STATES = 20000000,
    /* For the choices that leave a state and for their numbers, on average. */
    BOUND_BYTES_PER_STATE = 512,
};

struct limits {
    size_t max_states;
    double deadline; /* on clock_now's scale; HUGE_VAL for none */
};

bool limits_allow_states(const struct limits *limits, size_t states, struct error *error);
bool limits_allow_bytes(const struct limits *limits, size_t bytes, struct error *error);
bool limits_allow_time(const struct limits *limits, struct error *error);
