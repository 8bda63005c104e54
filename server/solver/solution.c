#include "server/solver/solution.h"

#include "common/base/memory.h"
#include "common/wire/wire.h"

#include <string.h>

static const char *const stop_names[] = {
    [STOP_PROVEN] = "proof",          [STOP_GAP] = "gap",       [STOP_TIME_LIMIT] = "time-limit",
    [STOP_INTERRUPTED] = "interrupt", [STOP_MEMORY] = "memory",
};

struct solution *solution_new(void)
{
    struct solution *solution = memory_new(1, sizeof *solution);
    mpq_inits(solution->optimum, solution->upper_bound, NULL);
    return solution;
}

void solution_free(struct solution *solution)
{
    if (!solution)
        return;
    packing_clear(&solution->packing);
    mpq_clears(solution->optimum, solution->upper_bound, NULL);
    free(solution);
}

double relative_gap(mpq_srcptr gain, mpq_srcptr upper_bound)
{
    if (mpq_sgn(upper_bound) == 0)
        return 0;
    RATIONALS(gap);
    mpq_sub(gap, upper_bound, gain);
    mpq_div(gap, gap, upper_bound);
    return number_to_double(gap);
}

json_t *solution_to_json(const struct solution *solution, const struct instance *instance)
{
    json_t *document = json_object();
    json_object_set_new(document, "items", wire_count(instance_count(instance)));
    json_object_set_new(document, "capacity", wire_number(instance_capacity(instance)));
    json_object_set_new(document, "optimum", wire_number(solution->optimum));
    json_object_set_new(document, "optimal", json_boolean(solution->stop == STOP_PROVEN));
    json_object_set_new(document, "upper_bound", wire_number(solution->upper_bound));
    json_object_set_new(document, "stopped_by", json_string(stop_names[solution->stop]));
    json_object_set_new(document, "packing", wire_packing(&solution->packing));
    json_object_set_new(document, "solve_seconds", json_real(solution->seconds));
    return document;
}

struct solution *solution_from_json(const json_t *document, struct error *error)
{
    struct solution *solution = solution_new();
    solution->seconds = json_number_value(json_object_get(document, "solve_seconds"));
    for (size_t stop = 0; stop < COUNT_OF(stop_names); stop++)
        if (strcmp(wire_text_at(document, "stopped_by"), stop_names[stop]) == 0)
            solution->stop = (enum solver_stop)stop;
    if (wire_get_number(document, "optimum", solution->optimum, error) &&
        wire_get_number(document, "upper_bound", solution->upper_bound, error) &&
        wire_get_packing(document, "packing", &solution->packing, error))
        return solution;
    solution_free(solution);
    return NULL;
}
