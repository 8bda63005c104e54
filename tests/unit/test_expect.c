/* The randomized schemes and their expectations, against tests/cases/, the paper and sampling. */
#include "common/game/algorithm_new.h"
#include "common/wire/wire.h"
#include "server/analysis/expect/verdict.h"
#include "server/analysis/generate/lower_bounds.h"
#include "tests/support/games.h"

#include <math.h>

static const double THEOREM_FOUR_RATIO = 1.735242404060411;

/* For a scheme without advice. */
static void expectation_of(struct expectation *expectation, const struct algorithm *algorithm,
                           const struct instance *instance)
{
    struct error error;
    struct tape blank = {0};
    struct expect_setup setup = {algorithm, instance, &blank, .max_work = 10000000};
    expectation_init(expectation);
    require_ok(expect(&setup, expectation, &error), &error);
}

static void assert_close(mpq_srcptr number, double expected, double tolerance)
{
    if (!(fabs(number_to_double(number) - expected) <= tolerance))
        fail_msg("%.15g is not %.15g", number_to_double(number), expected);
}

static void expectations_match_the_independent_model(void **state)
{
    (void)state;
    json_t *cases = test_cases_load("schemes.json"), *entry, *gain;
    size_t i, checked = 0;
    const char *scheme;
    json_array_foreach (cases, i, entry) {
        struct instance *instance = test_instance_from_json(json_object_get(entry, "instance"));
        json_object_foreach (json_object_get(entry, "expected_gain"), scheme, gain) {
            struct algorithm *algorithm = test_algorithm_new(scheme, NULL);
            struct expectation expectation;
            expectation_of(&expectation, algorithm, instance);
            if (json_is_string(gain)) {
                assert_true(expectation.exact);
                assert_number(expectation.gain, json_string_value(gain));
            } else {
                assert_close(expectation.gain, json_real_value(gain), 1e-12);
            }
            checked++;
            expectation_clear(&expectation);
            algorithm_free(algorithm);
        }
        instance_free(instance);
    }
    assert_int_equal(checked, 64);
    json_decref(cases);
}

/* Gains lie in [0.51, 1], so by Hoeffding a mean misses by 0.012 with a chance of about 1e-5. */
static void seeded_runs_average_to_the_expectation(void **state)
{
    (void)state;
    static const char *const schemes[] = {"two-random-bits",  "biased-coin",    "staircase",
                                          "random-threshold", "best-threshold", "fair-bits"};
    const unsigned seeds = 10000;
    struct instance *instance = test_instance_new("1", "0.51 0.62 0.7 0.44 0.95 0.25");
    struct solution *solution = test_solution_new(instance);
    for (size_t i = 0; i < COUNT_OF(schemes); i++) {
        struct algorithm *algorithm = test_algorithm_new(schemes[i], NULL);
        double sum = 0;
        for (unsigned seed = 0; seed < seeds; seed++) {
            struct game game;
            game_play(&game, algorithm, instance, solution, seed);
            sum += number_to_double(game.referee.knapsack.gain);
            assert_int_equal(game.referee.advice_bits, 0);
            assert_true(i != 0 || game.referee.coin_flips == 2);
            game_clear(&game);
        }
        struct expectation expectation;
        expectation_of(&expectation, algorithm, instance);
        assert_close(expectation.gain, sum / seeds, 0.012);
        expectation_clear(&expectation);
        algorithm_free(algorithm);
    }
    solution_free(solution);
    instance_free(instance);
}

