/* Counters since the oracle started, in Prometheus's text format. Safe from any thread. */
#pragma once

#include "common/base/buffer.h"

#include <pthread.h>

struct metrics {
    pthread_mutex_t lock;
    struct metric_series *series;
    size_t count, allocated;
};

void metrics_clear(struct metrics *metrics);

/* Labels must come from a small set, and need no quoting. */
void metrics_run(struct metrics *metrics, const char *scheme, const char *state,
                 uint64_t advice_bits);
void metrics_solve(struct metrics *metrics, double seconds);
void metrics_request(struct metrics *metrics, const char *route, unsigned status, double seconds);

void metrics_print(struct metrics *metrics, struct buffer *text);
void metrics_print_gauge(struct buffer *text, const char *name, const char *help, uint64_t value);
