/* The parameters that a scheme declares. */
#pragma once

#include "common/base/error.h"

#include <advicekp.h>
#include <jansson.h>

size_t parameter_count(const akp_scheme *scheme);
/* NULL if the scheme has none of that name. */
const akp_parameter *parameter_find(const akp_scheme *scheme, const char *name);

/* Takes the value from the object `params`, or else the default, and checks its range. */
bool parameter_read(const akp_parameter *parameter, const json_t *params, mpq_ptr value,
                    struct error *error);
