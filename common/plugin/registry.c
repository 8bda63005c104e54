#include "common/plugin/registry.h"

#include "common/base/buffer.h"
#include "common/base/memory.h"
#include "common/game/algorithm_new.h"
#include "common/game/parameter.h"
#include "common/plugin/description.h"
#include "common/plugin/file_kind.h"
#include "common/schemes/builtin.h"
#include "common/system/output_file.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

enum {
    LONGEST_NAME = 64,
};

struct registry {
    const akp_scheme **schemes;
    size_t count, allocated;
    struct plugin **plugins;
    size_t plugin_count, plugins_allocated;
    struct plugin_policy policy;
};

/* The count of schemes, where none has the name. */
static size_t position_of(const struct registry *registry, const char *name)
{
    size_t position = 0;
    while (position < registry->count && strcmp(registry->schemes[position]->name, name) != 0)
        position++;
    return position;
}

static void add(struct registry *registry, const akp_scheme *scheme)
{
    size_t position = position_of(registry, scheme->name);
    registry->count += position == registry->count;
    registry->schemes = memory_grow(registry->schemes, &registry->allocated, registry->count,
                                    sizeof(const akp_scheme *));
    registry->schemes[position] = scheme;
}

struct registry *registry_new(void)
{
    struct registry *registry = memory_new(1, sizeof *registry);
    for (const akp_scheme *const *scheme = builtin_schemes; *scheme; scheme++)
        add(registry, *scheme);
    return registry;
}

void registry_free(struct registry *registry)
{
    if (!registry)
        return;
    for (size_t i = 0; i < registry->plugin_count; i++)
        plugin_free(registry->plugins[i]);
    free(registry->plugins);
    free(registry->schemes);
    free(registry);
}

/* ---- Finding ---- */

size_t registry_count(const struct registry *registry)
{
    return registry->count;
}

const akp_scheme *registry_at(const struct registry *registry, size_t position)
{
    return registry->schemes[position];
}

static const akp_scheme *look_up(const struct registry *registry, const char *name)
{
    size_t position = position_of(registry, name);
    return position < registry->count ? registry->schemes[position] : NULL;
}

const akp_scheme *registry_find(const struct registry *registry, const char *name,
                                struct error *error)
{
    const akp_scheme *scheme = look_up(registry, name);
    if (scheme)
        return scheme;
    struct buffer known = {0};
    for (size_t i = 0; i < registry->count; i++)
        buffer_printf(&known, "%s%s", i ? ", " : "", registry->schemes[i]->name);
    error_format(
        error, ERROR_LACKS_SCHEME, "unknown scheme '%s': %s knows %s, and --plugin adds more",
        excerpt(name, strlen(name)).text, program_invocation_short_name, buffer_text(&known));
    buffer_clear(&known);
    return NULL;
}

struct algorithm *registry_algorithm_new(const struct registry *registry, const char *name,
                                         const char *variant, const json_t *params,
                                         struct error *error)
{
    const akp_scheme *scheme = registry_find(registry, name, error);
    return scheme ? algorithm_new(scheme, variant, params, error) : NULL;
}

static void add_variants(json_t *entry, const akp_scheme *scheme)
{
    struct variant_list played;
    variants_of_scheme(&played, scheme, &(struct error){0});
    json_t *names = json_array();
    for (size_t i = 0; i < played.count; i++)
        json_array_append_new(names, json_string(variant_name(played.variants[i])));
    json_object_set(entry, "variant", json_array_get(names, 0));
    json_object_set_new(entry, "variants", names);
}

json_t *registry_to_json(const struct registry *registry)
{
    json_t *list = json_array();
    for (size_t i = 0; i < registry->count; i++) {
        const akp_scheme *scheme = registry->schemes[i];
        json_t *entry = scheme_to_json(scheme);
        json_object_set_new(entry, "assumes", default_assumptions_to_json(scheme));
        add_variants(entry, scheme);
        if (scheme_build(scheme))
            json_object_set_new(entry, "build", json_string(scheme_build(scheme)));
        json_array_append_new(list, entry);
    }
    return list;
}

/* ---- Plug-ins ---- */

struct plugin_policy *registry_policy(struct registry *registry)
{
    return &registry->policy;
}

const struct plugin *registry_plugin(const struct registry *registry, size_t position)
{
    return position < registry->plugin_count ? registry->plugins[position] : NULL;
}

/* Names travel in lists, CSV cells and metric labels, and need no quoting in any. */
static bool check_name(const char *name, struct error *error)
{
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.";
    size_t length = strlen(name);
    if (length == 0 || length > LONGEST_NAME || strspn(name, allowed) != length)
        return error_set(error, ERROR_INPUT,
                         "the name '%s' must be 1 to %d letters, digits, '-', '_' or '.'", name,
                         LONGEST_NAME);
    return true;
}

