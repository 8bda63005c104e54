/* The methods for few items, on numbers too long for brute force, and the choice among them. */
#include "server/solver/few/lll.h"
#include "server/solver/few/method.h"
#include "server/solver/prefilter.h"
#include "tests/support/few_items.h"
#include "tests/support/packings.h"
#include "tests/support/solving.h"

static const struct solver_options to_the_end = {0};
static const struct solver_options by_default = {.time_limit = 1000, .gap = 1e-9};

static struct few_items draw(uint64_t seed, size_t most_items, unsigned most_digits,
                             uint64_t copies)
{
    struct random random = {seed};
    struct shape shape = {.size_kind = (unsigned)(seed % SIZE_KINDS),
                          .value_kind = (unsigned)(seed % VALUE_KINDS)};
    shape.count = random_between(&random, 2, most_items);
    shape.digits = (unsigned)random_between(&random, 2, most_digits);
    shape.copies = random_between(&random, 1, copies);
    return few_items_draw(&random, shape);
}

/* With no other engine to fall back on. Whether it proves the optimum, which must then be this. */
static bool proves_alone(const struct method *method, const struct instance *instance,
                         mpq_srcptr optimum, uint64_t seed)
{
    struct solver_job job = {.instance = instance, .solution = solution_new()};
    meter_init(&job.meter, &to_the_end, job.solution, 0);
    struct prefilter prefilter;
    struct shortlist list;
    prefilter_init(&prefilter, &job);
    shortlist_init(&list, &job, &prefilter.rows);
    if (!job_over(&job))
        shortlist_narrow(&list);
    if (!job_over(&job))
        method->run(&list);
    shortlist_clear(&list);
    prefilter_clear(&prefilter);
    check_packing(instance, &job.solution->packing, job.solution->optimum);
    if (mpq_cmp(job.solution->upper_bound, optimum) < 0 ||
        mpq_cmp(job.solution->optimum, optimum) > 0)
        test_failed(__FILE__, __LINE__, "seed %lu: %s for %s", seed,
                    number_excerpt(job.solution->optimum).text, number_excerpt(optimum).text);
    bool proven = job_proven(&job);
    meter_clear(&job.meter);
    solution_free(job.solution);
    return proven;
}

static void long_numbers_match_the_textbook_halves(void **state)
{
    (void)state;
    mpq_t optimum;
    mpq_init(optimum);
    uint64_t by_halves = 0;
    for (uint64_t seed = 0; seed < trials(400); seed++) {
        struct few_items items = seed % 4 ? draw(seed, 8, 18, 16) : draw(seed, 4, 18, 150);
        if (!textbook_halves(optimum, &items, 20000))
            continue;
        struct instance *instance = few_items_instance_new(&items);
        require(proves_alone(&lattice_method, instance, optimum, seed));
        by_halves += proves_alone(&halves_method, instance, optimum, seed);
        proves_alone(&residues_method, instance, optimum, seed);
        instance_free(instance);
    }
    require(by_halves > trials(300));
    mpq_clear(optimum);
}

static void many_items_match_the_textbook_halves(void **state)
{
    (void)state;
    mpq_t optimum;
    mpq_init(optimum);
    uint64_t by_halves = 0;
    for (uint64_t seed = 0; seed < trials(150); seed++) {
        struct few_items items = draw(seed, 36, 18, 4);
        if (!textbook_halves(optimum, &items, 20000))
            continue;
        struct instance *instance = few_items_instance_new(&items);
        by_halves += proves_alone(&halves_method, instance, optimum, seed);
        instance_free(instance);
    }
    require(by_halves > trials(100));
    mpq_clear(optimum);
}

static void many_copies_match_the_textbook_residues(void **state)
{
    (void)state;
    mpq_t optimum;
    mpq_init(optimum);
    for (uint64_t seed = 0; seed < trials(400); seed++) {
        struct few_items items = draw(seed * VALUE_KINDS, 6, 4, seed % 2 ? 60 : 3000);
        require(textbook_residues(optimum, &items, 10000));
        struct instance *instance = few_items_instance_new(&items);
        require(proves_alone(&lattice_method, instance, optimum, seed));
        require(proves_alone(&residues_method, instance, optimum, seed));
        instance_free(instance);
    }
    mpq_clear(optimum);
}

