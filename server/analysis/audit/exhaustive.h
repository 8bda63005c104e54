/* Tries every simple instance of a grid: all sequences, up to some length, of the multiples of one
 * fraction that the domain allows. It stops at the first instance that breaks a claim, faults or is
 * skipped, and adds the lengths that it had finished to the audit's `covered`. */
#pragma once

#include "server/analysis/audit/examiner.h"

/* Those that every audit covers, as far as the scheme is quick enough. */
void cover_small_grids(struct examiner *examiner);
/* The grid of the options, on all cores. The result is the same for any number of them. */
bool cover_chosen_grid(struct examiner *examiner, struct registry *registry,
                       const struct audit_options *options, struct error *error);
