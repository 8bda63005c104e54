/* The deterministic schemes against tests/cases/, the paper's guarantees and brute force. */
#include "common/game/algorithm_new.h"
#include "common/wire/wire.h"
#include "server/game/report.h"
#include "server/solver/solver.h"
#include "tests/support/games.h"
#include "tests/support/packings.h"

static void gains_match_the_independent_model(void **state)
{
    (void)state;
    json_t *cases = test_cases_load("schemes.json"), *entry, *gain;
    size_t i;
    const char *scheme;
    assert_true(json_array_size(cases) > 0);
    json_array_foreach (cases, i, entry) {
        struct instance *instance = test_instance_from_json(json_object_get(entry, "instance"));
        struct solution *solution = test_solution_new(instance);
        assert_number(solution->optimum, wire_text_at(entry, "optimum"));
        json_object_foreach (json_object_get(entry, "gain"), scheme, gain) {
            struct algorithm *algorithm = test_algorithm_new(scheme, NULL);
            struct game game;
            game_play(&game, algorithm, instance, solution, 0);
            assert_number(game.referee.knapsack.gain, json_string_value(gain));
            game_clear(&game);
            algorithm_free(algorithm);
        }
        solution_free(solution);
        instance_free(instance);
    }
    json_decref(cases);
}

/* The proof's delta would pack 6 copies, for a ratio of 4/3. */
static void corrected_delta_holds_where_the_proofs_fails(void **state)
{
    (void)state;
    struct instance *instance = test_instance_new("1", "57/500");
    struct solution *solution = test_solution_new(instance);
    struct algorithm *algorithm = test_algorithm_new("near-optimal", "{\"epsilon\": \"3/10\"}");
    struct game game;
    game_play(&game, algorithm, instance, solution, 0);
    assert_number(game.referee.knapsack.gain, "114/125");
    game_clear(&game);
    algorithm_free(algorithm);
    solution_free(solution);
    instance_free(instance);
}

/* By hand, at epsilon = 1, so K = 5. The optimum is item 2 once and item 3 three times. The tape
 * has 1, distance 2, no bits for one copy of one; 1, distance 1, h' = 1 of 2 deltas; 0. */
static void near_optimal_tape_has_the_documented_layout(void **state)
{
    (void)state;
    struct instance *instance = test_instance_new("100", "99:1 60:100 13:13");
    struct solution *solution = test_solution_new(instance);
    struct algorithm *algorithm = test_algorithm_new("near-optimal", "{\"epsilon\": 1}");
    struct game game;
    game_play(&game, algorithm, instance, solution, 0);
    assert_string_equal(game.tape.bits.data, "101001100");
    assert_number(game.referee.knapsack.gain, "113");
    game_clear(&game);
    algorithm_free(algorithm);
    solution_free(solution);
    instance_free(instance);
}

static size_t floor_log(size_t positive)
{
    return positive == 1 ? 0 : 1 + floor_log(positive / 2);
}

static size_t delta_code(size_t n)
{
    return n == 0 ? 1 : floor_log(n) + 2 * floor_log(floor_log(n) + 1) + 1;
}

enum bits_formula {
    NO_ADVICE,
    NO_BOUND,
    CONSTANT,
    BIT_AN_ITEM,
    ONE_INDEX,
    LIST,
};

struct claim_row {
    const char *scheme, *params;
    unsigned long above, below; /* the guarantee */
    bool simple_only;
    enum bits_formula formula;
    size_t bits;       /* a constant, or those beside a list */
    size_t k, entries; /* of a list: the bound on a count, and the most entries */
};

/* The closed forms of docs/schemes.md and docs/variants.md. */
static size_t documented_bits(const struct claim_row *claim, size_t n)
{
    size_t count_bits = claim->k ? floor_log(claim->k - 1) + 1 : 0;
    size_t entries = n < claim->entries ? n : claim->entries;
    if (claim->formula == LIST)
        return claim->bits + 1 + entries * (1 + delta_code(n) + count_bits);
    if (claim->formula == ONE_INDEX)
        return delta_code(n);
    return claim->formula == BIT_AN_ITEM ? n : claim->bits;
}

