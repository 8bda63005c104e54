/* Solves a 0-1 problem in machine words, given its relaxation without a price for an item. */
#pragma once

#include "server/solver/engines.h"
#include "server/solver/zero_one/best.h"

void solve_in_passes(const struct relaxation *plain, const struct engines *engines,
                     struct meter *meter, struct best_listener listener);
