/* What a sweep is to do, and how it uploads one file and plays one run. A plan does not change
 * during the sweep. */
#pragma once

#include "client/http/http.h"
#include "client/report/charts.h"
#include "client/sweep/grid.h"
#include "client/sweep/inputs.h"

/* An instance's runs count from 0: seeds change fastest, then noises, then settings. */
struct plan {
    const struct endpoint *endpoint;
    bool discards; /* deletes each instance after its last run; for a private oracle */
    struct registry *registry;
    struct inputs inputs;
    struct grid grid;
    uint64_t seeds;
    const char *mode;
    const char *format, *capacity; /* may be NULL */
};

struct uploaded_instance {
    char *name; /* its file's, with #K where that holds several */
    json_t *description;
};

uint64_t plan_runs_per_instance(const struct plan *plan);

/* Gives {instances, notes}, with the oracle's description of each instance, or NULL on error. */
json_t *plan_upload(const struct plan *plan, struct http *http, const struct input *input,
                    struct error *error);
/* Gives the run's row, or NULL on error. */
struct row *plan_play(const struct plan *plan, struct http *http,
                      const struct uploaded_instance *instance, uint64_t run, struct error *error);

/* Whether the run is among the sorted rows. */
bool plan_is_played(const struct plan *plan, const struct rows *rows,
                    const struct uploaded_instance *instance, uint64_t run);
/* Marks and counts the instance's rows that came from other contents of its file, or from another
 * version or build of one of the plan's schemes. */
size_t plan_mark_outdated(const struct plan *plan, struct rows *rows,
                          const struct uploaded_instance *instance);
/* The same for the rows of instances that a file no longer has, as it now holds `count`. */
size_t plan_mark_vanished(struct rows *rows, const struct input *input, size_t count);

/* What the CSV will hold once the plan's rows have joined `rows`. With it, a figure that cannot be
 * drawn is refused before any run. */
struct planned_rows planned_rows_of(const struct plan *plan, const struct rows *rows,
                                    enum grouping grouping);
