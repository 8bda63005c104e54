/* The dynamic program for the unbounded problem: Gilmore and Gomory's ordered step-off. It stores
 * only the partial packings that the bound cannot rule out, not one for each capacity. */
#pragma once

#include "server/solver/words/core.h"

/* Gives the incumbent the best packing below the core's limit, if there is one. False if it was
 * stopped first, or needed more states than it may have. */
bool step_off(const struct core *core, size_t most_states, struct meter *meter);
