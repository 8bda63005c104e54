/* Makes an instance as plain as it can be, while it still shows what it showed. */
#pragma once

#include "server/analysis/audit/candidate.h"

/* Whether the candidate still shows it. */
typedef bool shrink_test(void *context, const struct candidate *candidate);

/* Drops items, shortens runs, and looks for capacity 1, density 1 and small denominators. With
 * `simple`, equal densities stay equal. */
void shrink(struct candidate *candidate, bool simple, shrink_test *test, void *context);