static bool check_names(const struct registry *registry, const akp_scheme *scheme,
                        struct error *error)
{
    if (!check_name(scheme->name, error))
        return false;
    const akp_scheme *namesake = look_up(registry, scheme->name);
    if (namesake && (scheme_build(namesake) || builtin_name_is_reserved(scheme->name)))
        return error_set(error, ERROR_INPUT,
                         "duplicate name: there is already a scheme called '%s'", scheme->name);
    for (size_t i = 0; i < parameter_count(scheme); i++) {
        const akp_parameter *parameter = &scheme->parameters[i];
        if (!check_name(parameter->name, error))
            return false;
        if (parameter_find(scheme, parameter->name) != parameter)
            return error_set(error, ERROR_INPUT, "the scheme '%s' declares '%s' twice",
                             scheme->name, parameter->name);
    }
    return true;
}

static bool admit(struct registry *registry, struct plugin *plugin, size_t position,
                  struct error *error)
{
    const akp_scheme *scheme = plugin_at(plugin, position);
    if (!check_names(registry, scheme, error))
        return false;
    if (scheme->decoder) {
        const akp_scheme *decoder = registry_find(registry, scheme->decoder, error);
        if (!decoder)
            return error_at(error, "the decoder of '%s'", scheme->name);
        plugin_link(plugin, position, decoder);
    }
    struct algorithm *with_defaults = algorithm_new(scheme, NULL, NULL, error);
    if (!with_defaults)
        return false;
    algorithm_free(with_defaults);
    add(registry, scheme);
    return true;
}

static bool blame_file(const char *path, struct error *error)
{
    if (error->kind != ERROR_FAILED)
        error->kind = ERROR_INPUT;
    return error_at(error, "plug-in %s", path);
}

static bool open_file(struct registry *registry, const char *path, struct error *error)
{
    struct plugin *plugin = plugin_new(path, &registry->policy, error);
    if (!plugin)
        return blame_file(path, error);
    registry->plugins = memory_grow(registry->plugins, &registry->plugins_allocated,
                                    registry->plugin_count + 1, sizeof(struct plugin *));
    registry->plugins[registry->plugin_count++] = plugin;
    return true;
}

/* Of the plug-ins from `first` on: the schemes that are an encoder alone, or else the others. */
static bool admit_some(struct registry *registry, size_t first, bool encoders_alone,
                       struct error *error)
{
    for (size_t i = first; i < registry->plugin_count; i++) {
        struct plugin *plugin = registry->plugins[i];
        for (size_t j = 0; j < plugin_count(plugin); j++)
            if ((plugin_at(plugin, j)->decoder != NULL) == encoders_alone &&
                !admit(registry, plugin, j, error))
                return blame_file(plugin_path(plugin), error);
    }
    return true;
}

/* A Python module that is there to be imported has a name that starts with '_'. */
static int is_plugin(const struct dirent *entry)
{
    return has_plugin_suffix(entry->d_name) && !strchr("._", entry->d_name[0]);
}

static bool open_file_or_folder(struct registry *registry, const char *path, struct error *error)
{
    struct dirent **entries;
    int count = scandir(path, &entries, is_plugin, alphasort);
    if (count < 0)
        return open_file(registry, path, error);
    bool ok = true;
    for (int i = 0; i < count; i++) {
        struct buffer file = {0};
        buffer_printf(&file, "%s/%s", path, entries[i]->d_name);
        ok = ok && open_file(registry, file.data, error);
        buffer_clear(&file);
        free(entries[i]);
    }
    free(entries);
    return ok;
}

bool registry_load(struct registry *registry, const char *const *paths, struct error *error)
{
    size_t first = registry->plugin_count;
    for (; *paths; paths++)
        if (!open_file_or_folder(registry, *paths, error))
            return false;
    return admit_some(registry, first, false, error) && admit_some(registry, first, true, error);
}

static const akp_scheme *only_scheme(const struct plugin *plugin, struct error *error)
{
    if (plugin_count(plugin) == 1)
        return plugin_at(plugin, 0);
    struct buffer names = {0};
    for (size_t i = 0; i < plugin_count(plugin); i++)
        buffer_printf(&names, "%s%s", i ? ", " : "", plugin_at(plugin, i)->name);
    error_format(
        error, ERROR_INPUT, "%s has %zu schemes, so choose with --plugin %s --scheme NAME: %s",
        plugin_path(plugin), plugin_count(plugin), plugin_path(plugin), buffer_text(&names));
    buffer_clear(&names);
    return NULL;
}

const akp_scheme *registry_choose(struct registry *registry, const char *word, struct error *error)
{
    bool is_file = has_plugin_suffix(word) || strchr(word, '/') ||
                   (strchr(word, '.') && access(word, F_OK) == 0);
    if (!is_file || look_up(registry, word))
        return registry_find(registry, word, error);
    size_t position = 0;
    while (position < registry->plugin_count &&
           !file_is_same(plugin_path(registry->plugins[position]), word))
        position++;
    if (position == registry->plugin_count &&
        !registry_load(registry, (const char *[]){word, NULL}, error))
        return NULL;
    if (position < registry->plugin_count)
        return only_scheme(registry->plugins[position], error);
    error_format(error, ERROR_INPUT, "the folder %s holds no plug-in", word);
    return NULL;
}