static const struct claim_row claims[] = {
    {"first-item", NULL, 2, 1, true, .formula = NO_ADVICE},
    {"greedy", NULL, 2, 1, true, .formula = NO_ADVICE},
    {"one-bit", NULL, 3, 2, true, CONSTANT, .bits = 1},
    {"exact", NULL, 1, 1, false, .formula = NO_BOUND},
    {"best-item", NULL, 16911, 10000, false, .formula = ONE_INDEX},
    {"near-optimal", "{\"epsilon\": \"5\"}", 6, 1, false, LIST, .k = 4, .entries = 4},
    {"near-optimal", "{\"epsilon\": \"1\"}", 2, 1, false, LIST, .k = 5, .entries = 5},
    {"near-optimal", "{\"epsilon\": \"1/2\"}", 3, 2, false, LIST, .k = 7, .entries = 7},
    {"near-optimal", "{\"epsilon\": \"3/10\"}", 13, 10, false, LIST, .k = 10, .entries = 10},
    {"near-optimal", NULL, 11, 10, false, LIST, .k = 23, .entries = 23},
    {"compact", "{\"epsilon\": \"5\"}", 6, 1, false, LIST, .bits = 2, .k = 4, .entries = 4},
    {"compact", NULL, 11, 10, false, LIST, .bits = 2, .k = 23, .entries = 23},
    {"sparse", "{\"epsilon\": \"5\"}", 6, 1, false, LIST, .k = 5, .entries = 5},
    {"sparse", "{\"epsilon\": \"1/2\"}", 3, 2, false, LIST, .k = 10, .entries = 6},
    {"sparse", "{\"epsilon\": \"3/19\"}", 22, 19, false, LIST, .k = 23, .entries = 7},
    {"sparse", "{\"epsilon\": \"1/100\"}", 101, 100, false, LIST, .k = 304, .entries = 11},
    {"sparse", "{\"epsilon\": \"1e-6\"}", 1000001, 1000000, false, LIST, .k = 3000004,
     .entries = 3000004},
    {"01-one-bit", NULL, 2, 1, true, CONSTANT, .bits = 1},
    {"01-near-optimal", "{\"epsilon\": \"1\"}", 2, 1, true, LIST, .bits = 3, .entries = 3},
    {"01-near-optimal", "{\"epsilon\": \"3\"}", 4, 1, true, LIST, .bits = 2, .entries = 2},
    {"01-near-optimal", "{\"epsilon\": \"2/5\"}", 7, 5, true, LIST, .bits = 3, .entries = 6},
    {"01-near-optimal", NULL, 11, 10, true, LIST, .bits = 5, .entries = 21},
    {"01-indices", "{\"k\": \"0\", \"epsilon\": \"1\"}", 3, 1, true, LIST, .bits = 4},
    {"01-indices", NULL, 151, 100, true, LIST, .bits = 9, .entries = 1},
    {"01-indices", "{\"k\": \"3\", \"epsilon\": \"1/4\"}", 3, 2, true, LIST, .bits = 6,
     .entries = 3},
    {"01-exact", NULL, 1, 1, false, .formula = BIT_AN_ITEM},
    {"golden", NULL, 16181, 10000, true, .formula = NO_ADVICE},
    {"focus", NULL, 16911, 10000, false, .formula = NO_ADVICE},
};

static bool has_single_copies(const struct algorithm *algorithm)
{
    return variant_is_zero_one(algorithm_variant(algorithm));
}

static struct solution *checked_solution_new(const struct instance *instance, bool single_copies)
{
    struct solution *solution =
        solve(instance, &(struct solver_options){.single_copies = single_copies});
    mpq_t optimum;
    mpq_init(optimum);
    (single_copies ? brute_force_single_copies : brute_force)(optimum, instance);
    assert_true(mpq_equal(solution->optimum, optimum));
    mpq_clear(optimum);
    return solution;
}

static void check_claim(const struct claim_row *claim, const struct algorithm *algorithm,
                        const struct instance *instance, const struct solution *solution)
{
    struct game game;
    game_play(&game, algorithm, instance, solution, 0);
    check_packing(instance, &game.referee.knapsack.packing, game.referee.knapsack.gain);
    assert_int_equal(game.referee.advice_bits, game.tape.bits.length);
    bool simple = instance_is_simple(instance);
    struct claim made = claim_of(algorithm, instance, simple, &game.tape);
    size_t most_bits = documented_bits(claim, instance_count(instance));
    assert_int_equal(made.bounds_bits, claim->formula > NO_BOUND);
    assert_int_equal(made.bits, most_bits);
    assert_true(claim->formula == NO_BOUND || game.referee.advice_bits <= most_bits);

    mpq_srcptr guarantee = made.guarantee;
    assert_int_equal(guarantee != NULL, simple || !claim->simple_only);
    if (guarantee) {
        /* The best item alone is within 1.6911, and within 3/2 on a simple instance. */
        if (simple && claim->above == 16911)
            assert_number(guarantee, "3/2");
        else
            assert_true(mpq_cmp_ui(guarantee, claim->above, claim->below) == 0);
        mpq_mul(game.referee.knapsack.gain, game.referee.knapsack.gain, guarantee);
        assert_true(mpq_cmp(solution->optimum, game.referee.knapsack.gain) <= 0);
    }
    game_clear(&game);
}

