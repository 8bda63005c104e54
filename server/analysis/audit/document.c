#include "server/analysis/audit/document.h"

#include "common/wire/wire.h"
#include "server/analysis/expect/verdict.h"
#include "server/formats/write.h"

static json_t *instance_of(const struct trial *trial)
{
    struct instance *instance = candidate_instance_new(&trial->candidate);
    json_t *document = instance_to_json(instance);
    instance_free(instance);
    return document;
}

static json_t *ratio_of(const struct trial *trial)
{
    return expected_ratio_to_json(trial->optimum, trial->gain, trial->exact);
}

static json_t *decimal_ratio_of(const struct trial *trial)
{
    RATIONALS(ratio);
    return number_ratio(ratio, trial->optimum, trial->gain) ? wire_decimal(ratio) : json_null();
}

/* The fields are null where a fault came before any ratio. */
static void add_worst(json_t *document, const struct audit *audit)
{
    const struct trial *worst = &audit->worst;
    bool known = trial_measured(worst);
    const struct {
        const char *name;
        json_t *value;
    } fields[] = {
        {"worst_ratio", ratio_of(worst)},
        {"worst_ratio_decimal", decimal_ratio_of(worst)},
        {"worst_instance", instance_of(worst)},
        {"optimum", wire_number(worst->optimum)},
        {"gain", expected_to_json(worst->gain, worst->exact)},
        {"advice_bits", wire_count(worst->advice_bits)},
        {"highest_ratio", ratio_of(&audit->highest)},
        {"highest_ratio_decimal", decimal_ratio_of(&audit->highest)},
        {"highest_instance", instance_of(&audit->highest)},
        {0},
    };
    for (size_t i = 0; fields[i].name; i++) {
        json_object_set(document, fields[i].name, known ? fields[i].value : json_null());
        json_decref(fields[i].value);
    }
}

/* Those on the worst instance, or the scheme's own where a fault came before any. */
static void add_claims(json_t *document, const struct audit *audit,
                       const struct algorithm *algorithm, const struct audit_options *options)
{
    struct claim general =
        options->errors > 0 ? (struct claim){0} : general_claim(algorithm, audit->domain.simple);
    report_add_verdict(document, general, VERDICT_UNKNOWN, VERDICT_UNKNOWN);
    if (trial_measured(&audit->worst))
        json_object_update(document, audit->worst.verdict);
    json_object_set_new(document, "guarantee_varies", json_boolean(audit->own_ratios));
}

static json_t *fault_of(const struct audit *audit)
{
    static const char *const kinds[] = {
        [FINDING_ILLEGAL] = "illegal", [FINDING_CRASH] = "crash", [FINDING_HANG] = "hang"};
    const struct trial *fault = &audit->fault;
    if (!trial_faulted(fault))
        return json_null();
    return json_pack("{s:s, s:o, s:o, s:b}", "kind", kinds[fault->finding], "message",
                     wire_text(fault->error.message), "instance", instance_of(fault), "repeats",
                     audit->fault_repeats);
}

static json_t *covered_of(const struct audit *audit)
{
    json_t *list = json_array();
    for (size_t i = 0; i < audit->covered_count; i++) {
        const struct covered_grid *covered = &audit->covered[i];
        json_array_append_new(list, json_pack("{s:o, s:o, s:o}", "grid", wire_count(covered->grid),
                                              "length", wire_count(covered->length), "instances",
                                              wire_count(covered->instances)));
    }
    return list;
}

json_t *audit_to_json(const struct audit *audit, const struct algorithm *algorithm,
                      const struct audit_options *options)
{
    json_t *document = algorithm_to_json(algorithm);
    json_object_set_new(document, "seed", wire_count(options->seed));
    json_object_set_new(document, "simple", json_boolean(audit->domain.simple));
    json_object_set_new(document, "assumes", assumptions_to_json(&audit->domain.assumptions));
    json_object_set_new(document, "exhaustive", covered_of(audit));
    json_object_set_new(document, "trials", wire_count(audit->trials));
    json_object_set_new(document, "skipped", wire_count(audit->skipped));
    add_claims(document, audit, algorithm, options);
    json_object_set_new(document, "violated",
                        json_boolean(audit->worst.finding == FINDING_VIOLATION));
    add_worst(document, audit);
    json_object_set_new(document, "most_advice_bits", wire_count(audit->most_advice_bits));
    json_object_set_new(document, "fault", fault_of(audit));
    return document;
}
