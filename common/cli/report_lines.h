/* The lines for people that the reports of a run, an expectation and an audit have in common. Each
 * is read off the JSON document, so the two forms cannot disagree. */
#pragma once

#include "common/cli/output.h"
#include "common/cli/readable.h"

/* An exact quantity of the document. */
struct readable readable_at(const json_t *object, const char *key);

/* The scheme with its parameters, and the variant. */
void output_scheme(const json_t *report);
/* The optimum and the ratio, which are lower bounds where the solver was stopped. */
void output_ratio(const json_t *report);
/* The guarantee, with `verdict` in brackets. If that is NULL, it says what `within_guarantee` does.
 */
void output_guarantee(const json_t *report, const char *verdict);
/* Where the report has a bound on the bits: that, and its verdict if there is one. */
void output_bits_claimed(const json_t *report);
/* Where the report has `errors`: its tape, and which bits of it are wrong. */
void output_worst_tape(const json_t *report);

/* All lines of a run's report, in the order of the table in report_fields.h. */
void output_run_report(const json_t *report);
