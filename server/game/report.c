#include "server/game/report.h"

#include "common/base/memory.h"
#include "common/wire/wire.h"

struct claim general_claim(const struct algorithm *algorithm, bool simple)
{
    return (struct claim){.guarantee = algorithm_guarantee(algorithm, simple),
                          .in_expectation = algorithm_scheme(algorithm)->guarantee.in_expectation};
}

struct claim claim_of(const struct algorithm *algorithm, const struct instance *instance,
                      bool simple, const struct tape *tape)
{
    struct claim claim = {0};
    if (tape->untrusted)
        return claim;
    size_t outside = assumptions_first_outside(algorithm_assumptions(algorithm), instance);
    if (outside) {
        SCOPED(buffer_clear) struct buffer why = {0};
        assumptions_explain(&why, algorithm_assumptions(algorithm), instance, outside);
        snprintf(claim.outside, sizeof claim.outside, "%s", why.data);
        return claim;
    }
    claim = general_claim(algorithm, simple);
    if (tape->claim.has_ratio)
        claim.guarantee = tape->claim.ratio;
    claim.bounds_bits = tape->claim.has_bits;
    claim.bits = tape->claim.bits;
    return claim;
}

enum verdict judge_bits(size_t bits_read, struct claim claim)
{
    if (!claim.bounds_bits)
        return VERDICT_UNKNOWN;
    return bits_read <= claim.bits ? VERDICT_HOLDS : VERDICT_BROKEN;
}

enum verdict judge(mpq_srcptr gain, mpq_srcptr guarantee, const struct solution *solution)
{
    RATIONALS(allowed);
    mpq_mul(allowed, guarantee, gain);
    if (mpq_cmp(solution->upper_bound, allowed) <= 0)
        return VERDICT_HOLDS;
    return mpq_cmp(solution->optimum, allowed) > 0 ? VERDICT_BROKEN : VERDICT_UNKNOWN;
}

mpq_srcptr best_known(mpq_srcptr gain, const struct solution *solution)
{
    return mpq_cmp(gain, solution->optimum) > 0 ? gain : solution->optimum;
}

void report_add_ratio(json_t *report, mpq_srcptr gain, const struct solution *solution)
{
    mpq_srcptr optimum = best_known(gain, solution);
    RATIONALS(ratio);
    bool finite = number_ratio(ratio, optimum, gain);
    json_object_set_new(report, "gain", wire_number(gain));
    json_object_set_new(report, "optimum", wire_number(optimum));
    json_object_set_new(report, "optimal", json_boolean(mpq_equal(optimum, solution->upper_bound)));
    json_object_set_new(report, "upper_bound", wire_number(solution->upper_bound));
    json_object_set_new(report, "ratio", wire_ratio(optimum, gain));
    json_object_set_new(report, "ratio_decimal", finite ? wire_decimal(ratio) : json_null());
}

void report_add_claim(json_t *report, struct claim claim)
{
    json_object_set_new(report, "guarantee",
                        claim.guarantee ? wire_number(claim.guarantee) : json_null());
    json_object_set_new(report, "guarantee_in_expectation",
                        json_boolean(claim.guarantee && claim.in_expectation));
    json_object_set_new(report, "bits_claimed",
                        claim.bounds_bits ? wire_count(claim.bits) : json_null());
    if (*claim.outside)
        json_object_set_new(report, "outside_assumptions", wire_text(claim.outside));
}

static json_t *verdict_to_json(enum verdict verdict)
{
    return verdict == VERDICT_UNKNOWN ? json_null() : json_boolean(verdict == VERDICT_HOLDS);
}

void report_add_verdict(json_t *report, struct claim claim, enum verdict on_ratio,
                        enum verdict on_bits)
{
    report_add_claim(report, claim);
    json_object_set_new(report, "within_guarantee", verdict_to_json(on_ratio));
    json_object_set_new(report, "within_bits", verdict_to_json(on_bits));
}

static void add_advice(json_t *report, const struct referee *referee)
{
    SCOPED_MEMORY char *bits = memory_new(referee->advice_bits + 1, 1);
    tape_read(referee->tape, 0, referee->advice_bits, bits);
    json_t *reads = json_array();
    for (size_t i = 0; i < referee->read_count; i++) {
        const struct advice_read *read = &referee->reads[i];
        json_array_append_new(
            reads, json_pack("{s:o, s:o, s:o}", "at_item", wire_count(read->at_item), "offset",
                             wire_count(read->offset), "count", wire_count(read->count)));
    }
    json_object_set_new(report, "advice_bits", wire_count(referee->advice_bits));
    json_object_set_new(report, "advice", json_string_nocheck(bits));
    json_object_set_new(report, "reads", reads);
}

void report_add_outcome(json_t *report, const struct referee *referee,
                        const struct solution *solution, struct claim claim)
{
    json_object_set_new(report, "items", wire_count(instance_count(referee->instance)));
    json_object_set_new(report, "capacity", wire_number(instance_capacity(referee->instance)));
    report_add_ratio(report, referee->knapsack.gain, solution);
    report_add_verdict(report, claim,
                       claim.guarantee && !claim.in_expectation
                           ? judge(referee->knapsack.gain, claim.guarantee, solution)
                           : VERDICT_UNKNOWN,
                       judge_bits(referee->advice_bits, claim));
    add_advice(report, referee);
    referee_add_decisions(report, referee);
    json_object_set_new(report, "coin_flips", wire_count(referee->coin_flips));
    if (referee->broken_rule)
        json_object_set_new(report, "broken_rule", wire_text(referee->broken_rule));
}
