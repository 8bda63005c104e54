/* The local search. Each of these goes on until the examiner's stage ends. */
#pragma once

#include "server/analysis/audit/examiner.h"

/* Many short climbs, from all over the archives. */
void climb_widely(struct examiner *examiner);
/* Long climbs, from the candidates that are nearest to breaking a claim. */
void climb_to_the_top(struct examiner *examiner);