static void claimed_ratios_hold_on_crowded_instances(void **state)
{
    (void)state;
    static const char *const claims[][3] = {
        {"two-random-bits", NULL, "24/13"},
        {"biased-coin", NULL, "11/6"},
        {"biased-coin", "{\"p\": \"1/2\"}", "8/3"},
        {"biased-coin", "{\"p\": \"3/4\"}", "24/13"},
        {"biased-coin", "{\"p\": \"7/10\"}", "40/21"},
        {"biased-coin", "{\"p\": \"99/100\"}", "600/301"},
        {"random-threshold", NULL, "17353/10000"},
        {"best-threshold", NULL, "4233/2500"},
        {"fair-bits", "{\"bits\": 1}", "2"},
        {"fair-bits", NULL, "9149/5000"},
        {"fair-bits", "{\"bits\": 3}", "3523/2000"},
        {"fair-bits", "{\"bits\": 4}", "1729/1000"},
    };
    for (size_t i = 0; i < COUNT_OF(claims); i++) {
        struct algorithm *algorithm = test_algorithm_new(claims[i][0], claims[i][1]);
        struct claim claim = general_claim(algorithm, true);
        assert_number(claim.guarantee, claims[i][2]);
        assert_null(general_claim(algorithm, false).guarantee);
        struct random random = {i};
        for (unsigned trial = 0; trial < 1500; trial++) {
            struct instance *instance = crowded_instance_new(&random, true, 2 + trial % 5);
            struct solution *solution = test_solution_new(instance);
            struct expectation expectation;
            expectation_of(&expectation, algorithm, instance);
            assert_int_equal(judge_expectation(&expectation, claim, solution), VERDICT_HOLDS);
            expectation_clear(&expectation);
            solution_free(solution);
            instance_free(instance);
        }
        algorithm_free(algorithm);
    }
}

/* The proof: on I_k it gains (1/2 + k/2n + epsilon) / (1 + H_2n - H_n). */
static void staircase_has_the_gains_of_theorem_three(void **state)
{
    (void)state;
    struct error error;
    struct family *family =
        family_new(construction_find("staircase"), (struct family_parameters){.n = 200}, &error);
    require_ok(family, &error);
    struct algorithm *algorithm = test_algorithm_new("staircase", "{\"steps\": 200}");
    mpq_t total, term;
    mpq_inits(total, term, NULL);
    mpq_set_ui(total, 1, 1);
    for (unsigned long k = 201; k <= 400; k++) {
        mpq_set_ui(term, 1, k);
        mpq_add(total, total, term);
    }
    for (size_t k = 0; k <= 200; k += 50) {
        struct instance *instance = family_member_new(family, k);
        struct expectation expectation;
        expectation_of(&expectation, algorithm, instance);
        mpq_set_ui(term, 200 + k, 400);
        mpq_canonicalize(term);
        mpq_add(term, term, family->epsilon);
        mpq_div(term, term, total);
        assert_true(mpq_equal(term, expectation.gain));
        expectation_clear(&expectation);
        instance_free(instance);
    }
    mpq_clears(total, term, NULL);
    algorithm_free(algorithm);
    family_free(family);
}

static void check_threshold(const char *items, double gain)
{
    struct algorithm *algorithm = test_algorithm_new("random-threshold", NULL);
    struct instance *instance = test_instance_new("1", items);
    struct expectation expectation;
    expectation_of(&expectation, algorithm, instance);
    assert_false(expectation.exact);
    assert_close(expectation.gain, gain, gain * 1e-13);
    expectation_clear(&expectation);
    instance_free(instance);
    algorithm_free(algorithm);
}

/* Chances of 1e-30 count where values are large. The density is p/x, and p/2 at 1. */
static void threshold_keeps_its_digits_at_the_extremes(void **state)
{
    (void)state;
    const double p = 1 / THEOREM_FOUR_RATIO;
    check_threshold("0.500000000000000000000000000001", p / 2);
    check_threshold("0.6:0 0.600000000000000000000000000001:1e30", p / 0.6);
    check_threshold("0.999999999999999999999999999999:0 1:1e30", p / 2);
    check_threshold("0.666666666666666666666666666666:0 2/3:1", 0.122356350358545);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(expectations_match_the_independent_model),
        cmocka_unit_test(seeded_runs_average_to_the_expectation),
        cmocka_unit_test(claimed_ratios_hold_on_crowded_instances),
        cmocka_unit_test(staircase_has_the_gains_of_theorem_three),
        cmocka_unit_test(threshold_keeps_its_digits_at_the_extremes),
    };
    return cmocka_run_group_tests_name("expect", tests, NULL, NULL);
}