static void guarantees_hold_exactly_on_crowded_instances(void **state)
{
    (void)state;
    static const unsigned deltas[] = {4, 5, 7, 10, 23};
    struct algorithm *algorithms[COUNT_OF(claims)];
    for (size_t i = 0; i < COUNT_OF(claims); i++)
        algorithms[i] = test_algorithm_new(claims[i].scheme, claims[i].params);
    struct random random = {1};
    for (size_t trial = 0; trial < 4000; trial++) {
        struct instance *instance =
            crowded_instance_new(&random, trial % 2, deltas[trial % COUNT_OF(deltas)]);
        struct solution *unbounded = checked_solution_new(instance, false);
        struct solution *zero_one = checked_solution_new(instance, true);
        for (size_t i = 0; i < COUNT_OF(claims); i++)
            check_claim(&claims[i], algorithms[i], instance,
                        has_single_copies(algorithms[i]) ? zero_one : unbounded);
        solution_free(unbounded);
        solution_free(zero_one);
        instance_free(instance);
    }
    for (size_t i = 0; i < COUNT_OF(claims); i++)
        algorithm_free(algorithms[i]);
}

/* m - 1 sizes that differ by powers of 2, far apart, which fill the knapsack together. That makes
 * long lists with long distances. */
static struct instance *spread_instance_new(struct random *random, unsigned long m)
{
    struct buffer items = {0};
    for (unsigned long i = 0; i + 1 < m; i++) {
        for (uint64_t gap = random_between(random, 0, 40); gap > 0; gap--)
            buffer_puts(&items, "0 ");
        buffer_printf(&items, "%lu ", (1UL << 50) + (1UL << i));
    }
    char capacity[32];
    snprintf(capacity, sizeof capacity, "%lu", (m - 1) * (1UL << 50) + (1UL << (m - 1)) - 1);
    buffer_set_length(&items, items.length - 1);
    struct instance *instance = test_instance_new(capacity, items.data);
    buffer_clear(&items);
    return instance;
}

static void bounds_on_the_bits_hold_where_the_optimum_has_many_items(void **state)
{
    (void)state;
    struct random random = {3};
    for (size_t i = 0; i < COUNT_OF(claims); i++) {
        struct algorithm *algorithm = test_algorithm_new(claims[i].scheme, claims[i].params);
        for (unsigned long m = 2; m <= 12; m++) {
            struct instance *instance = spread_instance_new(&random, m);
            struct solution *solution = solve(
                instance, &(struct solver_options){.single_copies = has_single_copies(algorithm)});
            check_claim(&claims[i], algorithm, instance, solution);
            solution_free(solution);
            instance_free(instance);
        }
        algorithm_free(algorithm);
    }
}

/* Ones in place of the zeros past the bits read leave the play as it was. */
static void bits_beyond_those_read_change_nothing(void **state)
{
    (void)state;
    struct error error;
    struct random random = {2};
    for (size_t trial = 0; trial < 900; trial++) {
        const struct claim_row *claim = &claims[trial % COUNT_OF(claims)];
        struct algorithm *algorithm = test_algorithm_new(claim->scheme, claim->params);
        struct instance *instance = crowded_instance_new(&random, trial % 2, 7);
        struct solution *solution = checked_solution_new(instance, has_single_copies(algorithm));
        struct game game;
        game_play(&game, algorithm, instance, solution, 0);
        require_ok(tape_write_text(&game.tape, "1111111111111111", &error), &error);
        struct referee again;
        referee_init(&again, instance, algorithm_rules(algorithm), &game.tape);
        require_ok(local_play(&again, (struct player_setup){.algorithm = algorithm}, &error),
                   &error);
        assert_int_equal(again.advice_bits, game.referee.advice_bits);
        assert_true(mpq_equal(again.knapsack.gain, game.referee.knapsack.gain));
        referee_clear(&again);
        game_clear(&game);
        solution_free(solution);
        instance_free(instance);
        algorithm_free(algorithm);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gains_match_the_independent_model),
        cmocka_unit_test(corrected_delta_holds_where_the_proofs_fails),
        cmocka_unit_test(near_optimal_tape_has_the_documented_layout),
        cmocka_unit_test(guarantees_hold_exactly_on_crowded_instances),
        cmocka_unit_test(bounds_on_the_bits_hold_where_the_optimum_has_many_items),
        cmocka_unit_test(bits_beyond_those_read_change_nothing),
    };
    return cmocka_run_group_tests_name("schemes", tests, NULL, NULL);
}
