#include "server/analysis/expect/verdict.h"

#include "common/base/scoped.h"
#include "common/wire/wire.h"

enum {
    DECIMAL_DIGITS = 13,
    DECIMAL_BITS = 128,
};

static const unsigned long TOLERANCE_INVERSE = 10000000000;

mpq_srcptr claimed_gain(const struct expectation *expectation, struct claim claim)
{
    return claim.guarantee && !claim.in_expectation ? expectation->worst_gain : expectation->gain;
}

enum verdict judge_expectation(const struct expectation *expectation, struct claim claim,
                               const struct solution *solution)
{
    if (!claim.guarantee)
        return VERDICT_UNKNOWN;
    if (expectation->exact || !claim.in_expectation)
        return judge(claimed_gain(expectation, claim), claim.guarantee, solution);
    RATIONALS(generous);
    mpq_set_ui(generous, TOLERANCE_INVERSE + 1, TOLERANCE_INVERSE);
    mpq_mul(generous, generous, expectation->gain);
    return judge(generous, claim.guarantee, solution);
}

json_t *expected_to_json(mpq_srcptr number, bool exact)
{
    if (exact)
        return wire_number(number);
    char text[64];
    mpf_t decimal;
    mpf_init2(decimal, DECIMAL_BITS);
    mpf_set_q(decimal, number);
    gmp_snprintf(text, sizeof text, "%.*Fg", DECIMAL_DIGITS, decimal);
    mpf_clear(decimal);
    return json_string(text);
}

json_t *expected_ratio_to_json(mpq_srcptr optimum, mpq_srcptr gain, bool exact)
{
    RATIONALS(ratio);
    return number_ratio(ratio, optimum, gain) ? expected_to_json(ratio, exact)
                                              : wire_ratio(optimum, gain);
}

/* A run's fields, with the expected gain in place of the gain. */
static void add_ratio(json_t *document, const struct expectation *expectation,
                      const struct solution *solution)
{
    mpq_srcptr gain = expectation->gain;
    json_object_set_new(document, "expected_gain", expected_to_json(gain, expectation->exact));
    report_add_ratio(document, gain, solution);
    json_object_del(document, "gain");
    json_object_set_new(
        document, "ratio",
        expected_ratio_to_json(best_known(gain, solution), gain, expectation->exact));
}

json_t *expectation_to_json(const struct expectation *expectation, const struct expect_setup *setup,
                            const struct solution *solution)
{
    json_t *document = algorithm_to_json(setup->algorithm);
    json_object_set_new(document, "items", wire_count(instance_count(setup->instance)));
    add_ratio(document, expectation, solution);
    json_object_set_new(document, "exact", json_boolean(expectation->exact));
    struct claim claim = claim_of(setup->algorithm, setup->instance,
                                  instance_is_simple(setup->instance), setup->tape);
    report_add_verdict(document, claim, judge_expectation(expectation, claim, solution),
                       judge_bits(expectation->most_advice_bits, claim));
    /* The two fields are left out for a scheme that has nothing but a guarantee. */
    const akp_scheme *scheme = algorithm_scheme(setup->algorithm);
    if (!scheme->encode && !scheme->assumes) {
        json_object_del(document, "bits_claimed");
        json_object_del(document, "within_bits");
    }
    json_object_set_new(document, "worst_gain", wire_number(expectation->worst_gain));
    json_object_set_new(document, "outcomes", wire_count(expectation->outcomes));
    json_object_set_new(document, "most_coin_flips", wire_count(expectation->most_coin_flips));
    json_object_set_new(document, "most_advice_bits", wire_count(expectation->most_advice_bits));
    if (expectation->broken_rule)
        json_object_set_new(document, "broken_rule", wire_text(expectation->broken_rule));
    return document;
}
