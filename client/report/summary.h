/* What a sweep's rows say about each algorithm, that is, each scheme with its parameters set.
 *
 * The runs of an algorithm on one instance count as one point: their mean bits, and the optimum
 * over their mean gain, which estimates the ratio in expectation as the paper defines it. */
#pragma once

#include "client/report/selection.h"

#include <jansson.h>

/* Gives {rows, instances, broken, schemes} for merged rows. Each of the schemes has its figures on
 * all instances, and again on those that its guarantee covers and on the others. With `points`,
 * these two also list {id, instance, items, bits, ratio} for each instance, by rising ratio. */
json_t *summary_new(const struct rows *rows, bool points);
void summary_drop_points(json_t *summary);
/* An array of such summaries without points, each with the name of its `group`. */
json_t *summary_of_groups(const struct rows *rows, enum grouping grouping);

/* The member of a scheme's entry that has its figures on the covered instances, or on the others.
 * It is null where there is no such instance. */
static inline const char *coverage_name(bool covered)
{
    return covered ? "covered" : "not_covered";
}

/* A member's number, where null stands for infinity. */
double summary_real(const json_t *object, const char *key);
