/* Makes an algorithm of what a user chose: checks the variant and the parameters, and asks the
 * scheme for its guarantee and its assumptions. */
#pragma once

#include "common/game/algorithm.h"

/* `variant` is a name, or NULL for the scheme's own. `params` is an object from names to exact
 * quantities, or NULL. Gives NULL on error. */
struct algorithm *algorithm_new(const akp_scheme *scheme, const char *variant, const json_t *params,
                                struct error *error);
void algorithm_free(struct algorithm *algorithm);

/* For a list of schemes: what this one assumes at its defaults, as assumptions_to_json gives it.
 * That is null if it assumes nothing, or cannot run with its defaults. */
json_t *default_assumptions_to_json(const akp_scheme *scheme);
