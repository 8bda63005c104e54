/* The audit's long searches. The plug-ins' schemes are compiled in, and so run in this process. */
#include "common/game/algorithm_new.h"
#include "server/analysis/audit/audit.h"
#include "tests/support/testing.h"

#undef AKP_PLUGIN
#define AKP_PLUGIN(...) static const akp_scheme *const flawed[] = {__VA_ARGS__, NULL}
#include "tests/plugins/flawed.c" /* NOLINT(bugprone-suspicious-include) */
#undef AKP_PLUGIN
#define AKP_PLUGIN(scheme) static const akp_scheme *const as_in_the_proof = scheme
#include "docs/examples/paper_delta.c" /* NOLINT(bugprone-suspicious-include) */

static const akp_scheme *flawed_scheme(const char *name)
{
    const akp_scheme *const *scheme = flawed;
    for (; *scheme && strcmp((*scheme)->name, name) != 0; scheme++)
        continue;
    require(*scheme);
    return *scheme;
}

/* `params` and `assumes` are JSON. */
static void run(struct audit *audit, const akp_scheme *scheme, const char *params,
                const char *assumes, uint64_t trials)
{
    struct error error;
    json_auto_t *values = json_loads(params, 0, NULL), *ranges = json_loads(assumes, 0, NULL);
    require(values && ranges);
    struct algorithm *algorithm = algorithm_new(scheme, NULL, values, &error);
    require_ok(algorithm, &error);
    struct audit_options options = {.seed = 1, .trials = trials};
    assumptions_init(&options.assumptions);
    require_ok(assumptions_from_json(&options.assumptions, ranges, &error), &error);
    require_ok(audit_run(audit, algorithm, NULL, &options, &error), &error);
    assert_false(trial_faulted(&audit->fault));
    assumptions_clear(&options.assumptions);
    algorithm_free(algorithm);
}

static void the_proofs_delta_is_broken(void **state)
{
    (void)state;
    static const struct {
        const char *params, *inverse_ratio;
    } cases[] = {{"{\"epsilon\": \"3/10\"}", "3/4"}, {"{\"epsilon\": \"3/20\"}", "13/15"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        SCOPED(audit_clear) struct audit audit;
        run(&audit, as_in_the_proof, cases[i].params, "{}", 1600);
        assert_int_equal(audit.worst.finding, FINDING_VIOLATION);
        assert_number(audit.worst.attained, cases[i].inverse_ratio);
        assert_int_equal(candidate_items(&audit.worst.candidate), 1);
        assert_true(mpz_cmp_ui(mpq_denref(audit.worst.candidate.runs[0].share), 100) < 0);
    }
}

static void a_flaw_beyond_the_grids_is_found_and_shrunk(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        size_t items;
    } cases[] = {{"wraps", 257}, {"hundredth", 100}, {"exact-fill", 7}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        SCOPED(audit_clear) struct audit audit;
        run(&audit, flawed_scheme(cases[i].name), "{\"parts\": \"7\"}", "{}", 20000);
        assert_int_equal(audit.worst.finding, FINDING_VIOLATION);
        assert_int_equal(candidate_items(&audit.worst.candidate), cases[i].items);
        assert_in_range(audit.trials, 1, 10000);
    }
}

/* The scheme aborts outside them. Only phases of rising density show the discount's harm. */
static void a_threshold_rule_is_judged_inside_its_assumptions(void **state)
{
    (void)state;
    const char *assumes = "{\"size\": [null, \"1/100\"], \"density\": [\"1\", \"100\"]}";
    SCOPED(audit_clear) struct audit sound, discounted;
    run(&sound, flawed_scheme("threshold"), "{\"claim\": \"6.4\"}", assumes, 1500);
    assert_int_equal(sound.worst.finding, FINDING_MEASURED);
    assert_true(mpq_cmp_ui(sound.highest.attained, 10, 55) < 0);
    run(&discounted, flawed_scheme("threshold"), "{\"claim\": \"6.4\", \"discount\": \"1/3\"}",
        assumes, 20000);
    assert_int_equal(discounted.worst.finding, FINDING_VIOLATION);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_proofs_delta_is_broken),
        cmocka_unit_test(a_flaw_beyond_the_grids_is_found_and_shrunk),
        cmocka_unit_test(a_threshold_rule_is_judged_inside_its_assumptions),
    };
    return cmocka_run_group_tests_name("audit", tests, NULL, NULL);
}
