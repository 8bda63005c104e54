#include "server/solver/engines.h"
#include "server/solver/few/method.h"
#include "tests/support/games.h"
#include "tests/support/packings.h"
#include "tests/support/solving.h"

enum {
    PLENTY = 1 << 20,
    MOST_ITEMS = 60,
};

static const struct solver_options to_the_end = {0};

static const struct engines each_way[] = {
    {.words = true, .shortcuts = true, .most_states = PLENTY},
    {.words = true, .most_states = PLENTY}, /* step-off */
    {.words = true, .most_states = 0},      /* depth first */
    {.words = true, .shortcuts = true, .most_states = 5},
    {.method = &halves_method, .words = true, .most_states = PLENTY},
    {.method = &residues_method, .words = true, .most_states = PLENTY},
    {.method = &lattice_method},
    {.words = false}, /* branch and bound */
};

/* Solves it in the first few ways, and frees it. */
static void check_optimum(struct instance *instance, mpq_srcptr optimum, size_t ways, uint64_t seed)
{
    for (size_t way = 0; way < ways; way++) {
        struct solution *solution = solve_with(instance, &to_the_end, &each_way[way]);
        check_packing(instance, &solution->packing, solution->optimum);
        if (solution->stop != STOP_PROVEN || !mpq_equal(solution->optimum, optimum) ||
            !mpq_equal(solution->upper_bound, optimum))
            test_failed(__FILE__, __LINE__, "seed %lu, way %zu: %s for %s", seed, way,
                        number_excerpt(solution->optimum).text, number_excerpt(optimum).text);
        solution_free(solution);
    }
    instance_free(instance);
}

static void add(struct instance *instance, mpq_srcptr size, mpq_srcptr value)
{
    test_add_item(instance, size, value);
}

static void check_by_brute_force(struct instance *instance, uint64_t seed)
{
    mpq_t optimum;
    mpq_init(optimum);
    brute_force(optimum, instance);
    check_optimum(instance, optimum, COUNT_OF(each_way), seed);
    mpq_clear(optimum);
}

static void crowded_sizes_match_brute_force(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < trials(2000); seed++) {
        struct random random = {seed};
        check_by_brute_force(crowded_instance_new(&random, seed % 2, 4 + (unsigned)seed % 7), seed);
    }
}

/* number = (whole * 2^bits + a little) / 2^shift. */
static void set_beside(mpq_ptr number, uint64_t whole, unsigned bits, unsigned shift,
                       struct random *random)
{
    mpq_set_ui(number, whole, 1);
    mpz_mul_2exp(mpq_numref(number), mpq_numref(number), bits);
    mpz_add_ui(mpq_numref(number), mpq_numref(number), random_between(random, 0, 4));
    mpz_sub_ui(mpq_numref(number), mpq_numref(number), 2);
    mpq_div_2exp(number, number, shift);
}

/* Small numbers would tie, so the last bits decide: at the top of a word, and far beyond. */
static void last_bits_match_brute_force(void **state)
{
    (void)state;
    static const unsigned widths[] = {2, 30, 50, 58, 59, 60, 64, 130, 1200};
    mpq_t size, value;
    mpq_inits(size, value, NULL);
    for (uint64_t seed = 0; seed < trials(2000); seed++) {
        struct random random = {seed};
        unsigned size_bits = widths[random_between(&random, 0, COUNT_OF(widths) - 1)];
        unsigned value_bits = widths[random_between(&random, 0, COUNT_OF(widths) - 1)];
        unsigned shift = seed % 2 ? size_bits : 0;
        struct instance *instance = instance_new();
        set_beside(size, random_between(&random, 10, 32), size_bits, shift, &random);
        instance_set_capacity(instance, size);
        for (uint64_t count = random_between(&random, 1, 7); count > 0; count--) {
            uint64_t whole = random_between(&random, 4, 16);
            set_beside(size, whole, size_bits, shift, &random);
            set_beside(value, whole + random_between(&random, 0, seed % 3), value_bits, 0, &random);
            add(instance, size, value);
        }
        check_by_brute_force(instance, seed);
    }
    mpq_clears(size, value, NULL);
}

