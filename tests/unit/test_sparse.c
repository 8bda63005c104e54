/* The exchange step of sparse. The solver prefers few distinct items, so the packings with hundreds
 * of them are made here, and handed to the encoder as its solution. */
#include "common/game/algorithm_new.h"
#include "common/game/encoder.h"
#include "common/schemes/subsets.h"
#include "tests/support/games.h"
#include "tests/support/packings.h"

#include <inttypes.h>

/* ---- Close subsets ---- */

static int64_t sum_of(const int64_t *numbers, uint32_t set)
{
    int64_t sum = 0;
    for (size_t i = 0; set >> i; i++)
        sum += set >> i & 1 ? numbers[i] : 0;
    return sum;
}

static int64_t least_gap(const int64_t *numbers, size_t count)
{
    int64_t least = INT64_MAX;
    for (uint32_t one = 1; one < 1U << count; one++)
        for (uint32_t other = 0; other < one; other++) {
            int64_t gap = imaxabs(sum_of(numbers, one) - sum_of(numbers, other));
            least = gap < least ? gap : least;
        }
    return least;
}

/* An encoder, since only a scheme's functions have a context. */
static void compare_with_brute_force(akp_context *context, akp_oracle *oracle)
{
    (void)oracle;
    struct subset_search search = {.context = context};
    struct random random = {1};
    for (size_t trial = 0; trial < 400; trial++) {
        int64_t numbers[8] = {0};
        size_t count = 1 + trial % COUNT_OF(numbers);
        uint64_t most = UINT64_C(1) << random_between(&random, 1, 59);
        for (size_t i = 0; i < count; i++)
            numbers[i] = (int64_t)random_between(&random, 0, most);
        struct difference found = closest_subsets(&search, numbers, count, 0);
        assert_true((found.plus | found.minus) != 0 && (found.plus & found.minus) == 0);
        assert_int_equal(found.gap, sum_of(numbers, found.plus) - sum_of(numbers, found.minus));
        assert_int_equal(imaxabs(found.gap), least_gap(numbers, count));
    }
}

/* No two subsets of the powers of 2 have one sum, until the last number makes up for them all. */
static void search_to_the_last_number(akp_context *context, akp_oracle *oracle)
{
    (void)oracle;
    int64_t numbers[MOST_NUMBERS];
    for (size_t i = 0; i < MOST_NUMBERS; i++)
        numbers[i] = INT64_C(1) << i;
    numbers[MOST_NUMBERS - 1]--;
    struct subset_search search = {.context = context};
    struct difference found = closest_subsets(&search, numbers, MOST_NUMBERS, 0);
    assert_int_equal(found.gap, 0);
    assert_int_equal(found.plus, 1U << (MOST_NUMBERS - 1));
    assert_int_equal(found.minus, found.plus - 1);
}

static void run_as_encoder(void (*encode)(akp_context *context, akp_oracle *oracle))
{
    struct error error;
    akp_scheme scheme = {.name = "test", .encode = encode};
    struct algorithm *algorithm = algorithm_new(&scheme, NULL, NULL, &error);
    require_ok(algorithm, &error);
    struct instance *instance = instance_new();
    struct solution *solution = solution_new();
    struct tape tape = {0};
    require_ok(local_encode(algorithm, instance, solution, &tape, &error), &error);
    tape_clear(&tape);
    solution_free(solution);
    instance_free(instance);
    algorithm_free(algorithm);
}

static void the_closest_subsets_are_found(void **state)
{
    (void)state;
    run_as_encoder(compare_with_brute_force);
    run_as_encoder(search_to_the_last_number);
}

/* ---- Wide packings ---- */

/* K, the most parts and the bound on the bits at n = 1000, by the formulas of docs/schemes.md. */
static const struct setting {
    const char *params;
    unsigned long k, most_parts, most_bits;
} settings[] = {
    {"{\"epsilon\": \"1/10\"}", 34, 8, 185},
    {"{\"epsilon\": \"1/100\"}", 304, 11, 287},
    {"{\"epsilon\": \"1/1000\"}", 3004, 14, 407},
};

enum {
    ITEMS = 1000,
    DELTA = 1000000000, /* as a size */
};

enum values {
    VALUES_SIMPLE,
    VALUES_UNRELATED,
    VALUES_OF_ALL_MAGNITUDES,
    VALUE_KINDS,
};

struct wide {
    struct instance *instance;
    struct solution *solution;
};

static uint64_t draw_value(struct random *random, enum values kind, uint64_t size)
{
    if (kind == VALUES_SIMPLE)
        return size;
    return random_between(random, DELTA, UINT64_C(2) * DELTA)
           << (kind == VALUES_UNRELATED ? 0 : random_between(random, 0, 20));
}

