/* The tape on which a decoder gains least in expectation, among those near a given one. The tape is
 * chosen before any coin falls. */
#pragma once

#include "server/analysis/expect/expect.h"

#define ERRORS_ANY UINT64_MAX

/* As `expect`, on the worst tape that differs from the setup's in at most `errors` of the bits
 * read. Of equally bad ones it takes one with the fewest wrong bits. The limit on work is for all
 * tapes together, and each costs `work_per_tape` more. Gives {errors, tape, flip, tapes}: the bits
 * read, the offsets of the wrong ones, and the number of tapes played. NULL on error. */
json_t *expect_worst_tape(const struct expect_setup *setup, uint64_t errors, uint64_t work_per_tape,
                          struct expectation *expectation, struct error *error);
