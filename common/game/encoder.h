/* Runs a scheme's encoder. */
#pragma once

#include "common/game/algorithm.h"
#include "common/game/tape.h"
#include "common/instance/instance.h"
#include "common/instance/packing.h"

/* All that the oracle knows. */
struct knowledge {
    const struct instance *instance;
    const struct packing *packing;
    mpq_srcptr optimum, upper_bound;
};

/* Writes the advice, and the claims for this instance, on a blank tape. */
bool encoder_run(const struct algorithm *algorithm, const struct knowledge *knowledge,
                 struct tape *tape, struct error *error);

/* For the codes, and for the calls of an encoder in another process. */
akp_context *oracle_context(akp_oracle *oracle);
const struct instance *oracle_instance(akp_oracle *oracle);
struct tape *oracle_tape(akp_oracle *oracle);
/* Writes bits given as text. With a value, they are a field. */
void oracle_write(akp_oracle *oracle, const char *name, mpq_srcptr value, const char *bits);
