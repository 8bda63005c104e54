/* The chart of the page's Compare view. */
#include "common/base/budget.h"
#include "common/base/memory.h"
#include "common/charts/chart_json.h"
#include "common/wire/wire.h"
#include "server/http/routes.h"
#include "server/store/records.h"

#include <math.h>
#include <string.h>

enum {
    MOST_RUNS = 1000,
    /* For a series, and for a mark in it, as a document and as text. */
    BYTES_FOR_A_RUN = 8 << 10,
};

static const char *shortened(struct chart *chart, const json_t *report, const char *key)
{
    const char *text = wire_text_at(report, key);
    return chart_keep(chart, "%s", excerpt(text, strlen(text)).text);
}

/* All that is kept of the runs. A report can be large, so only one is held at a time. */
struct comparison {
    struct chart chart;
    const char **schemes; /* of each series */
    json_t *epsilons;
    const char *instance, *variant; /* NULL before the first run */
    const char *fee;                /* empty without reservation */
    bool unproven;
};

static struct series *series_for(struct comparison *comparison, const json_t *report)
{
    struct chart *chart = &comparison->chart;
    const char *scheme = wire_has(report, "scheme") ? shortened(chart, report, "scheme") : "a tape";
    bool hollow = !wire_has(report, "guarantee");
    for (size_t i = 0; i < chart->count; i++)
        if (strcmp(comparison->schemes[i], scheme) == 0 && chart->series[i]->look.hollow == hollow)
            return chart->series[i];
    comparison->schemes[chart->count] = scheme;
    return chart_add(chart, (struct look){.hollow = hollow}, "%s%s", scheme,
                     hollow ? ", not covered" : "");
}

static void add_run(struct comparison *comparison, const json_t *report)
{
    struct chart *chart = &comparison->chart;
    const json_t *params = json_object_get(report, "params");
    struct mark mark = {.x = (double)wire_count_at(report, "advice_bits"), .y = INFINITY};
    if (wire_has(report, "ratio_decimal"))
        mark.y = json_number_value(json_object_get(report, "ratio_decimal"));
    if (wire_has(params, "epsilon")) {
        const char *epsilon = shortened(chart, params, "epsilon");
        mark.note = chart_keep(chart, "ε = %s", epsilon);
        epsilons_add(comparison->epsilons, wire_text_at(params, "epsilon"));
    }
    comparison->unproven |= json_is_false(json_object_get(report, "optimal"));
    series_add(series_for(comparison, report), mark);
}

static void start_with(struct comparison *comparison, const json_t *report)
{
    struct chart *chart = &comparison->chart;
    comparison->instance = chart_keep(chart, "%s", wire_text_at(report, "instance"));
    comparison->variant = chart_keep(chart, "%s", wire_text_at(report, "variant"));
    comparison->fee = chart_keep(chart, "%s", wire_text_at(report, "fee"));
    chart_add_to_title(chart, "%s knapsack", comparison->variant);
    if (*comparison->fee)
        chart_add_to_title(chart, "fee %s", shortened(chart, report, "fee"));
    chart_add_to_title(
        chart, "%s",
        shortened(chart, report, wire_has(report, "instance_name") ? "instance_name" : "instance"));
}

static bool check_comparable(const struct comparison *comparison, const json_t *report,
                             struct error *error)
{
    const char *id = wire_text_at(report, "id");
    if (strcmp(wire_text_at(report, "state"), "finished") != 0)
        return error_set(error, ERROR_CONFLICT, "the run %s is not finished", id);
    if (strcmp(wire_text_at(report, "instance"), comparison->instance) != 0 ||
        strcmp(wire_text_at(report, "variant"), comparison->variant) != 0)
        return error_set(error, ERROR_INPUT,
                         "the run %s has another instance or variant than the first", id);
    return strcmp(wire_text_at(report, "fee"), comparison->fee) == 0 ||
           error_set(error, ERROR_INPUT, "the run %s has another fee than the first", id);
}

static bool check_ids(const json_t *ids, struct error *error)
{
    bool ok = json_array_size(ids) > 0 && json_array_size(ids) <= MOST_RUNS;
    for (size_t i = 0; ok && i < json_array_size(ids); i++)
        ok = json_is_string(json_array_get(ids, i));
    return ok || error_set(error, ERROR_INPUT, "runs must list the ids of 1 to %d runs", MOST_RUNS);
}

static bool add_runs(struct comparison *comparison, struct store *store, const json_t *ids,
                     struct error *error)
{
    size_t borrowed = budget_borrowed();
    bool ok = true;
    for (size_t i = 0; ok && i < json_array_size(ids); i++) {
        json_t *report = records_report(store, json_string_value(json_array_get(ids, i)), error);
        if (report && i == 0)
            start_with(comparison, report);
        if ((ok = report && check_comparable(comparison, report, error)))
            add_run(comparison, report);
        json_decref(report);
        budget_repay_to(borrowed);
    }
    return ok;
}

static bool finish(struct comparison *comparison)
{
    struct chart *chart = &comparison->chart;
    SCOPED_MEMORY struct look *looks = looks_of_schemes_new(comparison->schemes, chart->count);
    for (size_t i = 0; i < chart->count; i++) {
        looks[i].hollow = chart->series[i]->look.hollow;
        chart->series[i]->look = looks[i];
    }
    if (json_array_size(comparison->epsilons) > 0)
        chart_add_to_title(chart, "%s", chart_keep_epsilons(chart, comparison->epsilons));
    if (comparison->unproven)
        chart_add_to_title(chart, "optimum unproven");
    return chart_finish(chart);
}

bool post_comparison(struct request *request, struct error *error)
{
    const json_t *ids = json_object_get(request->json, "runs");
    if (!check_ids(ids, error) ||
        !budget_borrow(CHART_WORK_BYTES + json_array_size(ids) * BYTES_FOR_A_RUN, error))
        return false;
    struct comparison comparison = {
        .chart = {.x = AXIS_OF_BITS, .y = AXIS_OF_RATIO},
        .schemes = memory_new(json_array_size(ids), sizeof *comparison.schemes),
        .epsilons = json_array()};
    bool ok = add_runs(&comparison, request->service->store, ids, error) && finish(&comparison);
    json_t *json = ok ? chart_to_json(&comparison.chart) : NULL;
    chart_clear(&comparison.chart);
    free((void *)comparison.schemes);
    json_decref(comparison.epsilons);
    return respond_json(request, MHD_HTTP_OK, json);
}
