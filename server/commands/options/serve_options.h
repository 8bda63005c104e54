/* The options of `serve`, and the settings that they stand for. */
#pragma once

#include "common/base/budget.h"
#include "common/cli/arguments.h"
#include "server/http/server.h"

extern const struct option_spec serve_options[];
extern const struct option_spec serve_limit_options[];

struct limits limits_from_arguments(const struct arguments *arguments);
/* Sets the budget's bytes and what is set aside, and the server's limits, with as many connections
 * as fit into the budget. */
bool budget_from_arguments(struct budget_terms *terms, struct server_options *options,
                           const struct arguments *arguments, struct error *error);
