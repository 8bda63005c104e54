/* Tries the packings of a core depth first, with no memory but a stack. It takes over from
 * step_off.h where that has too many states, and can also list all packings below a limit. */
#pragma once

#include "server/solver/words/core.h"

/* Gives the incumbent the best packing below the core's limit, if there is one. False if it was
 * stopped first. For an exhaustive incumbent, it calls go_on after each packing that it finds. */
bool depth_first(const struct core *core);
