/* The options of `sweep`, and the plan that they describe. */
#pragma once

#include "client/sweep/plan.h"
#include "common/cli/arguments.h"

extern const struct option_spec sweep_options[];

/* Sets all of the plan but its endpoint. Clear the plan whatever the result. */
bool plan_init(struct plan *plan, const struct arguments *arguments, struct error *error);
void plan_clear(struct plan *plan);

size_t jobs_from_arguments(const struct arguments *arguments, const struct plan *plan);
