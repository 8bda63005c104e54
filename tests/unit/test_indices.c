/* The claims of `indices`, on the packings that its proof has a case for. The solver prefers few
 * distinct items, so those are made here, and handed to the encoder as its solution. */
#include "common/game/algorithm_new.h"
#include "server/game/report.h"
#include "tests/support/games.h"
#include "tests/support/packings.h"

enum {
    UNIT = 1 << 20,
    MOST_ITEMS = 40,
};

/* The ratios and the bits beside the k distances, by the formulas of docs/staircase.md. */
static const struct setting {
    const char *params, *simple, *general;
    size_t k, bits;
} settings[] = {
    {"{\"k\": \"1\"}", "353/300", "353/300", 1, 519},
    {"{\"k\": \"1\", \"epsilon\": \"1/10000\"}", "35003/30000", "35003/30000", 1, 1104},
    {"{\"k\": \"1\", \"epsilon\": \"6\"}", "43/6", "43/6", 1, 130},
    {"{\"k\": \"2\", \"epsilon\": \"1/10000\"}", "75007/70000", "80007/70000", 2, 1126},
    {"{\"k\": \"3\", \"epsilon\": \"1/10000\"}", "31003/30000", "32003/30000", 3, 1148},
};

struct draft {
    uint64_t sizes[MOST_ITEMS], values[MOST_ITEMS], copies[MOST_ITEMS];
    size_t length;
};

/* Sizes a hair from small multiples of one unit, with values that rise with the hair, so that an
 * exchange always loses. Now and then an item is tiny, and has many copies. */
static struct draft draw_packing(struct random *random, size_t k, bool simple)
{
    struct draft draft = {.length = k + 1 + random_between(random, 0, 3)};
    if (random_between(random, 0, 30) == 0)
        draft.length = MOST_ITEMS;
    uint64_t doublings = random_between(random, 0, k + 1);
    uint64_t steepness = UINT64_C(1) << random_between(random, 10, 17);
    for (size_t i = 0; i < draft.length; i++) {
        uint64_t units = UINT64_C(1) << random_between(random, 0, doublings);
        uint64_t hair = random_between(random, 0, 15);
        bool tiny = random_between(random, 0, 20) == 0;
        draft.sizes[i] = (tiny ? 1 : units * UNIT) + hair;
        draft.values[i] = draft.sizes[i] + (simple || tiny ? 0 : hair * steepness);
        draft.copies[i] = tiny ? random_between(random, 1, UNIT / 4) : 1;
    }
    return draft;
}

/* Each item follows a decoy that is a hair larger, and the packing fills the knapsack. */
static struct instance *instance_new_for(const struct draft *draft, bool simple,
                                         struct solution *solution)
{
    struct instance *instance = instance_new();
    RATIONALS(size, value, copies, capacity);
    for (size_t i = 0; i < draft->length; i++) {
        mpq_set_ui(size, draft->sizes[i] + 1, 1);
        mpq_set_ui(value, draft->values[i] + simple, 1);
        test_add_item(instance, size, value);
        mpq_set_ui(size, draft->sizes[i], 1);
        mpq_set_ui(value, draft->values[i], 1);
        test_add_item(instance, size, value);
        mpq_set_ui(copies, draft->copies[i], 1);
        packing_add(&solution->packing, instance_count(instance), mpq_numref(copies));
        mpq_mul(size, size, copies);
        mpq_add(capacity, capacity, size);
        mpq_mul(value, value, copies);
        mpq_add(solution->optimum, solution->optimum, value);
    }
    mpq_set(solution->upper_bound, solution->optimum);
    instance_set_capacity(instance, capacity);
    return instance;
}

static size_t delta_code(size_t n)
{
    size_t length = 64 - (size_t)__builtin_clzll(n);
    return length + 2 * (63 - (size_t)__builtin_clzll(length));
}

