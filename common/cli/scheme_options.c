#include "common/cli/scheme_options.h"

#include "common/base/memory.h"
#include "common/base/slice.h"
#include "common/cli/output.h"
#include "common/cli/variant_option.h"
#include "common/game/algorithm_new.h"
#include "common/wire/wire.h"

#include <math.h>
#include <string.h>

enum {
    /* A short time-out is meant for steps, and Python takes a while to start on a busy machine. */
    LEAST_LOAD_SECONDS = 5,
};

const struct option_spec plugin_options[] = {
    {.name = "plugin",
     .type = OPTION_LIST,
     .placeholder = "FILE",
     .help = "load the schemes in this .py or .so file, or in all such files of a folder; may be "
             "repeated"},
    {.name = "plugin-timeout",
     .type = OPTION_REAL,
     .placeholder = "SECONDS",
     .help = "stop a plug-in that computes this long without asking for an item, a bit or a coin; "
             "0 for no limit",
     .fallback = "60"},
    {.name = "load-once",
     .type = OPTION_FLAG,
     .help = "skip the check that a plug-in comes out the same when it is loaded again"},
    {0},
};

const struct option_spec scheme_options[] = {
    {.name = "scheme",
     .type = OPTION_TEXT,
     .placeholder = "NAME|FILE",
     .help = "a name that 'advice-oracle schemes' lists, or your own .py or .so file",
     .fallback = "near-optimal"},
    {.name = "param",
     .type = OPTION_LIST,
     .placeholder = "NAME=VALUE",
     .help = "set a parameter of the scheme; may be repeated"},
    {.name = "epsilon",
     .type = OPTION_TEXT,
     .placeholder = "E",
     .help = "short for --param epsilon=E"},
    VARIANT_OPTION("the scheme's own"),
    FEE_OPTION,
    {0},
};

struct registry *registry_from_arguments(const struct arguments *arguments, struct error *error)
{
    struct registry *registry = registry_new();
    double seconds = option_real(arguments, "plugin-timeout");
    *registry_policy(registry) =
        (struct plugin_policy){.load_seconds = seconds > 0 ? fmax(seconds, LEAST_LOAD_SECONDS) : 0,
                               .step_seconds = seconds,
                               .step_option = "--plugin-timeout",
                               .load_once = option_given(arguments, "load-once")};
    if (registry_load(registry, option_list(arguments, "plugin"), error))
        return registry;
    registry_free(registry);
    return NULL;
}

static void note_unplayed_plugins(const struct registry *registry, const char *played)
{
    const struct plugin *plugin;
    for (size_t i = 0; (plugin = registry_plugin(registry, i)); i++)
        if (plugin_count(plugin) > 0)
            output_note("the plug-in %s is NOT played: without --scheme, the scheme is %s. Add "
                        "--scheme %s",
                        plugin_path(plugin), played, plugin_at(plugin, 0)->name);
}

char *schemes_from_arguments(const struct arguments *arguments, const struct registry *registry)
{
    if (option_given(arguments, "scheme"))
        return memory_copy_string(option_text(arguments, "scheme"));
    struct buffer names = {0};
    const char *variants = option_text(arguments, "variant");
    struct slice rest = slice_of(variants ? variants : "");
    do {
        enum variant variant = variant_named(SHOWN(slice_trim(slice_take_until(&rest, ','))));
        buffer_printf(&names, "%s%s", names.length ? "," : "",
                      variant_rules(variant)->default_scheme);
    } while (!slice_is_empty(rest));
    note_unplayed_plugins(registry, names.data);
    return buffer_release(&names);
}

static bool params_add_words(json_t *params, const char *const *words, struct error *error)
{
    for (; *words; words++) {
        const char *word = *words;
        size_t length = strcspn(word, "=");
        if (length == 0 || word[length] == '\0')
            return error_set(error, ERROR_INPUT, "--param takes NAME=VALUE, not '%s'", word);
        if (json_object_getn(params, word, length))
            return error_set(error, ERROR_INPUT, "the parameter %s is given twice",
                             excerpt(word, length).text);
        json_object_setn_new_nocheck(params, word, length, wire_text(word + length + 1));
    }
    return true;
}

json_t *params_from_arguments(const struct arguments *arguments, struct error *error)
{
    json_t *params = json_object();
    if (option_given(arguments, "epsilon"))
        json_object_set_new(params, "epsilon", wire_text(option_text(arguments, "epsilon")));
    if (option_given(arguments, FEE))
        json_object_set_new(params, FEE, wire_text(option_text(arguments, FEE)));
    if (params_add_words(params, option_list(arguments, "param"), error))
        return params;
    json_decref(params);
    return NULL;
}

bool scheme_choice_init(struct scheme_choice *choice, const struct arguments *arguments,
                        struct error *error)
{
    *choice = (struct scheme_choice){.registry = registry_from_arguments(arguments, error)};
    return choice->registry && scheme_choice_change(choice, arguments, error);
}

bool scheme_choice_change(struct scheme_choice *choice, const struct arguments *arguments,
                          struct error *error)
{
    enum variant variant;
    algorithm_free(choice->algorithm);
    choice->algorithm = NULL;
    if (!variant_parse(&variant, option_text(arguments, "variant"), error))
        return false;
    char *name = schemes_from_arguments(arguments, choice->registry);
    const akp_scheme *scheme = registry_choose(choice->registry, name, error);
    free(name);
    json_t *params = scheme ? params_from_arguments(arguments, error) : NULL;
    choice->algorithm =
        params ? algorithm_new(scheme, option_text(arguments, "variant"), params, error) : NULL;
    json_decref(params);
    return choice->algorithm != NULL;
}

void scheme_choice_clear(struct scheme_choice *choice)
{
    algorithm_free(choice->algorithm);
    registry_free(choice->registry);
}
