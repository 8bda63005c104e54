/* Checks on packings that share nothing with the solver or the referee. */
#pragma once

#include "common/instance/packing.h"
#include "tests/support/testing.h"

void brute_force(mpq_ptr optimum, const struct instance *instance);
void brute_force_single_copies(mpq_ptr optimum, const struct instance *instance);
/* Fails the test unless the packing is in order, fits, and has this gain. */
void check_packing(const struct instance *instance, const struct packing *packing,
                   mpq_srcptr expected_gain);
