#include "client/sweep/plan.h"

#include "client/oracle/operator.h"
#include "client/play/play.h"
#include "common/wire/wire.h"

#include <inttypes.h>
#include <string.h>

struct seed_text {
    char text[sizeof "18446744073709551615"];
};

uint64_t plan_runs_per_instance(const struct plan *plan)
{
    return plan->grid.count * json_array_size(plan->grid.noises) * plan->seeds;
}

static const struct setting *setting_of(const struct plan *plan, uint64_t run)
{
    return &plan->grid.settings[run / plan->seeds / json_array_size(plan->grid.noises)];
}

static json_t *noise_of(const struct plan *plan, uint64_t run)
{
    const json_t *noises = plan->grid.noises;
    return json_array_get(noises, run / plan->seeds % json_array_size(noises));
}

/* Fills in the run's key, which points into `seed`. */
static void name_run(const char *cells[FIELDS], struct seed_text *seed, const struct plan *plan,
                     const struct uploaded_instance *instance, uint64_t run)
{
    const struct setting *setting = setting_of(plan, run);
    snprintf(seed->text, sizeof seed->text, "%" PRIu64, run % plan->seeds);
    cells[FIELD_INSTANCE] = instance->name;
    cells[FIELD_INSTANCE_ID] = wire_text_at(instance->description, "id");
    cells[FIELD_SCHEME] = algorithm_scheme(setting->algorithm)->name;
    cells[FIELD_SCHEME_VERSION] = setting->version;
    cells[FIELD_SCHEME_BUILD] = setting->build.text;
    cells[FIELD_VARIANT] = variant_name(algorithm_variant(setting->algorithm));
    cells[FIELD_PARAMS] = setting->params;
    cells[FIELD_NOISE] = json_string_value(noise_of(plan, run));
    cells[FIELD_EPSILON] = setting->epsilon;
    cells[FIELD_SEED] = seed->text;
}

/* The oracle's message starts with the file's bare name, which this replaces by its path. */
static void name_the_file(struct error *error, const struct input *input)
{
    const char *own = basename(input->path), *rest = error->message;
    if (strncmp(rest, own, strlen(own)) == 0 && strncmp(rest + strlen(own), ": ", 2) == 0)
        rest += strlen(own) + 2;
    error_format(error, error->kind, "%s: %s", input->name, rest);
}

json_t *plan_upload(const struct plan *plan, struct http *http, const struct input *input,
                    struct error *error)
{
    FILE *file = upload_open(input->path, error);
    if (!file)
        return NULL;
    struct upload_options options = {
        .name = input->path, .format = plan->format, .capacity = plan->capacity, .pick = "all"};
    json_t *answer = operator_upload(http, file, &options, error);
    fclose(file);
    if (!answer)
        name_the_file(error, input);
    /* An oracle of the first release answers with the one instance that a file could hold. */
    return wire_has(answer, "id") ? json_pack("{s:[o]}", "instances", answer) : answer;
}

/* The fields after the key have the names that the oracle's report gives them. */
static struct row *row_of_report(const char *cells[FIELDS], const json_t *report,
                                 struct error *error)
{
    struct buffer texts[FIELDS] = {0};
    for (enum field_id field = FIELD_SEED + 1; field < FIELDS; field++) {
        const json_t *value = json_object_get(report, field_name(field));
        if (report_fields[field].sweep_column && value && !json_is_null(value) &&
            !json_is_string(value))
            wire_append(&texts[field], value);
        cells[field] =
            json_is_string(value) ? json_string_value(value) : buffer_text(&texts[field]);
    }
    struct row *row = row_new(cells, error);
    if (!row)
        error_format(error, ERROR_FAILED, "the oracle's report is malformed: %s", error->message);
    for (enum field_id field = 0; field < FIELDS; field++)
        buffer_clear(&texts[field]);
    return row;
}

struct row *plan_play(const struct plan *plan, struct http *http,
                      const struct uploaded_instance *instance, uint64_t run, struct error *error)
{
    const char *cells[FIELDS] = {0};
    struct seed_text seed;
    name_run(cells, &seed, plan, instance, run);
    const struct setting *setting = setting_of(plan, run);
    bool noisy = strcmp(cells[FIELD_NOISE], "0") != 0;
    json_t *order = operator_order_new(setting->algorithm, run % plan->seeds, plan->mode);
    if (noisy)
        json_object_set_new(order, "noise", json_string(cells[FIELD_NOISE]));
    json_t *opened = operator_open_run(http, cells[FIELD_INSTANCE_ID], order, error);
    json_t *report =
        opened ? play_ticket(http, wire_text_at(opened, "ticket"), plan->registry, NULL, error)
               : NULL;
    struct build build = setting_build(setting, wire_text_at(report, "scheme_build"));
    cells[FIELD_SCHEME_BUILD] = build.text;
    struct row *row = report ? row_of_report(cells, report, error) : NULL;
    json_decref(report);
    json_decref(opened);
    if (!row)
        error_prepend(error, "%s, %s%s%s%s%s%s%s, seed %s", cells[FIELD_INSTANCE],
                      cells[FIELD_SCHEME], *setting->params ? " " : "", setting->params,
                      *setting->epsilon ? " epsilon=" : "", setting->epsilon,
                      noisy ? " noise=" : "", noisy ? cells[FIELD_NOISE] : "", seed.text);
    return row;
}