struct integers {
    size_t count;
    uint64_t capacity, sizes[MOST_ITEMS], values[MOST_ITEMS];
};

static uint64_t draw_value(struct random *random, uint64_t family, uint64_t size)
{
    switch (family % 8) {
    case 0:
        return size;
    case 1:
        return size + 5;
    case 2:
        return size > 5 ? size - 5 : 0;
    case 3:
        return size + random_between(random, 0, 3);
    case 4:
        return size * size + random_between(random, 0, size);
    case 5:
        return 6 * (20 * size + random_between(random, 0, size));
    case 6:
        return (size << 40) + random_between(random, 0, 1000);
    default:
        return random_between(random, 0, 300);
    }
}

static struct integers draw_integers(uint64_t seed, size_t most_items, uint64_t most_least_size)
{
    struct random random = {seed};
    struct integers drawn = {.count = random_between(&random, 2, most_items)};
    uint64_t least = random_between(&random, 1, most_least_size);
    uint64_t most = least + random_between(&random, 1, seed % 3 ? least : 3 * most_least_size);
    drawn.capacity = random_between(&random, least, (seed % 5 ? 6 : 30) * most);
    for (size_t i = 0; i < drawn.count; i++) {
        drawn.sizes[i] = random_between(&random, least, most) * (seed % 7 ? 1 : 3);
        drawn.values[i] = draw_value(&random, seed, drawn.sizes[i]);
    }
    return drawn;
}

/* The textbook's dynamic program. */
static uint64_t table_optimum(const struct integers *drawn)
{
    uint64_t *best = memory_new(drawn->capacity + 1, sizeof *best);
    for (size_t i = 0; i < drawn->count; i++)
        for (uint64_t room = drawn->sizes[i]; room <= drawn->capacity; room++)
            if (best[room - drawn->sizes[i]] + drawn->values[i] > best[room])
                best[room] = best[room - drawn->sizes[i]] + drawn->values[i];
    uint64_t optimum = best[drawn->capacity];
    free(best);
    return optimum;
}

static struct instance *instance_of(const struct integers *drawn)
{
    struct instance *instance = instance_new();
    mpq_t size, value;
    mpq_inits(size, value, NULL);
    mpq_set_ui(size, drawn->capacity, 1);
    instance_set_capacity(instance, size);
    for (size_t i = 0; i < drawn->count; i++) {
        mpq_set_ui(size, drawn->sizes[i], 1);
        mpq_set_ui(value, drawn->values[i], 1);
        add(instance, size, value);
    }
    mpq_clears(size, value, NULL);
    return instance;
}

static void check_by_table(uint64_t count, size_t most_items, uint64_t most_least_size, size_t ways)
{
    mpq_t optimum;
    mpq_init(optimum);
    for (uint64_t seed = 0; seed < trials(count); seed++) {
        struct integers drawn = draw_integers(seed, most_items, most_least_size);
        mpq_set_ui(optimum, table_optimum(&drawn), 1);
        check_optimum(instance_of(&drawn), optimum, ways, seed);
    }
    mpq_clear(optimum);
}

static void every_engine_matches_the_table(void **state)
{
    (void)state;
    check_by_table(1500, 5, 30, COUNT_OF(each_way));
    check_by_table(1500, 16, 60, COUNT_OF(each_way) - 1);
    check_by_table(1500, MOST_ITEMS, 600, 2);
}

