#include "server/game/report.h"

#include "common/base/memory.h"
#include "common/wire/wire.h"

struct claim claim_of(const struct algorithm *algorithm, bool untrusted, bool simple)
{
    if (untrusted)
        return (struct claim){0};
    return (struct claim){algorithm_guarantee(algorithm, simple),
                          algorithm_scheme(algorithm)->guarantee.in_expectation};
}

enum verdict judge(mpq_srcptr gain, mpq_srcptr guarantee, const struct solution *solution)
{
    mpq_t allowed;
    mpq_init(allowed);
    mpq_mul(allowed, guarantee, gain);
    enum verdict verdict = VERDICT_UNKNOWN;
    if (mpq_cmp(solution->upper_bound, allowed) <= 0)
        verdict = VERDICT_HOLDS;
    else if (mpq_cmp(solution->optimum, allowed) > 0)
        verdict = VERDICT_BROKEN;
    mpq_clear(allowed);
    return verdict;
}

mpq_srcptr best_known(mpq_srcptr gain, const struct solution *solution)
{
    return mpq_cmp(gain, solution->optimum) > 0 ? gain : solution->optimum;
}

void report_add_ratio(json_t *report, mpq_srcptr gain, const struct solution *solution)
{
    mpq_srcptr optimum = best_known(gain, solution);
    mpq_t ratio;
    mpq_init(ratio);
    bool finite = number_ratio(ratio, optimum, gain);
    json_object_set_new(report, "gain", wire_number(gain));
    json_object_set_new(report, "optimum", wire_number(optimum));
    json_object_set_new(report, "optimal", json_boolean(mpq_equal(optimum, solution->upper_bound)));
    json_object_set_new(report, "upper_bound", wire_number(solution->upper_bound));
    json_object_set_new(report, "ratio", wire_ratio(optimum, gain));
    json_object_set_new(report, "ratio_decimal", finite ? wire_decimal(ratio) : json_null());
    mpq_clear(ratio);
}

void report_add_claim(json_t *report, struct claim claim)
{
    json_object_set_new(report, "guarantee",
                        claim.guarantee ? wire_number(claim.guarantee) : json_null());
    json_object_set_new(report, "guarantee_in_expectation",
                        json_boolean(claim.guarantee && claim.in_expectation));
}

void report_add_verdict(json_t *report, struct claim claim, enum verdict verdict)
{
    report_add_claim(report, claim);
    json_object_set_new(report, "within_guarantee",
                        verdict == VERDICT_UNKNOWN ? json_null()
                                                   : json_boolean(verdict == VERDICT_HOLDS));
}

static void add_advice(json_t *report, const struct referee *referee)
{
    char *bits = memory_new(referee->advice_bits + 1, 1);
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
    free(bits);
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
                           : VERDICT_UNKNOWN);
    add_advice(report, referee);
    referee_add_decisions(report, referee);
    json_object_set_new(report, "coin_flips", wire_count(referee->coin_flips));
    if (referee->broken_rule)
        json_object_set_new(report, "broken_rule", wire_text(referee->broken_rule));
}