static void sums_match_the_textbook_tables(void **state)
{
    (void)state;
    mpq_t optimum, by_table;
    mpq_inits(optimum, by_table, NULL);
    uint64_t by_bitset = 0;
    for (uint64_t seed = 0; seed < trials(200); seed++) {
        struct few_items items = draw(seed * VALUE_KINDS, 30, 6, 12);
        require(textbook_bitset(optimum, &items, 1 << 20));
        require(!textbook_table(by_table, &items, 100000) || mpq_equal(by_table, optimum));
        struct instance *instance = few_items_instance_new(&items);
        by_bitset +=
            items.capacity > 100000 && proves_alone(&bitset_method, instance, optimum, seed);
        instance_free(instance);
    }
    require(by_bitset > trials(50));
    mpq_clears(optimum, by_table, NULL);
}

/* The table's best choice for the capacity's residue, 900 of the second item, does not fit. */
static void residues_hand_over_when_their_best_choice_does_not_fit(void **state)
{
    (void)state;
    struct few_items items = {3, 10900, {1000, 1001, 1450}, {1000000, 1000999, 1400000}};
    struct instance *instance = few_items_instance_new(&items);
    mpq_t optimum;
    mpq_init(optimum);
    require(textbook_table(optimum, &items, 20000));
    require(!proves_alone(&residues_method, instance, optimum, 0));
    struct solution *solution = solve_with(
        instance, &to_the_end,
        &(struct engines){.method = &residues_method, .words = true, .most_states = 1000});
    assert_int_equal(solution->stop, STOP_PROVEN);
    check_packing(instance, &solution->packing, optimum);
    solution_free(solution);
    mpq_clear(optimum);
    instance_free(instance);
}

/* Where fewer items than the base has residues always fit, the table is exact for any values. */
static void lattice_and_residues_agree_on_vast_capacities(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < trials(300); seed++) {
        struct few_items items = draw(seed, 8, 4, 1000000000000000000);
        struct instance *instance = few_items_instance_new(&items);
        struct solution *solution =
            solve_with(instance, &to_the_end, &(struct engines){.method = &lattice_method});
        require(proves_alone(&residues_method, instance, solution->optimum, seed));
        solution_free(solution);
        instance_free(instance);
    }
}

/* Sylvester: a * b - a - b is the largest number that coprime a and b cannot sum to. */
static void two_items_of_any_length_miss_their_frobenius_number_by_one(void **state)
{
    (void)state;
    mpq_t a, b, capacity;
    mpq_inits(a, b, capacity, NULL);
    for (unsigned long index = 30; index < 1200; index += index / 2) {
        /* Neighbours among Fibonacci's numbers give Euclid's algorithm the most steps. */
        mpz_fib2_ui(mpq_numref(a), mpq_numref(b), index);
        mpq_mul(capacity, a, b);
        mpq_sub(capacity, capacity, a);
        mpq_sub(capacity, capacity, b);
        struct instance *instance = instance_new();
        instance_set_capacity(instance, capacity);
        test_add_item(instance, a, a);
        test_add_item(instance, b, b);
        struct solution *solution = solve(instance, &by_default);
        mpz_sub_ui(mpq_numref(capacity), mpq_numref(capacity), 1);
        assert_int_equal(solution->stop, STOP_PROVEN);
        check_packing(instance, &solution->packing, capacity);
        solution_free(solution);
        instance_free(instance);
    }
    mpq_clears(a, b, capacity, NULL);
}

static void check_filled_within(struct instance *instance, uint64_t work)
{
    struct solution *solution = solve(instance, &(struct solver_options){.work_limit = work});
    assert_int_equal(solution->stop, STOP_PROVEN);
    assert_in_range(solution->work, 0, work); /* the limit is heeded only now and then */
    check_packing(instance, &solution->packing, instance_capacity(instance));
    solution_free(solution);
    instance_free(instance);
}