/* Denominators of their own make the numbers wide, and break the ties far down. */
static void rounding_matches_branch_and_bound(void **state)
{
    (void)state;
    mpq_t size, value;
    mpq_inits(size, value, NULL);
    for (uint64_t seed = 0; seed < trials(600); seed++) {
        struct integers drawn = draw_integers(seed, 7, 40);
        struct random random = {~seed};
        struct instance *instance = instance_new();
        mpq_set_ui(size, drawn.capacity, 1);
        instance_set_capacity(instance, size);
        for (size_t i = 0; i < drawn.count; i++) {
            unsigned bits = 40 + (unsigned)random_between(&random, 0, 40);
            set_beside(size, drawn.sizes[i], bits, bits, &random);
            set_beside(value, drawn.values[i] + 1, bits, bits, &random);
            add(instance, size, value);
        }
        struct solution *reference =
            solve_with(instance, &to_the_end, &(struct engines){.words = false});
        check_optimum(instance, reference->optimum, 2, seed);
        solution_free(reference);
    }
    mpq_clears(size, value, NULL);
}

/* From the square of the largest size on, more room only adds copies of a densest item. */
static void vast_capacities_continue_the_table(void **state)
{
    (void)state;
    mpq_t capacity, optimum;
    mpq_inits(capacity, optimum, NULL);
    for (uint64_t seed = 0; seed < trials(300); seed++) {
        struct integers drawn = draw_integers(seed, 12, 12);
        drawn.capacity += 150UL * 150;
        size_t densest = 0;
        for (size_t i = 1; i < drawn.count; i++)
            if (drawn.values[i] * drawn.sizes[densest] > drawn.values[densest] * drawn.sizes[i])
                densest = i;
        mpz_ui_pow_ui(mpq_numref(optimum), 10, 9 + seed % 16);
        mpz_mul_ui(mpq_numref(capacity), mpq_numref(optimum), drawn.sizes[densest]);
        mpz_mul_ui(mpq_numref(optimum), mpq_numref(optimum), drawn.values[densest]);
        mpz_add_ui(mpq_numref(capacity), mpq_numref(capacity), drawn.capacity);
        mpz_add_ui(mpq_numref(optimum), mpq_numref(optimum), table_optimum(&drawn));
        struct instance *instance = instance_of(&drawn);
        instance_set_capacity(instance, capacity);
        check_optimum(instance, optimum, 2, seed);
    }
    mpq_clears(capacity, optimum, NULL);
}

static void edge_cases_have_their_optima(void **state)
{
    (void)state;
    static const struct {
        const char *capacity, *items, *optimum;
    } cases[] = {
        {"1", "", "0"},
        {"1", "0 2 1/2:0", "0"},
        {"1", "0:0 1e40 1e-40:0", "0"},
        {"1", "0.1", "1"},
        {"1", "1e-30:3e-30 1/2:1", "3"},
        {"1", "1e-400:1e-400 3/4:1", "5/4"},
        {"18446744073709551615", "18446744073709551615 18446744073709551614:18446744073709551615",
         "18446744073709551615"},
        {"18446744073709551615", "2:18446744073709551615 1:1",
         "170141183460469231704017187605319778306"},
        {"1e30", "7e29:8 3e29:3 1e40:1e50", "11"},
    };
    mpq_t optimum;
    mpq_init(optimum);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        require(number_parse_plain(optimum, cases[i].optimum));
        check_optimum(test_instance_new(cases[i].capacity, cases[i].items), optimum,
                      COUNT_OF(each_way), i);
    }
    mpq_clear(optimum);
}

