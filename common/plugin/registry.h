/* The schemes that a process knows: the built-in ones, then those of its plug-ins. */
#pragma once

#include "common/game/algorithm.h"
#include "common/plugin/plugin.h"

struct registry;

struct registry *registry_new(void);
/* It ends its plug-ins' processes, so their algorithms must not be used after. */
void registry_free(struct registry *registry);

/* How its plug-ins are run. It starts with no limits, and may be changed between jobs. */
struct plugin_policy *registry_policy(struct registry *registry);
/* Each path is a file, or a folder of .so and .py files. The list ends with NULL. */
bool registry_load(struct registry *registry, const char *const *paths, struct error *error);
/* NULL past the last. */
const struct plugin *registry_plugin(const struct registry *registry, size_t position);

size_t registry_count(const struct registry *registry);
const akp_scheme *registry_at(const struct registry *registry, size_t position);
/* NULL, and an error that lists the known names, for one that is not among them. */
const akp_scheme *registry_find(const struct registry *registry, const char *name,
                                struct error *error);
/* The same for a word of the command line, which may also be the file of a single scheme. */
const akp_scheme *registry_choose(struct registry *registry, const char *word, struct error *error);
/* registry_find and algorithm_new in one. */
struct algorithm *registry_algorithm_new(const struct registry *registry, const char *name,
                                         const char *variant, const json_t *params,
                                         struct error *error);

/* A list of what scheme_to_json gives, with the `build` of each scheme that has one, and in
 * `assumes` the ranges at its defaults. */
json_t *registry_to_json(const struct registry *registry);