static void planted_fills_of_up_to_six_items_are_found(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < trials(100); seed++) {
        struct few_items items = draw(seed * VALUE_KINDS, 6, 18, 1);
        struct random random = {~seed};
        items.capacity = 0;
        for (size_t i = 0; i < items.count; i++)
            items.capacity +=
                (__uint128_t)items.sizes[i] * random_between(&random, 1, 2UL << seed % 24);
        check_filled_within(few_items_instance_new(&items), 1 << 24);
    }
}

static struct instance *simple_instance_new(size_t count, unsigned digits, uint64_t copies)
{
    struct few_items items =
        few_items_draw(&(struct random){1}, (struct shape){count, digits, .copies = copies});
    return few_items_instance_new(&items);
}

/* Three of these items fill the knapsack in a million ways, so the other nine are not needed. */
static void an_exact_fill_takes_few_distinct_items(void **state)
{
    (void)state;
    struct instance *instance = simple_instance_new(12, 18, 1000000000000);
    struct solution *solution = solve(instance, &by_default);
    check_packing(instance, &solution->packing, instance_capacity(instance));
    require(solution->packing.length <= 3);
    solution_free(solution);
    instance_free(instance);
}

/* Sizes from a twentieth to a tenth, of which the smallest cannot fill the knapsack. */
static void many_close_sizes_fill_the_knapsack(void **state)
{
    (void)state;
    struct few_items items = few_items_draw(&(struct random){1}, (struct shape){200, .digits = 10});
    items.capacity = 100000000000;
    check_filled_within(few_items_instance_new(&items), 1 << 24);
}

static void a_planted_triple_is_found_at_once(void **state)
{
    (void)state;
    struct few_items items = few_items_draw(&(struct random){1}, (struct shape){200, .digits = 17});
    items.capacity = items.sizes[3] + items.sizes[100] + items.sizes[150];
    check_filled_within(few_items_instance_new(&items), 1 << 16);
}

static void planted_fills_by_four_of_many_items_are_found(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < trials(8); seed++) {
        struct random random = {seed};
        struct few_items items = few_items_draw(&random, (struct shape){60, .digits = 18});
        items.capacity = 0;
        for (size_t i = seed % 3; i < 4; i++)
            items.capacity += (__uint128_t)items.sizes[i] * random_between(&random, 4, 9);
        check_filled_within(few_items_instance_new(&items), 1 << 23);
    }
}

/* Sizes a little above multiples of the step, and a capacity halfway between two of those. */
static struct few_items near_multiples(size_t count, uint64_t step, uint64_t steps_in_capacity)
{
    struct few_items items = {count, .capacity = step * steps_in_capacity + step / 2};
    struct random random = {1};
    for (size_t i = 0; i < count; i++) {
        items.sizes[i] = step * random_between(&random, 4, 15);
        items.sizes[i] += random_between(&random, 1, step / steps_in_capacity);
        items.values[i] = items.sizes[i];
    }
    return items;
}

static void sizes_near_multiples_are_proven_by_their_sums(void **state)
{
    (void)state;
    struct few_items items = near_multiples(60, 310003, 150);
    struct instance *instance = few_items_instance_new(&items);
    mpq_t optimum;
    mpq_init(optimum);
    require(textbook_bitset(optimum, &items, 1 << 20));
    struct solution *solution = solve(instance, &(struct solver_options){.work_limit = 1 << 25});
    assert_int_equal(solution->stop, STOP_PROVEN);
    check_packing(instance, &solution->packing, optimum);
    solution_free(solution);
    mpq_clear(optimum);
    instance_free(instance);
}

/* The budget has room for a long search, but not for a table of residues or of sums beside it. */
static void a_method_beyond_the_budget_gives_way_to_the_next(void **state)
{
    (void)state;
    struct few_items items = near_multiples(24, 130003, 400);
    struct instance *instance = few_items_instance_new(&items);
    struct solution *unlimited = solve(instance, &to_the_end);
    struct error refusal = {0};
    budget_limit(&(struct budget_terms){.bytes = 12 << 20});
    struct solution *solution = solve(instance, &(struct solver_options){.refusal = &refusal});
    budget_limit(&(struct budget_terms){0});
    assert_int_equal(refusal.kind, ERROR_TOO_LARGE);
    assert_int_equal(solution->stop, STOP_PROVEN);
    check_packing(instance, &solution->packing, unlimited->optimum);
    solution_free(solution);
    solution_free(unlimited);
    instance_free(instance);
}

