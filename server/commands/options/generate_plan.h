/* What one `generate` is asked for: families × sizes × seeds, all checked before any is written. */
#pragma once

#include "common/cli/arguments.h"
#include "server/analysis/generate/lower_bounds.h"
#include "server/analysis/generate/sample.h"

/* --sizes, --values, --capacity */
extern const struct option_spec grid_options[];

/* A lower-bound family or a grid, or else one random instance. */
struct batch {
    struct family *family;
    const struct distribution *distribution;
    size_t n;
    uint64_t seed;
    enum variant variant; /* as given, else the family's own */
};

const char *batch_name(const struct batch *batch);

/* A zeroed plan is empty. */
struct generate_plan {
    struct batch *batches;
    size_t count, allocated;
    bool is_suite; /* it has several batches, or a range that might have given several */
    enum order order;
    struct instance *alphabet; /* of the grids */
};

/* Prints notes on options that play no part. The plan must be cleared after an error too. */
bool generate_plan_read(struct generate_plan *plan, const struct arguments *arguments,
                        struct error *error);
void generate_plan_clear(struct generate_plan *plan);