static void check_claims(const struct setting *setting, const struct algorithm *algorithm,
                         const struct instance *instance, const struct solution *solution)
{
    struct game game;
    game_play(&game, algorithm, instance, solution, 0);
    struct knapsack *knapsack = &game.referee.knapsack;
    check_packing(instance, &knapsack->packing, knapsack->gain);
    assert_int_equal(game.referee.advice_bits, game.tape.bits.length);

    bool simple = instance_is_simple(instance);
    struct claim claim = claim_of(algorithm, instance, simple, &game.tape);
    assert_number(claim.guarantee, simple ? setting->simple : setting->general);
    mpq_mul(knapsack->gain, knapsack->gain, claim.guarantee);
    assert_true(mpq_cmp(solution->optimum, knapsack->gain) <= 0);
    if (instance_count(instance) >= setting->k)
        assert_int_equal(claim.bits,
                         setting->k * delta_code(instance_count(instance)) + setting->bits);
    assert_true(game.referee.advice_bits <= claim.bits);
    game_clear(&game);
}

/* Some trials put the upper bound out of reach, as a stopped solver may. No tape then gains enough,
 * and the one that gains most must keep the claim. */
static void indices_keeps_its_claims_on_tight_packings(void **state)
{
    (void)state;
    struct random random = {1};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        struct algorithm *algorithm = test_algorithm_new("indices", settings[i].params);
        for (size_t trial = 0; trial < 300; trial++) {
            struct draft draft = draw_packing(&random, settings[i].k, trial % 3 == 0);
            struct solution *solution = solution_new();
            struct instance *instance = instance_new_for(&draft, trial % 3 == 0, solution);
            if (trial % 20 == 0)
                mpq_mul_2exp(solution->upper_bound, solution->optimum, 8);
            check_claims(&settings[i], algorithm, instance, solution);
            solution_free(solution);
            instance_free(instance);
        }
        algorithm_free(algorithm);
    }
}

/* On each of these, one kind of packing in the proof gains over 5% more than the other two. Under
 * an upper bound out of reach, the encoder writes the tape that gains most. */
static void each_kind_of_packing_in_the_proof_is_tried(void **state)
{
    (void)state;
    static const struct {
        size_t setting;
        struct draft draft;
        unsigned long least_gain;
    } cases[] = {
        /* An exchange. */
        {3,
         {{1000014, 1000010, 3000006, 6000007}, {1236, 1243, 3799, 7656}, {1, 1, 1, 1}, 4},
         13900},
        /* A unit dropped to make room. */
        {1, {{1020000, 680000, 30000}, {1000, 600, 22}, {1, 1, 10}, 3}, 1795},
        /* A pair. */
        {1,
         {{4000003, 4000001, 2000010, 3000008}, {4338, 4005, 1986, 3663}, {1, 1, 1, 1}, 4},
         14600},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct algorithm *algorithm =
            test_algorithm_new("indices", settings[cases[i].setting].params);
        struct solution *solution = solution_new();
        struct instance *instance = instance_new_for(&cases[i].draft, false, solution);
        mpq_mul_2exp(solution->upper_bound, solution->optimum, 8);
        struct game game;
        game_play(&game, algorithm, instance, solution, 0);
        assert_true(mpq_cmp_ui(game.referee.knapsack.gain, cases[i].least_gain, 1) >= 0);
        game_clear(&game);
        solution_free(solution);
        instance_free(instance);
        algorithm_free(algorithm);
    }
}

static void indices_keeps_its_claims_on_crowded_instances(void **state)
{
    (void)state;
    struct random random = {2};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        struct algorithm *algorithm = test_algorithm_new("indices", settings[i].params);
        for (unsigned trial = 0; trial < 360; trial++) {
            struct instance *instance = crowded_instance_new(&random, trial % 2, 7 + trial % 9);
            struct solution *solution = test_solution_new(instance);
            check_claims(&settings[i], algorithm, instance, solution);
            solution_free(solution);
            instance_free(instance);
        }
        algorithm_free(algorithm);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(indices_keeps_its_claims_on_tight_packings),
        cmocka_unit_test(each_kind_of_packing_in_the_proof_is_tried),
        cmocka_unit_test(indices_keeps_its_claims_on_crowded_instances),
    };
    return cmocka_run_group_tests_name("indices", tests, NULL, NULL);
}
