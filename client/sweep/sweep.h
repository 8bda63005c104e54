/* Threads that work through a plan, and add a row to the results for each run that they lack. */
#pragma once

#include "client/report/results.h"
#include "client/sweep/plan.h"

/* Counts of runs. The sweep is over when the other four add up to `planned`. */
struct progress {
    uint64_t planned; /* it grows with each file that turns out to hold several instances */
    uint64_t played;
    uint64_t resumed; /* the results had them */
    uint64_t failed;
    uint64_t unreadable;       /* their file could not be read */
    struct wait_notice notice; /* the latest of any thread */
};

/* Called from any thread, but one at a time. */
struct observer {
    /* `upload` is as plan_upload gives it. */
    void (*uploaded)(void *context, const struct input *input, const json_t *upload,
                     size_t outdated_rows);
    void (*bad_file)(void *context, const struct error *error);
    void (*failed_run)(void *context, const struct error *error);
    /* A few times a second. False stops the sweep. */
    bool (*tick)(void *context, const struct progress *progress);
    /* Called once `tick` has stopped the sweep and no row is half written. It must end the process,
     * since threads may still be waiting for the oracle. */
    void (*stopped)(void *context);
    void *context;
};

/* False after a fault that would fail every further run, such as a lost oracle or a full disk. */
bool sweep_run(const struct plan *plan, struct results *results, size_t threads,
               const struct observer *observer, struct progress *progress, struct error *error);
