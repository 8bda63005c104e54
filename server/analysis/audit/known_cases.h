/* The instances that are known to be hard, and the smallest ones. Each function
 * goes on until it has no more, or the examiner's stage ends. */
#pragma once

#include "server/analysis/audit/examiner.h"

/* The lower-bound families at n = 2. */
void try_smallest_families(struct examiner *examiner);
void try_longer_families(struct examiner *examiner);
/* The worst cases of a scheme that packs one kind of item. */
void try_sylvester(struct examiner *examiner);
/* A few pairs of landmarks, no item, and one item at and near each landmark. */
void try_landmarks(struct examiner *examiner);
/* Single items, evenly spread between each 1/k and the next. */
void try_intervals(struct examiner *examiner);
