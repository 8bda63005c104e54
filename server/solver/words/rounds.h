/* Solves an unbounded problem in machine words. This is the solver's main engine, which proves most
 * instances of many items. */
#pragma once

#include "server/solver/engines.h"
#include "server/solver/meter.h"
#include "server/solver/words/incumbent.h"

struct listener {
    /* Called at least once, and before each time that the meter looks at the gap if there is news.
     */
    void (*report)(void *context, const struct incumbent *incumbent, wide upper_bound);
    void *context;
};

void solve_in_rounds(const struct word_instance *instance, struct base base,
                     const struct engines *engines, struct meter *meter, struct listener listener);
