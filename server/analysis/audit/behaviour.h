/* What a scheme did on one instance, as seen from outside, and so coarsely that many instances
 * agree in it. */
#pragma once

#include "common/game/tape.h"
#include "server/analysis/audit/candidate.h"
#include "server/analysis/expect/expect.h"

/* Sets `optimal` and `packed` in the candidate's runs, and gives a hash of the behaviour: in which
 * order the items come that the scheme and the optimum hold, which fields the tape has, how many
 * ways the coins can fall, and about how long the instance is. */
uint64_t observe_behaviour(struct candidate *candidate, const struct packing *optimal,
                           const struct tape *tape, const struct expectation *expectation);
