#include "client/sweep/grid.h"

#include "client/report/rows.h"
#include "common/base/memory.h"
#include "common/game/algorithm_new.h"
#include "common/game/parameter.h"
#include "common/wire/wire.h"

#include <stdio.h>
#include <string.h>

enum {
    MOST_SETTINGS = 10000,
};

/* The choices made so far for one scheme. */
struct choice {
    struct grid *grid;
    const akp_scheme *scheme;
    const json_t *lists;
    const char *variant;
    bool has_fee;
    json_t *params;
};

static struct setting setting_of(struct algorithm *algorithm)
{
    json_auto_t *params = algorithm_params_to_json(algorithm);
    struct setting setting = {.algorithm = algorithm,
                              .epsilon = memory_copy_string(wire_text_at(params, "epsilon"))};
    snprintf(setting.version, sizeof setting.version, "%u", algorithm_scheme(algorithm)->version);
    json_object_del(params, "epsilon");
    struct buffer others = {0};
    const char *name;
    const json_t *value;
    json_object_foreach (params, name, value)
        buffer_printf(&others, "%s%s=%s", others.length ? " " : "", name, json_string_value(value));
    setting.params = buffer_release(&others);
    return setting;
}

static void setting_clear(struct setting *setting)
{
    algorithm_free(setting->algorithm);
    free(setting->epsilon);
    free(setting->params);
}

static bool has_setting(const struct grid *grid, const struct setting *setting)
{
    for (size_t i = 0; i < grid->count; i++) {
        const struct setting *known = &grid->settings[i];
        if (algorithm_scheme(known->algorithm) == algorithm_scheme(setting->algorithm) &&
            algorithm_variant(known->algorithm) == algorithm_variant(setting->algorithm) &&
            strcmp(known->epsilon, setting->epsilon) == 0 &&
            strcmp(known->params, setting->params) == 0)
            return true;
    }
    return false;
}

static bool add_setting(const struct choice *choice, struct error *error)
{
    struct grid *grid = choice->grid;
    if (grid->count == MOST_SETTINGS)
        return error_set(
            error, ERROR_TOO_LARGE,
            "schemes and parameters make more than %d combinations, which is the limit",
            MOST_SETTINGS);
    struct algorithm *algorithm =
        algorithm_new(choice->scheme, choice->variant, choice->params, error);
    if (!algorithm)
        return false;
    struct setting setting = setting_of(algorithm);
    if (has_setting(grid, &setting)) {
        setting_clear(&setting);
        return true;
    }
    grid->settings = memory_grow(grid->settings, &grid->allocated, grid->count + 1, sizeof setting);
    grid->settings[grid->count++] = setting;
    return true;
}

/* Takes the next entry off a list such as "a, b", which is NULL after its last. */
static char *take_entry(char **list)
{
    char *entry = strsep(list, ",");
    entry += strspn(entry, " ");
    for (size_t length = strlen(entry); length > 0 && entry[length - 1] == ' '; length--)
        entry[length - 1] = '\0';
    return entry;
}

/* Tries each value of the scheme's parameter at `position`, with all values of the later ones. The
 * game's fee comes last. */
static bool choose(struct choice *choice, size_t position, struct error *error)
{
    size_t own = parameter_count(choice->scheme);
    if (position == own + choice->has_fee)
        return add_setting(choice, error);
    const char *name = position < own ? choice->scheme->parameters[position].name : FEE;
    if (!wire_has(choice->lists, name))
        return choose(choice, position + 1, error);
    SCOPED_MEMORY char *list = memory_copy_string(wire_text_at(choice->lists, name));
    bool ok = true;
    for (char *rest = list; ok && rest;) {
        json_object_set_new(choice->params, name, wire_text(take_entry(&rest)));
        ok = choose(choice, position + 1, error);
    }
    return ok;
}

/* Sets `*plays` if the scheme plays the variant, and else leaves the reason in `error`. */
static bool choose_in_variant(struct choice *choice, bool *plays, struct error *error)
{
    enum variant variant;
    if (!variant_for_scheme(&variant, choice->scheme, choice->variant, error))
        return true;
    *plays = true;
    choice->has_fee = rules_allow(variant_rules(variant), ACTION_RESERVE);
    json_object_clear(choice->params);
    return choose(choice, 0, error);
}

/* A scheme plays those of the listed variants that it can, and there must be one. */
static bool choose_variants(struct choice *choice, const char *variants, struct error *error)
{
    bool ok = true, plays = false;
    if (!variants)
        return choose_in_variant(choice, &plays, error) && plays;
    SCOPED_MEMORY char *list = memory_copy_string(variants);
    for (char *rest = list; ok && rest;) {
        enum variant variant;
        choice->variant = take_entry(&rest);
        ok = variant_parse(&variant, choice->variant, error) &&
             choose_in_variant(choice, &plays, error);
    }
    return ok && plays;
}

bool grid_init(struct grid *grid, struct registry *registry, const char *schemes,
               const char *variants, const json_t *lists, struct error *error)
{
    *grid = (struct grid){0};
    SCOPED_MEMORY char *list = memory_copy_string(schemes);
    bool ok = true;
    for (char *rest = list; ok && rest;) {
        struct choice choice = {.grid = grid,
                                .scheme = registry_choose(registry, take_entry(&rest), error),
                                .lists = lists,
                                .params = json_object()};
        ok = choice.scheme && choose_variants(&choice, variants, error);
        json_decref(choice.params);
    }
    return ok;
}

void grid_clear(struct grid *grid)
{
    for (size_t i = 0; i < grid->count; i++)
        setting_clear(&grid->settings[i]);
    free(grid->settings);
    json_decref(grid->noises);
}

bool grid_set_noises(struct grid *grid, const char *list, struct error *error)
{
    SCOPED_MEMORY char *entries = memory_copy_string(list);
    json_auto_t *seen = json_object();
    RATIONALS(noise);
    grid->noises = json_array();
    bool ok = true;
    for (char *rest = entries; ok && rest;) {
        ok = number_parse(noise, take_entry(&rest), error) &&
             (mpq_cmp_ui(noise, 1, 1) <= 0 ||
              error_set(error, ERROR_INPUT, "%s is not a probability, as it is above 1",
                        number_excerpt(noise).text));
        json_t *text = wire_number(noise);
        if (!json_object_get(seen, json_string_value(text)))
            json_array_append(grid->noises, text);
        json_object_set_new(seen, json_string_value(text), text);
    }
    return ok;
}

bool grid_has_parameter(const struct grid *grid, const char *name)
{
    for (size_t i = 0; i < grid->count; i++)
        if (algorithm_param(grid->settings[i].algorithm, name))
            return true;
    return false;
}

struct build setting_build(const struct setting *setting, const char *oracles)
{
    const char *ours = scheme_build(algorithm_scheme(setting->algorithm));
    struct build build;
    snprintf(build.text, sizeof build.text, "%s", ours ? ours : BUILD_BUILT_IN);
    return *oracles && strcmp(oracles, build.text) != 0 ? build_of_both(build.text, oracles)
                                                        : build;
}
