/* A scheme with its variant and parameters set: one online algorithm, and the oracle that advises
 * it. */
#pragma once

#include "common/game/assumptions.h"
#include "common/game/variant.h"

#include <jansson.h>

/* algorithm_new.h makes one. */
struct algorithm {
    const akp_scheme *scheme;
    enum variant variant;
    struct rules rules;
    bool guaranteed;
    mpq_t guarantee;
    struct assumptions assumptions;
    size_t value_count;
    mpq_t values[]; /* in the order of scheme->parameters */
};

const akp_scheme *algorithm_scheme(const struct algorithm *algorithm);
enum variant algorithm_variant(const struct algorithm *algorithm);
const struct rules *algorithm_rules(const struct algorithm *algorithm);
/* NULL for a name that the scheme does not declare. */
mpq_srcptr algorithm_param(const struct algorithm *algorithm, const char *name);
/* All parameters, the defaults too, in lowest terms. The game's fee counts as one of them, so that
 * it goes wherever they do. */
json_t *algorithm_params_to_json(const struct algorithm *algorithm);
/* {scheme, params, variant, fee}: how each result and each order starts. */
json_t *algorithm_to_json(const struct algorithm *algorithm);

/* The ratio claimed on a simple instance, or on one that is not; NULL where there is no claim. An
 * encoder may claim another for its instance. */
mpq_srcptr algorithm_guarantee(const struct algorithm *algorithm, bool simple);
const struct assumptions *algorithm_assumptions(const struct algorithm *algorithm);
