/* Lockstep mode: one request for each item looked at, carrying the decision on the one before. */
#pragma once

#include "client/play/remote_run.h"

struct lockstep {
    struct transport transport;
    struct remote_run *run;
    struct remote_run_path next_path;
    uint64_t steps;
    struct buffer body;
};

void lockstep_init(struct lockstep *lockstep, struct remote_run *run);
void lockstep_clear(struct lockstep *lockstep);
