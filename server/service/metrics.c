#include "server/service/metrics.h"

#include "common/base/lock.h"
#include "common/base/memory.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const double bucket_ends[] = {1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10, 100};

enum family_id {
    RUNS,
    TAPE_READ,
    ADVICE_BITS,
    SOLVE_SECONDS,
    REQUEST_SECONDS,
    FAMILY_COUNT,
};

static const struct family {
    const char *name, *help;
    bool histogram;
} families[FAMILY_COUNT] = {
    [RUNS] = {"advice_runs_total", "Runs that ended.", false},
    /* Prometheus's rules take "bits" in a name for a unit that should be bytes. */
    [TAPE_READ] = {"advice_tape_read_total", "Advice bits read in finished runs.", false},
    [ADVICE_BITS] = {"advice_bits_total", "The same as advice_tape_read_total.", false},
    [SOLVE_SECONDS] = {"advice_solve_seconds", "Time to solve an instance.", true},
    [REQUEST_SECONDS] = {"advice_request_seconds", "Time to prepare an answer.", true},
};

struct metric_series {
    enum family_id family;
    char *labels; /* as they stand between the braces */
    double sum;
    uint64_t count;
    uint64_t buckets[COUNT_OF(bucket_ends)];
};

static struct metric_series *series_for(struct metrics *metrics, enum family_id family,
                                        const char *labels)
{
    for (size_t i = 0; i < metrics->count; i++)
        if (metrics->series[i].family == family && strcmp(metrics->series[i].labels, labels) == 0)
            return &metrics->series[i];
    metrics->series = memory_grow(metrics->series, &metrics->allocated, metrics->count + 1,
                                  sizeof *metrics->series);
    metrics->series[metrics->count] =
        (struct metric_series){.family = family, .labels = memory_copy_string(labels)};
    return &metrics->series[metrics->count++];
}

void metrics_clear(struct metrics *metrics)
{
    for (size_t i = 0; i < metrics->count; i++)
        free(metrics->series[i].labels);
    free(metrics->series);
}

static void observe(struct metrics *metrics, enum family_id family, const char *labels,
                    double amount)
{
    LOCKED(&metrics->lock);
    struct metric_series *series = series_for(metrics, family, labels);
    series->sum += amount;
    series->count++;
    for (size_t i = 0; i < COUNT_OF(bucket_ends); i++)
        series->buckets[i] += amount <= bucket_ends[i];
}

void metrics_run(struct metrics *metrics, const char *scheme, const char *state,
                 uint64_t advice_bits)
{
    SCOPED(buffer_clear) struct buffer labels = {0};
    buffer_printf(&labels, "scheme=\"%s\"", scheme);
    observe(metrics, TAPE_READ, labels.data, (double)advice_bits);
    observe(metrics, ADVICE_BITS, labels.data, (double)advice_bits);
    buffer_printf(&labels, ",state=\"%s\"", state);
    observe(metrics, RUNS, labels.data, 1);
}

void metrics_solve(struct metrics *metrics, double seconds)
{
    observe(metrics, SOLVE_SECONDS, "", seconds);
}

void metrics_request(struct metrics *metrics, const char *route, unsigned status, double seconds)
{
    char labels[128];
    snprintf(labels, sizeof labels, "route=\"%s\",status=\"%u\"", route, status);
    observe(metrics, REQUEST_SECONDS, labels, seconds);
}

static void print_sample(struct buffer *text, const struct metric_series *series,
                         const char *suffix, double value)
{
    buffer_printf(text, "%s%s", families[series->family].name, suffix);
    if (*series->labels)
        buffer_printf(text, "{%s}", series->labels);
    buffer_printf(text, " %.15g\n", value);
}

static void print_series(struct buffer *text, const struct metric_series *series)
{
    const struct family *family = &families[series->family];
    if (!family->histogram) {
        print_sample(text, series, "", series->sum);
        return;
    }
    for (size_t i = 0; i <= COUNT_OF(bucket_ends); i++) {
        buffer_printf(text, "%s_bucket{%s%s", family->name, series->labels,
                      *series->labels ? "," : "");
        if (i < COUNT_OF(bucket_ends))
            buffer_printf(text, "le=\"%g\"} %" PRIu64 "\n", bucket_ends[i], series->buckets[i]);
        else
            buffer_printf(text, "le=\"+Inf\"} %" PRIu64 "\n", series->count);
    }
    print_sample(text, series, "_sum", series->sum);
    print_sample(text, series, "_count", (double)series->count);
}

static void print_heading(struct buffer *text, const char *name, const char *help, const char *type)
{
    buffer_printf(text, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

void metrics_print(struct metrics *metrics, struct buffer *text)
{
    LOCKED(&metrics->lock);
    series_for(metrics, SOLVE_SECONDS, ""); /* it is listed before the first solve too */
    for (size_t id = 0; id < FAMILY_COUNT; id++) {
        const struct family *family = &families[id];
        print_heading(text, family->name, family->help,
                      family->histogram ? "histogram" : "counter");
        for (size_t i = 0; i < metrics->count; i++)
            if (metrics->series[i].family == id)
                print_series(text, &metrics->series[i]);
    }
}

void metrics_print_gauge(struct buffer *text, const char *name, const char *help, uint64_t value)
{
    print_heading(text, name, help, "gauge");
    buffer_printf(text, "%s %" PRIu64 "\n", name, value);
}
