/* The schemes of a plug-in. They look like any other, but their functions only start jobs: none of
 * the plug-in's code ever runs in this process. */
#pragma once

#include "common/instance/instance.h"
#include "common/plugin/policy.h"

#include <advicekp.h>

struct plugin;

/* The policy must outlive the plug-in, and the plug-in its schemes' algorithms. NULL on error. */
struct plugin *plugin_new(const char *path, const struct plugin_policy *policy,
                          struct error *error);
void plugin_free(struct plugin *plugin);

/* Between runs: lets it count as loaded just now. False if its files have changed. */
bool plugin_renew(const struct plugin *plugin, struct error *error);

const char *plugin_path(const struct plugin *plugin);
size_t plugin_count(const struct plugin *plugin);
/* As the plug-in describes it, unchecked. */
const akp_scheme *plugin_at(const struct plugin *plugin, size_t position);
/* Completes a scheme that names a decoder, with that scheme's decoder and parameters. */
void plugin_link(struct plugin *plugin, size_t position, const akp_scheme *decoder);

/* NULL for a built-in scheme. */
const char *scheme_build(const akp_scheme *scheme);
/* About the memory of the process that runs the scheme: the encoder with its copy of this
 * instance, or the decoder for NULL. It omits the scheme's own allocations. 0 if built in. */
size_t scheme_process_bytes(const akp_scheme *scheme, const struct instance *instance);
