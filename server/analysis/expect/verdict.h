/* An expectation, measured against the optimum and the scheme's claim. */
#pragma once

#include "server/analysis/expect/expect.h"
#include "server/game/report.h"

/* The gain that a claim speaks of: the worst outcome's if it is made for every run. */
mpq_srcptr claimed_gain(const struct expectation *expectation, struct claim claim);
/* VERDICT_UNKNOWN without a claim. If probabilities were rounded, the expected gain may fall short
 * by one part in 10^10. */
enum verdict judge_expectation(const struct expectation *expectation, struct claim claim,
                               const struct solution *solution);

/* A number that comes from the expected gain: a fraction if that is exact, else a decimal. */
json_t *expected_to_json(mpq_srcptr number, bool exact);
/* The same for optimum / gain, which may be "inf". */
json_t *expected_ratio_to_json(mpq_srcptr optimum, mpq_srcptr gain, bool exact);
/* The document of `expect --json`. */
json_t *expectation_to_json(const struct expectation *expectation, const struct expect_setup *setup,
                            const struct solution *solution);