static void add_item(struct wide *wide, uint64_t size, uint64_t value, uint64_t copies)
{
    mpq_t numbers[3];
    mpq_inits(numbers[0], numbers[1], numbers[2], NULL);
    mpq_set_ui(numbers[0], size, 1);
    mpq_set_ui(numbers[1], value, 1);
    mpq_set_ui(numbers[2], copies, 1);
    test_add_item(wide->instance, numbers[0], numbers[1]);
    if (copies > 0)
        packing_add(&wide->solution->packing, instance_count(wide->instance),
                    mpq_numref(numbers[2]));
    mpq_mul(numbers[1], numbers[1], numbers[2]);
    mpq_add(wide->solution->optimum, wide->solution->optimum, numbers[1]);
    mpq_clears(numbers[0], numbers[1], numbers[2], NULL);
}

/* Items a little above delta, as many as fit, and with `filler`, one of size 1 in the rest. With
 * simple values and the filler, the packing is thus optimal. */
static struct wide wide_new(struct random *random, unsigned long k, enum values kind, bool filler)
{
    struct wide wide = {instance_new(), solution_new()};
    uint64_t room = k * DELTA, most_copies = random_between(random, 1, 1 + k / 150);
    mpq_set_ui(wide.solution->upper_bound, room, 1);
    instance_set_capacity(wide.instance, wide.solution->upper_bound);
    for (size_t index = 1; index < ITEMS; index++) {
        uint64_t size = random_between(random, DELTA + 1, DELTA + DELTA / 4);
        uint64_t copies = random_between(random, 1, most_copies);
        copies = copies * size <= room ? copies : 0;
        add_item(&wide, size, draw_value(random, kind, size), copies);
        room -= copies * size;
    }
    add_item(&wide, 1, 1, filler ? room : 0);
    return wide;
}

/* Checks the bound on the bits, and that the gain is at least `kept` K-ths of the optimum. Gives
 * the count of distinct items packed, and frees the packing. */
static size_t check_play(struct wide wide, const char *params, unsigned long most_bits,
                         unsigned long kept, unsigned long k)
{
    struct algorithm *algorithm = test_algorithm_new("sparse", params);
    struct game game;
    game_play(&game, algorithm, wide.instance, wide.solution, 0);
    check_packing(wide.instance, &game.referee.knapsack.packing, game.referee.knapsack.gain);
    assert_in_range(game.referee.advice_bits, 1, most_bits);
    mpq_div(game.referee.knapsack.gain, game.referee.knapsack.gain, wide.solution->optimum);
    assert_true(mpq_cmp_ui(game.referee.knapsack.gain, kept, k) >= 0);
    size_t distinct = game.referee.knapsack.packing.length;
    game_clear(&game);
    algorithm_free(algorithm);
    solution_free(wide.solution);
    instance_free(wide.instance);
    return distinct;
}

/* Under an upper bound out of reach, the encoder does only what the proof does. */
static void put_the_upper_bound_out_of_reach(struct solution *solution)
{
    mpq_mul_2exp(solution->upper_bound, solution->optimum, 64);
    solution->stop = STOP_TIME_LIMIT;
}

static void exchanges_leave_few_items_and_lose_under_a_kth(void **state)
{
    (void)state;
    struct random random = {2};
    for (size_t trial = 0; trial < 27; trial++) {
        const struct setting *setting = &settings[trial % COUNT_OF(settings)];
        struct wide wide = wide_new(&random, setting->k, trial / 3 % VALUE_KINDS, false);
        assert_true(wide.solution->packing.length > (setting->k > 300 ? 100 : 25));
        put_the_upper_bound_out_of_reach(wide.solution);
        assert_in_range(
            check_play(wide, setting->params, setting->most_bits, setting->k - 1, setting->k),
            setting->most_parts / 2, setting->most_parts);
    }
}

/* The proof would stop at ceil(log K) + 2 parts. */
static void the_slack_is_spent_on_fewer_items(void **state)
{
    (void)state;
    struct random random = {3};
    for (size_t trial = 0; trial < 9; trial++) {
        const struct setting *setting = &settings[trial % COUNT_OF(settings)];
        struct wide wide = wide_new(&random, setting->k, VALUES_SIMPLE, true);
        assert_true(mpq_equal(wide.solution->optimum, wide.solution->upper_bound));
        assert_in_range(
            check_play(wide, setting->params, setting->most_bits, setting->k - 4, setting->k - 1),
            1, 3);
    }
}

/* K has 69 bits here, which asks for closer sets than the search can find. */
static void the_ratio_holds_where_no_exchange_is_found(void **state)
{
    (void)state;
    struct random random = {4};
    struct wide wide = wide_new(&random, 304, VALUES_UNRELATED, false);
    size_t distinct = wide.solution->packing.length;
    put_the_upper_bound_out_of_reach(wide.solution);
    assert_true(distinct > 71);
    assert_int_equal(check_play(wide, "{\"epsilon\": \"1e-20\"}", SIZE_MAX, 1, 1), distinct);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_closest_subsets_are_found),
        cmocka_unit_test(exchanges_leave_few_items_and_lose_under_a_kth),
        cmocka_unit_test(the_slack_is_spent_on_fewer_items),
        cmocka_unit_test(the_ratio_holds_where_no_exchange_is_found),
    };
    return cmocka_run_group_tests_name("sparse", tests, NULL, NULL);
}
