/* What the solver found, and how far it is proven. */
#pragma once

#include "common/instance/instance.h"
#include "common/instance/packing.h"

#include <jansson.h>

enum solver_stop {
    STOP_PROVEN,
    STOP_GAP,
    STOP_TIME_LIMIT,
    STOP_INTERRUPTED,
    STOP_MEMORY,
};

struct solution {
    struct packing packing;
    mpq_t optimum;     /* the packing's gain: the best found, unless proven */
    mpq_t upper_bound; /* equal to the optimum just when that is proven */
    enum solver_stop stop;
    double seconds;
    uint64_t work; /* a unit takes a few nanoseconds */
};

/* The empty packing, proven. */
struct solution *solution_new(void);
void solution_free(struct solution *solution);

/* (upper_bound - gain) / upper_bound, which is 0 where both are 0. */
double relative_gap(mpq_srcptr gain, mpq_srcptr upper_bound);

json_t *solution_to_json(const struct solution *solution, const struct instance *instance);
/* Reads that back; NULL on error. */
struct solution *solution_from_json(const json_t *document, struct error *error);