/* Sixteenths of 10^30, each plus a little: rounded to a word, countless packings tie. */
static struct instance *wide_near_ties_new(void)
{
    struct instance *instance = instance_new();
    struct random random = {1};
    mpq_t size;
    mpq_init(size);
    for (int i = 0; i <= 40; i++) {
        mpz_ui_pow_ui(mpq_numref(size), 10, 26);
        mpz_mul_ui(mpq_numref(size), mpq_numref(size),
                   625 * (i == 0 ? 48 : random_between(&random, 4, 15)));
        mpz_add_ui(mpq_numref(size), mpq_numref(size),
                   i == 0 ? 154262629 : random_between(&random, 1, 100000000));
        if (i == 0)
            instance_set_capacity(instance, size);
        else
            test_add_item(instance, size, size);
    }
    mpq_clear(size);
    return instance;
}

/* At the base's density the items lose 0, 1, 6, 18 and 18. The base alone loses 20, and the packing
 * of the second item and the base twice loses 5. */
static void a_shortlist_narrows_as_the_solution_improves(void **state)
{
    (void)state;
    struct instance *instance = test_instance_new("110", "30 46:45 57:51 75:57 89:71");
    struct solver_job job = {.instance = instance, .solution = solution_new()};
    meter_init(&job.meter, &to_the_end, job.solution, 0);
    struct packing packing = {0};
    job_offer_filled(&job, &packing, 1);
    struct shortlist list;
    shortlist_init(&list, &job, &(struct rows){.count = instance_count(instance)});
    shortlist_narrow(&list);
    assert_int_equal(list.count, 4); /* two copies of the base replace the fourth item */
    assert_number(list.size_unit, "1");
    packing_add_ui(&packing, 2, 1);
    job_offer_filled(&job, &packing, 1);
    shortlist_narrow(&list);
    require(list.count == 2 && list.by_size[1]->index == 2 && list.by_loss[1]->index == 2);
    assert_number(list.size_unit, "2");
    assert_number(list.value_unit, "15");
    shortlist_clear(&list);
    meter_clear(&job.meter);
    solution_free(job.solution);
    instance_free(instance);
}

static void the_gap_does_not_wait_for_a_method_that_has_overrun(void **state)
{
    (void)state;
    struct instance *instance = wide_near_ties_new();
    struct solver_options options = {.time_limit = 1000, .gap = 1e-9, .work_limit = 1 << 25};
    struct engines engines = {.words = true,
                              .shortcuts = true,
                              .limited_attempts = true,
                              .most_states = 10000,
                              .work_before_gap = 1 << 22};
    struct solution *solution = solve_with(instance, &options, &engines);
    assert_int_equal(solution->stop, STOP_GAP);
    solution_free(solution);
    instance_free(instance);
}

/* Rounded to a word, all packings of 19 items tie. No more fit, so the largest item is best. */
static void close_sizes_are_proven_by_their_number(void **state)
{
    (void)state;
    struct few_items items = {.count = 100, .capacity = (__uint128_t)1950000000000000000 * 10};
    for (size_t i = 0; i < items.count; i++)
        items.sizes[i] = items.values[i] = 999999999999999999 - i * i;
    struct instance *instance = few_items_instance_new(&items);
    struct solution *solution = solve(instance, &by_default);
    assert_int_equal(solution->stop, STOP_PROVEN);
    assert_number(solution->optimum, "18999999999999999981");
    solution_free(solution);
    instance_free(instance);
}

static struct solution *solve_within(const struct instance *instance, double time_limit)
{
    return solve(instance, &(struct solver_options){
                               .time_limit = time_limit, .gap = 1, .work_limit = 1 << 24});
}

