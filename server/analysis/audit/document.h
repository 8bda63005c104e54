/* The document of `audit --json`. */
#pragma once

#include "server/analysis/audit/audit.h"

json_t *audit_to_json(const struct audit *audit, const struct algorithm *algorithm,
                      const struct audit_options *options);
