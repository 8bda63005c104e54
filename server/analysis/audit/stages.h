/* The order in which an audit looks for a counterexample. It knows no scheme. */
#pragma once

#include "server/analysis/audit/examiner.h"

/* A fault ends it at once, and a counterexample soon. */
void run_stages(struct examiner *examiner, uint64_t trials);