/* The optima are from trying every count of the large items, with the tiny one in the rest. */
static void a_tiny_item_fills_up_after_large_ones(void **state)
{
    (void)state;
    static const struct {
        const char *capacity, *items, *optimum;
    } cases[] = {
        {"1e15", "100084:100084000 177490926183939:178503090035157756", "1005060819240440780"},
        {"1e12",
         "539902457209:539922931995137 226840167529:226934788192516 "
         "122026394597:122501789425281 603725962271:608923855225417 994:994000",
         "1006624076805260"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct instance *instance = test_instance_new(cases[i].capacity, cases[i].items);
        struct solution *solution =
            solve(instance, &(struct solver_options){.work_limit = 1 << 24});
        assert_int_equal(solution->stop, STOP_PROVEN);
        assert_number(solution->optimum, cases[i].optimum);
        solution_free(solution);
        instance_free(instance);
    }
}

/* Each item is worth 5 less than its size, and no three come near the capacity. So the planted four
 * are optimal. */
static void four_of_many_sparse_sizes_fill_up_soon(void **state)
{
    (void)state;
    const struct solver_options options = {.work_limit = 1 << 20};
    mpq_t size, value;
    mpq_inits(size, value, NULL);
    for (uint64_t seed = 0; seed < trials(8); seed++) {
        struct random random = {seed};
        struct instance *instance = instance_new();
        uint64_t capacity = 0;
        for (size_t row = 0; row < 1000; row++) {
            uint64_t drawn = random_between(&random, row < 4 ? 80000000 : 1000000, 100000000);
            capacity += row < 4 ? drawn : 0;
            mpq_set_ui(size, drawn, 1);
            mpq_set_ui(value, drawn - 5, 1);
            add(instance, size, value);
        }
        mpq_set_ui(size, capacity, 1);
        instance_set_capacity(instance, size);
        struct solution *solution = solve_with(instance, &options, &each_way[0]);
        check_packing(instance, &solution->packing, solution->optimum);
        assert_int_equal(solution->stop, STOP_PROVEN);
        assert_int_equal(mpq_cmp_ui(solution->optimum, capacity - 20, 1), 0);
        solution_free(solution);
        instance_free(instance);
    }
    mpq_clears(size, value, NULL);
}

/* A value is its size and about a hundredth, and no denominator is common. The proof lists the few
 * packings that tie once rounded. Branch and bound on rationals does not end in time. */
static void many_correlated_fractions_are_proven_soon(void **state)
{
    (void)state;
    struct random random = {1};
    struct instance *instance = instance_new();
    mpq_t size, value;
    mpq_inits(size, value, NULL);
    for (size_t row = 0; row < 1000; row++) {
        uint64_t below = random_between(&random, 1000000, 1000000000);
        uint64_t above = random_between(&random, below / 1000, below / 100);
        mpq_set_ui(size, above, below);
        mpq_set_ui(value, above + below / 100, below);
        mpq_canonicalize(size);
        mpq_canonicalize(value);
        add(instance, size, value);
    }
    struct solution *solution = solve(instance, &(struct solver_options){.work_limit = 1 << 22});
    assert_int_equal(solution->stop, STOP_PROVEN);
    check_packing(instance, &solution->packing, solution->optimum);
    solution_free(solution);
    mpq_clears(size, value, NULL);
    instance_free(instance);
}

static void the_earliest_of_equal_items_is_packed(void **state)
{
    (void)state;
    struct instance *instance = test_instance_new("10", "9:1 7:8 3:3 7:8 3:3 3:3");
    for (size_t way = 0; way < COUNT_OF(each_way); way++) {
        struct solution *solution = solve_with(instance, &to_the_end, &each_way[way]);
        require(solution->packing.length == 2);
        assert_int_equal(solution->packing.entries[0].index, 2);
        assert_int_equal(solution->packing.entries[1].index, 3);
        solution_free(solution);
    }
    instance_free(instance);
}

/* Sizes of this many bits, with a capacity that one of each of the first twelve fills exactly. */
static struct instance *planted_instance_new(unsigned bits)
{
    struct random random = {bits};
    struct instance *instance = instance_new();
    mpq_t size, capacity;
    mpq_inits(size, capacity, NULL);
    for (size_t i = 0; i < 200; i++) {
        mpq_set_ui(size, random_between(&random, 3UL << 54, 4UL << 54), 1);
        mpq_mul_2exp(size, size, bits - 56);
        mpz_add_ui(mpq_numref(size), mpq_numref(size), random_word(&random) >> 32);
        add(instance, size, size);
        if (i < 12)
            mpq_add(capacity, capacity, size);
    }
    instance_set_capacity(instance, capacity);
    mpq_clears(size, capacity, NULL);
    return instance;
}

static void check_stopped(const struct solver_options *options, enum solver_stop stop)
{
    for (unsigned bits = 56; bits < 200; bits += 100) {
        struct instance *instance = planted_instance_new(bits);
        for (size_t way = 0; way < COUNT_OF(each_way); way++) {
            struct solution *solution = solve_with(instance, options, &each_way[way]);
            assert_int_equal(solution->stop, stop);
            check_packing(instance, &solution->packing, solution->optimum);
            require(relative_gap(solution->optimum, solution->upper_bound) < 0.1);
            require(mpq_cmp(solution->upper_bound, instance_capacity(instance)) >= 0);
            solution_free(solution);
        }
        instance_free(instance);
    }
}

static void a_stop_leaves_a_packing_and_a_true_bound(void **state)
{
    (void)state;
    check_stopped(&(struct solver_options){.time_limit = 1e-9}, STOP_TIME_LIMIT);
    check_stopped(&(struct solver_options){.work_limit = 1}, STOP_TIME_LIMIT);
    int calls = 0;
    check_stopped(&(struct solver_options){.progress = stop_at_once, .context = &calls},
                  STOP_INTERRUPTED);
    assert_int_equal(calls, 2 * COUNT_OF(each_way));
}

/* Many packings tie once rounded. Listing them is little work, but adding them up is not. */
static void sums_of_wide_numbers_count_towards_a_limit(void **state)
{
    (void)state;
    struct instance *instance = test_instance_new("29", "");
    mpq_t size, value;
    mpq_inits(size, value, NULL);
    for (unsigned long whole = 3; whole < 12; whole++) {
        mpq_set_ui(size, whole, 1);
        mpz_ui_pow_ui(mpq_denref(value), 1000 + whole, 1000);
        mpz_set_ui(mpq_numref(value), 1);
        mpq_add(value, value, size);
        add(instance, size, value);
    }
    mpq_clears(size, value, NULL);
    struct solution *stopped =
        solve_with(instance, &(struct solver_options){.work_limit = 300000}, &each_way[0]);
    struct solution *finished = solve(instance, &to_the_end);
    assert_int_equal(stopped->stop, STOP_TIME_LIMIT);
    assert_int_equal(finished->stop, STOP_PROVEN);
    require(mpq_cmp(stopped->upper_bound, finished->optimum) >= 0);
    solution_free(finished);
    solution_free(stopped);
    instance_free(instance);
}

static void the_gap_stops_only_after_its_work_and_always_alike(void **state)
{
    (void)state;
    struct instance *instance = planted_instance_new(56);
    struct engines engines = each_way[0];
    engines.work_before_gap = 1000000;
    struct solution *wide = solve_with(instance, &(struct solver_options){.gap = 0.5}, &engines);
    struct solution *narrow = solve_with(instance, &(struct solver_options){.gap = 1e-3}, &engines);
    require(wide->stop == STOP_GAP && narrow->stop == STOP_GAP);
    require(wide->work >= engines.work_before_gap && wide->work == narrow->work);
    require(mpq_equal(wide->optimum, narrow->optimum));
    solution_free(narrow);
    solution_free(wide);
    instance_free(instance);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(crowded_sizes_match_brute_force),
        cmocka_unit_test(last_bits_match_brute_force),
        cmocka_unit_test(every_engine_matches_the_table),
        cmocka_unit_test(rounding_matches_branch_and_bound),
        cmocka_unit_test(vast_capacities_continue_the_table),
        cmocka_unit_test(edge_cases_have_their_optima),
        cmocka_unit_test(a_tiny_item_fills_up_after_large_ones),
        cmocka_unit_test(four_of_many_sparse_sizes_fill_up_soon),
        cmocka_unit_test(many_correlated_fractions_are_proven_soon),
        cmocka_unit_test(the_earliest_of_equal_items_is_packed),
        cmocka_unit_test(a_stop_leaves_a_packing_and_a_true_bound),
        cmocka_unit_test(sums_of_wide_numbers_count_towards_a_limit),
        cmocka_unit_test(the_gap_stops_only_after_its_work_and_always_alike),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