bool plan_is_played(const struct plan *plan, const struct rows *rows,
                    const struct uploaded_instance *instance, uint64_t run)
{
    struct row like = {0};
    struct seed_text seed;
    name_run(like.cells, &seed, plan, instance, run);
    struct row_range found = rows_like(rows, &like, FIELD_SEED);
    return found.first != found.end;
}

static bool is_of_other_build(const struct grid *grid, const struct row *row)
{
    for (size_t i = 0; i < grid->count; i++) {
        const struct setting *setting = &grid->settings[i];
        if (strcmp(algorithm_scheme(setting->algorithm)->name, row->cells[FIELD_SCHEME]) == 0)
            return strcmp(setting->version, row->cells[FIELD_SCHEME_VERSION]) != 0 ||
                   strcmp(setting->build.text, row->cells[FIELD_SCHEME_BUILD]) != 0;
    }
    return false;
}

size_t plan_mark_outdated(const struct plan *plan, struct rows *rows,
                          const struct uploaded_instance *instance)
{
    const char *id = wire_text_at(instance->description, "id");
    struct row like = {.cells[FIELD_INSTANCE] = instance->name};
    struct row_range found = rows_like(rows, &like, FIELD_INSTANCE);
    size_t count = 0;
    for (struct row **row = found.first; row != found.end; row++) {
        (*row)->outdated = strcmp((*row)->cells[FIELD_INSTANCE_ID], id) != 0 ||
                           is_of_other_build(&plan->grid, *row);
        count += (*row)->outdated;
    }
    return count;
}

static size_t mark_all(struct rows *rows, const char *name)
{
    struct row_range found =
        rows_like(rows, &(struct row){.cells[FIELD_INSTANCE] = name}, FIELD_INSTANCE);
    for (struct row **row = found.first; row != found.end; row++)
        (*row)->outdated = true;
    return (size_t)(found.end - found.first);
}

size_t plan_mark_vanished(struct rows *rows, const struct input *input, size_t count)
{
    size_t marked = count > 1 ? mark_all(rows, input->name) : 0;
    for (size_t place = count > 1 ? count : 0, more = 1; more > 0; place++) {
        SCOPED_MEMORY char *name = input_name_new(input, place, true);
        marked += more = mark_all(rows, name);
    }
    return marked;
}

/* ---- The rows to come ---- */

static void add_algorithm(struct planned_rows *planned, enum variant variant, const char *noise,
                          const char *epsilon)
{
    planned->variants[variant] = true;
    if (strcmp(noise, "0") != 0)
        planned->contents |= ROWS_WITH_NOISE;
    else
        planned->contents |= ROWS_WITHOUT_NOISE | (*epsilon ? ROWS_WITH_EPSILON : 0);
}

static void add_group(json_t *groups, const char *instance, enum grouping grouping)
{
    struct slice group = group_of(instance, grouping);
    json_object_setn_new_nocheck(groups, group.at, slice_length(group), json_null());
}

struct planned_rows planned_rows_of(const struct plan *plan, const struct rows *rows,
                                    enum grouping grouping)
{
    struct planned_rows planned = {0};
    json_auto_t *groups = json_object();
    const struct grid *grid = &plan->grid;
    for (size_t i = 0; i < grid->count; i++)
        for (size_t k = 0; k < json_array_size(grid->noises); k++)
            add_algorithm(&planned, algorithm_variant(grid->settings[i].algorithm),
                          json_string_value(json_array_get(grid->noises, k)),
                          grid->settings[i].epsilon);
    for (size_t i = 0; i < plan->inputs.count; i++)
        add_group(groups, plan->inputs.at[i].name, grouping);
    for (size_t i = 0; i < rows->count; i++) {
        const char *const *cells = rows->at[i]->cells;
        add_algorithm(&planned, variant_named(cells[FIELD_VARIANT]), cells[FIELD_NOISE],
                      cells[FIELD_EPSILON]);
        add_group(groups, cells[FIELD_INSTANCE], grouping);
    }
    planned.contents |= groups_fit(json_object_size(groups)) ? ROWS_IN_GROUPS : 0;
    return planned;
}
