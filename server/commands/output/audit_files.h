/* The instances that `audit` writes out. No file is overwritten. `out` is the value of --out, and
 * may be NULL. */
#pragma once

#include "server/analysis/audit/audit.h"

/* So that a name that will not do is told before the search, and not after it. */
bool audit_check_out(const char *out, struct error *error);
/* Also sets the document's `file` and `highest_file`, which are null for none. */
bool audit_save_files(json_t *document, const struct audit *audit, const char *out,
                      struct error *error);
