/* Kinds of file that no format reads, known well enough to be named in a refusal. */
#pragma once

#include "common/base/slice.h"

/* If the text is of such a kind, sets the error to say so. */
bool unsupported_explain(struct slice text, struct error *error);

/* Whether a line near the top is a statement of AMPL's data. */
bool unsupported_is_ampl(struct slice text);