/* A proof is estimated to fit only the longer limit. The gap then waits until the work runs out. */
static void the_time_limit_decides_whether_the_gap_waits(void **state)
{
    (void)state;
    struct instance *instance = simple_instance_new(80, 18, 14);
    struct solution *hasty = solve_within(instance, 100), *patient = solve_within(instance, 1e9);
    assert_int_equal(hasty->stop, STOP_GAP);
    assert_int_equal(patient->stop, STOP_TIME_LIMIT);
    solution_free(patient);
    solution_free(hasty);
    instance_free(instance);
}

static void the_gap_waits_for_a_likely_proof_and_not_for_a_hopeless_one(void **state)
{
    (void)state;
    struct instance *instance = simple_instance_new(44, 18, 9);
    struct solution *patient =
        solve(instance, &(struct solver_options){.time_limit = 1000, .gap = 1});
    assert_int_equal(patient->stop, STOP_PROVEN);
    instance_free(instance);

    instance = simple_instance_new(200, 18, 14);
    struct solution *hopeless = solve(instance, &by_default), *again = solve(instance, &by_default);
    assert_int_equal(hopeless->stop, STOP_GAP);
    require(relative_gap(hopeless->optimum, hopeless->upper_bound) < by_default.gap);
    require(hopeless->work < 1 << 24 && hopeless->work == again->work);
    require(mpq_equal(hopeless->optimum, again->optimum));
    solution_free(again);
    solution_free(hopeless);
    solution_free(patient);
    instance_free(instance);
}

/* The lattice of (x, y, 10^6 * (89 x + 144 y)) has the short vector (144, -89, 0). */
static void reduction_heeds_the_weights(void **state)
{
    (void)state;
    struct matrix basis, weights;
    matrix_init(&basis, 2, 3);
    matrix_init(&weights, 1, 3);
    for (size_t i = 0; i < 2; i++) {
        mpz_set_ui(matrix_row(&basis, i)[i], 1);
        mpz_set_ui(matrix_row(&basis, i)[2], i == 0 ? 89 : 144);
        mpz_set_ui(weights.cells[i], 1);
    }
    mpz_set_ui(weights.cells[2], 1000000000000);
    struct meter meter;
    meter_init(&meter, &to_the_end, NULL, 0);
    lll_reduce(&basis, 2, weights.cells, 3, &meter);
    require(mpz_cmpabs_ui(matrix_row(&basis, 0)[0], 144) == 0);
    require(mpz_cmpabs_ui(matrix_row(&basis, 0)[1], 89) == 0);
    require(mpz_sgn(matrix_row(&basis, 0)[2]) == 0);
    require(mpz_cmpabs_ui(matrix_row(&basis, 1)[2], 1) == 0);
    meter_clear(&meter);
    matrix_clear(&weights);
    matrix_clear(&basis);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(long_numbers_match_the_textbook_halves),
        cmocka_unit_test(many_items_match_the_textbook_halves),
        cmocka_unit_test(many_copies_match_the_textbook_residues),
        cmocka_unit_test(sums_match_the_textbook_tables),
        cmocka_unit_test(residues_hand_over_when_their_best_choice_does_not_fit),
        cmocka_unit_test(lattice_and_residues_agree_on_vast_capacities),
        cmocka_unit_test(two_items_of_any_length_miss_their_frobenius_number_by_one),
        cmocka_unit_test(planted_fills_of_up_to_six_items_are_found),
        cmocka_unit_test(an_exact_fill_takes_few_distinct_items),
        cmocka_unit_test(many_close_sizes_fill_the_knapsack),
        cmocka_unit_test(a_planted_triple_is_found_at_once),
        cmocka_unit_test(planted_fills_by_four_of_many_items_are_found),
        cmocka_unit_test(sizes_near_multiples_are_proven_by_their_sums),
        cmocka_unit_test(a_method_beyond_the_budget_gives_way_to_the_next),
        cmocka_unit_test(a_shortlist_narrows_as_the_solution_improves),
        cmocka_unit_test(the_gap_does_not_wait_for_a_method_that_has_overrun),
        cmocka_unit_test(close_sizes_are_proven_by_their_number),
        cmocka_unit_test(the_time_limit_decides_whether_the_gap_waits),
        cmocka_unit_test(the_gap_waits_for_a_likely_proof_and_not_for_a_hopeless_one),
        cmocka_unit_test(reduction_heeds_the_weights),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
