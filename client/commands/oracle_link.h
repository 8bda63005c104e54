/* The oracle that a command line names, or else a private one. */
#pragma once

#include "client/http/endpoint.h"
#include "client/oracle/private_oracle.h"
#include "common/cli/arguments.h"
#include "common/plugin/registry.h"

/* --oracle, --token-file, --ca-file, --timeout */
extern const struct option_spec oracle_options[];

/* A zeroed link may be cleared. */
struct oracle_link {
    struct endpoint endpoint;
    char *token;
    struct private_oracle private_oracle;
};

/* Starts a private oracle unless --oracle names one. For that the command must also have
 * plugin_options and solver_options, whose values the private oracle gets. Clear the link whatever
 * the result. */
bool oracle_link_init(struct oracle_link *oracle, const struct arguments *arguments,
                      const struct registry *registry, struct error *error);
/* The same for a command that needs --oracle, and never starts a private one. */
bool oracle_link_init_named(struct oracle_link *oracle, const struct arguments *arguments,
                            struct error *error);
void oracle_link_clear(struct oracle_link *oracle);

/* Warns if the oracle has another build of a plug-in's scheme. `theirs` is empty for none. */
void note_other_build(const akp_scheme *scheme, const char *theirs);
