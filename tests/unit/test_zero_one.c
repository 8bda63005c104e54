#include "common/base/budget.h"
#include "common/base/random.h"
#include "server/solver/engines.h"
#include "server/solver/zero_one/cardinality.h"
#include "tests/support/packings.h"
#include "tests/support/solving.h"

enum {
    PLENTY = 1 << 20,
    MOST_ITEMS = 150,
    FAMILIES = 12,
};

static const struct solver_options to_the_end = {.single_copies = true};

/* Pairing mostly finds the optimum first, which would hide a bound that is too low. The slow ways
 * come last. */
static const struct engines each_way[] = {
    {.words = true, .shortcuts = true, .most_states = PLENTY},
    {.words = true, .eager = true, .most_states = PLENTY},
    {.words = true, .most_states = PLENTY},
    {.words = false, .most_states = PLENTY},
    {.words = true, .eager = true, .most_states = 12},
    {.words = true, .eager = true, .shortcuts = true, .most_states = 0},
    {.words = false, .most_states = 30},
    {.words = false, .shortcuts = true, .most_states = 60},
};

static void check_single_copies(const struct instance *instance, const struct solution *solution)
{
    check_packing(instance, &solution->packing, solution->optimum);
    for (const struct packing_entry *entry = solution->packing.entries;
         entry < solution->packing.entries + solution->packing.length; entry++)
        require(mpz_cmp_ui(entry->count, 1) == 0 && instance_packable(instance, entry->index));
}

/* Solves it in the first few ways, and frees it. */
static void check_optimum(struct instance *instance, mpq_srcptr optimum, size_t ways, uint64_t seed)
{
    for (size_t way = 0; way < ways; way++) {
        struct solution *solution = solve_with(instance, &to_the_end, &each_way[way]);
        check_single_copies(instance, solution);
        if (solution->stop != STOP_PROVEN || !mpq_equal(solution->optimum, optimum) ||
            !mpq_equal(solution->upper_bound, optimum))
            test_failed(__FILE__, __LINE__, "seed %lu, way %zu: %s for %s", seed, way,
                        number_excerpt(solution->optimum).text, number_excerpt(optimum).text);
        solution_free(solution);
    }
    instance_free(instance);
}

struct integers {
    size_t count;
    uint64_t capacity, sizes[MOST_ITEMS], values[MOST_ITEMS];
};

/* Each family is the case of some bound. */
static void draw_item(struct integers *drawn, size_t i, uint64_t family, uint64_t range,
                      struct random *random)
{
    uint64_t size = random_between(random, 1, range), noise = random_between(random, 0, 3);
    uint64_t other = random_between(random, 0, range), step = range / 8 + 1;
    uint64_t cluster = (16 * range >> other % 5) + step, multiple = 1 + other % 4;
    const uint64_t items[FAMILIES][2] = {
        {size, other},
        {size, size + other / 8},
        {size, size + step},
        {size + step, size},
        {size, size + step + noise},
        {size + step + noise, size},
        {2 * size, 2 * size},
        {size, size + step * (size % 3 ? 2 : 3)},
        {size, (size + 2) / 3 * 3},
        {4 * range + noise, other},
        {cluster + noise, cluster + size % 5},
        {multiple * drawn->sizes[noise % 2], multiple * drawn->values[noise % 2]},
    };
    const uint64_t *item = items[family == FAMILIES - 1 && i < 2 ? 0 : family];
    drawn->sizes[i] = item[0];
    drawn->values[i] = item[1];
}

static struct integers draw_integers(uint64_t seed, size_t most_items, uint64_t most_range)
{
    struct random random = {seed};
    struct integers drawn = {.count = random_between(&random, 1, most_items)};
    uint64_t range = random_between(&random, 2, most_range), total = 0;
    for (size_t i = 0; i < drawn.count; i++) {
        bool stranger = seed % 5 == 0 && random_between(&random, 0, 7) == 0;
        draw_item(&drawn, i, stranger ? 0 : seed % FAMILIES, range, &random);
        total += drawn.sizes[i];
    }
    drawn.capacity = random_between(&random, 1, total < 60 * range ? total : 60 * range);
    return drawn;
}

/* The textbook's dynamic program. */
static uint64_t table_optimum(const struct integers *drawn)
{
    uint64_t *best = memory_new(drawn->capacity + 1, sizeof *best);
    for (size_t i = 0; i < drawn->count; i++)
        for (uint64_t room = drawn->capacity; room >= drawn->sizes[i]; room--)
            if (best[room - drawn->sizes[i]] + drawn->values[i] > best[room])
                best[room] = best[room - drawn->sizes[i]] + drawn->values[i];
    uint64_t optimum = best[drawn->capacity];
    free(best);
    return optimum;
}

/* How whole numbers become an instance's: times 2^bits, moved by up to `jitter`, and divided. */
struct units {
    unsigned bits;
    uint64_t jitter, divisor;
    bool own_denominators; /* each divisor is moved too */
};

static const struct units whole = {.divisor = 1};

static void convert(mpq_ptr number, uint64_t integer, struct units units, struct random *random)
{
    mpq_set_ui(number, integer, 1);
    mpz_mul_2exp(mpq_numref(number), mpq_numref(number), units.bits);
    mpz_add_ui(mpq_numref(number), mpq_numref(number), random_between(random, 0, units.jitter));
    mpz_set_ui(mpq_denref(number),
               units.divisor + (units.own_denominators ? random_between(random, 0, 50) : 0));
    mpq_canonicalize(number);
}

static struct instance *instance_of(const struct integers *drawn, struct units sizes,
                                    struct units values)
{
    struct instance *instance = instance_new();
    struct random random = {drawn->capacity};
    mpq_t size, value;
    mpq_inits(size, value, NULL);
    convert(size, drawn->capacity, sizes, &random);
    instance_set_capacity(instance, size);
    for (size_t i = 0; i < drawn->count; i++) {
        convert(size, drawn->sizes[i], sizes, &random);
        convert(value, drawn->values[i], values, &random);
        test_add_item(instance, size, value);
    }
    mpq_clears(size, value, NULL);
    return instance;
}

static void check_by_table(uint64_t count, size_t most_items, uint64_t most_range, size_t ways)
{
    mpq_t optimum;
    mpq_init(optimum);
    for (uint64_t seed = 0; seed < trials(count); seed++) {
        struct integers drawn = draw_integers(seed, most_items, most_range);
        mpq_set_ui(optimum, table_optimum(&drawn), 1);
        check_optimum(instance_of(&drawn, whole, whole), optimum, ways, seed);
    }
    mpq_clear(optimum);
}

static void every_engine_matches_the_table(void **state)
{
    (void)state;
    check_by_table(2400, 12, 40, COUNT_OF(each_way));
    check_by_table(600, 30, 100, 4);
    check_by_table(600, MOST_ITEMS, 300, 3);
}

/* The table's optimum in other units: at the top of a word, and far beyond. */
static void units_change_nothing(void **state)
{
    (void)state;
    static const unsigned widths[] = {0, 40, 47, 50, 53, 56, 64, 300};
    mpq_t optimum;
    mpq_init(optimum);
    for (uint64_t seed = 0; seed < trials(500); seed++) {
        struct random random = {~seed};
        struct units units[2];
        for (size_t i = 0; i < COUNT_OF(units); i++)
            units[i] = (struct units){widths[random_between(&random, 0, COUNT_OF(widths) - 1)],
                                      .divisor = seed % 2 ? 1 : random_between(&random, 1, 999)};
        struct integers drawn = draw_integers(seed, 40, 100);
        convert(optimum, table_optimum(&drawn), units[1], &random);
        check_optimum(instance_of(&drawn, units[0], units[1]), optimum, 2, seed);
    }
    mpq_clear(optimum);
}

/* Small numbers would tie, so the last bits decide. */
static struct units draw_uneven_units(struct random *random)
{
    static const unsigned widths[] = {2, 30, 45, 52, 54, 55, 57, 64, 130, 1200};
    if (random_between(random, 0, 3) == 0)
        return (struct units){.divisor = UINT64_C(1) << random_between(random, 4, 63),
                              .own_denominators = true};
    return (struct units){widths[random_between(random, 0, COUNT_OF(widths) - 1)], 3, 1, false};
}

static void last_bits_match_brute_force(void **state)
{
    (void)state;
    mpq_t optimum;
    mpq_init(optimum);
    for (uint64_t seed = 0; seed < trials(1200); seed++) {
        struct random random = {~seed};
        struct integers drawn = draw_integers(seed, 10, 12);
        struct units sizes = seed % 7 ? draw_uneven_units(&random) : whole;
        struct instance *instance = instance_of(&drawn, sizes, draw_uneven_units(&random));
        brute_force_single_copies(optimum, instance);
        check_optimum(instance, optimum, COUNT_OF(each_way), seed);
    }
    mpq_clear(optimum);
}

/* Too many items for brute force. The engine on rationals shares no bound with that on words. */
static void last_bits_match_the_engine_on_rationals(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < trials(400); seed++) {
        struct random random = {~seed};
        struct integers drawn = draw_integers(seed, 24, 60);
        struct units sizes = draw_uneven_units(&random);
        struct instance *instance = instance_of(&drawn, sizes, draw_uneven_units(&random));
        struct solution *reference =
            solve_with(instance, &to_the_end, &(struct engines){.most_states = PLENTY});
        check_optimum(instance, reference->optimum, 3, seed);
        solution_free(reference);
    }
}

static void add_item(struct instance *instance, uint64_t size, uint64_t value, struct units units)
{
    struct random random = {size};
    mpq_t numbers[2];
    mpq_inits(numbers[0], numbers[1], NULL);
    convert(numbers[0], size, units, &random);
    convert(numbers[1], value, units, &random);
    test_add_item(instance, numbers[0], numbers[1]);
    mpq_clears(numbers[0], numbers[1], NULL);
}

/* The capacity has a remainder that holds none, some or all of them. */
static void tiny_items_match_brute_force(void **state)
{
    (void)state;
    const struct units tiny = {.divisor = UINT64_C(1) << 63};
    mpq_t size, value;
    mpq_inits(size, value, NULL);
    for (uint64_t seed = 0; seed < trials(600); seed++) {
        struct random random = {~seed};
        struct integers drawn = draw_integers(seed, 7, 12);
        struct instance *instance =
            instance_of(&drawn, seed % 4 ? whole : draw_uneven_units(&random),
                        seed % 3 ? whole : draw_uneven_units(&random));
        convert(size, random_between(&random, 0, 1) * random_between(&random, 0, 12), tiny,
                &random);
        mpq_add(size, size, instance_capacity(instance));
        instance_set_capacity(instance, size);
        for (uint64_t left = random_between(&random, 1, 3); left > 0; left--) {
            convert(size, random_between(&random, 1, 6), tiny, &random);
            convert(value, random_between(&random, 1, 6), random_word(&random) % 2 ? tiny : whole,
                    &random);
            test_add_item(instance, size, value);
        }
        brute_force_single_copies(value, instance);
        check_optimum(instance, value, 3, seed);
    }
    mpq_clears(size, value, NULL);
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
        {"1", "0 0.1 0", "1/10"},
        {"1", "1/3 1/3 1/3 1/3 1/2", "1"},
        {"1e40", "1 2 3:1e30", "1000000000000000000000000000003"},
        {"1", "1e-400:1 1:3/2 1/2:1", "2"},
        {"1", "1e-30:3e-30 1:1", "1"},
        {"10", "1:2 10:10", "10"},
        {"2305843009213693951", "2305843009213693951 2305843009213693950 2", "2305843009213693951"},
        {"18446744073709551615", "18446744073709551615:1 18446744073709551614:1 1:1", "2"},
        {"3", "1:18446744073709551615 2:18446744073709551615 3:1", "36893488147419103230"},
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

/* The values are the sizes, of this many bits, and every third item together fills the knapsack. */
static struct instance *planted_instance_new(unsigned bits, size_t count)
{
    struct random random = {bits};
    struct instance *instance = instance_new();
    mpq_t size, capacity;
    mpq_inits(size, capacity, NULL);
    for (size_t i = 0; i < count; i++) {
        unsigned drawn_bits = bits < 54 ? bits : 54;
        convert(size, random_word(&random) >> (64 - drawn_bits),
                (struct units){bits - drawn_bits, 1000, 1, false}, &random);
        test_add_item(instance, size, size);
        if (i % 3 == 0)
            mpq_add(capacity, capacity, size);
    }
    instance_set_capacity(instance, capacity);
    mpq_clears(size, capacity, NULL);
    return instance;
}

static void exact_fills_are_found_among_too_many_states(void **state)
{
    (void)state;
    struct instance *instance = planted_instance_new(54, 30);
    struct engines engines = {.words = true, .most_states = 1 << 14};
    struct solution *solution = solve_with(instance, &to_the_end, &engines);
    check_single_copies(instance, solution);
    require(mpq_equal(solution->optimum, instance_capacity(instance)));
    solution_free(solution);
    instance_free(instance);
}

static struct instance *empty_instance_new(uint64_t capacity, struct units units)
{
    return instance_of(&(struct integers){.capacity = capacity}, units, units);
}

/* Requires a proof within this much work, and frees the instance. */
static void check_quick(struct instance *instance, uint64_t optimum, uint64_t work)
{
    struct solution *solution =
        solve(instance, &(struct solver_options){.single_copies = true, .work_limit = work});
    check_single_copies(instance, solution);
    assert_int_equal(solution->stop, STOP_PROVEN);
    require(mpq_cmp_ui(solution->optimum, optimum, 1) == 0);
    solution_free(solution);
    instance_free(instance);
}

/* Only one of the two large items fits, and all small ones do. Gives their total value. */
static uint64_t add_two_large_and_many_small(struct instance *instance, size_t count,
                                             uint64_t second_size, uint64_t second_value,
                                             struct units units)
{
    struct random random = {count};
    uint64_t total = 0;
    add_item(instance, 600000000, 1800000000, units);
    add_item(instance, second_size, second_value, units);
    for (size_t i = 0; i < count; i++) {
        uint64_t size = random_between(&random, 1000, 2000),
                 value = random_between(&random, 1, 2000);
        add_item(instance, size, value, units);
        total += value;
    }
    return total;
}

/* With the sparser large item, each small one that is taken in improves the packing. */
static void many_small_items_take_linear_work(void **state)
{
    (void)state;
    const size_t count = 20000;
    for (uint64_t second = 1700000000; second <= 2000000000; second += 300000000) {
        struct instance *instance = empty_instance_new(1000000000, whole);
        uint64_t small = add_two_large_and_many_small(instance, count, 700000000, second, whole);
        check_quick(instance, small + (second > 1800000000 ? second : 1800000000), 1000 * count);
    }
}

static void the_first_packing_goes_past_the_break_item(void **state)
{
    (void)state;
    struct instance *instance = empty_instance_new(1000000000, whole);
    uint64_t small = add_two_large_and_many_small(instance, 500, 600000000, 1700000000, whole);
    for (size_t way = 2; way <= 3; way++) {
        struct solution *solution =
            solve_with(instance, &(struct solver_options){true, .work_limit = 1}, &each_way[way]);
        require(mpq_cmp_ui(solution->optimum, small + 1800000000, 1) == 0);
        solution_free(solution);
    }
    instance_free(instance);
}

/* Sizes from 50,000 to 59,999. A value is its size and 5, or less 5. No more than 178 items fit,
 * and no fewer than 150 fill the knapsack. */
static void consecutive_sizes_are_filled_at_once(void **state)
{
    (void)state;
    const uint64_t capacity = 8938366;
    for (uint64_t first_value = 49995; first_value <= 50005; first_value += 10) {
        struct instance *instance = empty_instance_new(capacity, whole);
        for (uint64_t i = 0; i < 10000; i++)
            add_item(instance, 50000 + i * 7919 % 10000, first_value + i * 7919 % 10000, whole);
        check_quick(instance,
                    first_value > 50000 ? capacity + 178 * UINT64_C(5)
                                        : capacity - 150 * UINT64_C(5),
                    2000000);
    }
}

/* The optimum fills the knapsack, and making room for the tiny item would cost a whole unit. */
static void a_tiny_item_leaves_the_others_to_the_search_on_words(void **state)
{
    (void)state;
    const uint64_t count = 1000, capacity = 20000000, bonus = 10000;
    struct instance *instance = empty_instance_new(capacity, whole);
    uint64_t fitting = 0;
    for (uint64_t i = 1, total = 0; i <= count; i++) {
        uint64_t size = 100 * i + i * i % 97;
        add_item(instance, size, size + bonus, whole);
        fitting += (total += size) <= capacity;
    }
    add_item(instance, 1, 1, (struct units){.divisor = 1000000000000});
    check_quick(instance, capacity + fitting * bonus, 2000000);
}

/* Every second item together leaves one unit of room. Of 2^36 sums below 2^61, no other is likely
 * to do as well, so each must be ruled out. */
static void few_long_numbers_are_proven_despite_the_gap(void **state)
{
    (void)state;
    struct random random = {36};
    uint64_t sizes[36], planted = 0;
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        sizes[i] = random_word(&random) >> 8;
        planted += i % 2 * sizes[i];
    }
    struct instance *instance = empty_instance_new(planted + 1, whole);
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        add_item(instance, sizes[i], sizes[i], whole);
    struct solver_options options = {true, .gap = 1e-9, .work_limit = 20000000};
    struct engines engines = {
        .words = true, .shortcuts = true, .most_states = PLENTY, .work_before_gap = 100000};
    struct solution *solution = solve_with(instance, &options, &engines);
    assert_int_equal(solution->stop, STOP_PROVEN);
    require(mpq_cmp_ui(solution->optimum, planted, 1) == 0);
    solution_free(solution);
    instance_free(instance);
}

/* Rounding cannot rule out half a unit more than the planted fill, among 2^26 packings. */
static void few_wide_numbers_meet_in_the_middle(void **state)
{
    (void)state;
    struct instance *instance = planted_instance_new(90, 26);
    mpq_t fill, capacity;
    mpq_inits(fill, capacity, NULL);
    mpq_set(fill, instance_capacity(instance));
    mpq_set_ui(capacity, 1, 2);
    mpq_add(capacity, capacity, fill);
    instance_set_capacity(instance, capacity);
    struct solution *solution =
        solve(instance, &(struct solver_options){true, .work_limit = 20000000});
    assert_int_equal(solution->stop, STOP_PROVEN);
    require(mpq_equal(solution->optimum, fill));
    solution_free(solution);
    mpq_clears(fill, capacity, NULL);
    instance_free(instance);
}

/* After Jooken, Leyman and De Causmaecker: sizes a little above a half, a quarter and so on of the
 * capacity, and some tiny ones. Gives the work of the proof. */
static uint64_t work_on_groups(unsigned groups, uint64_t excess)
{
    const uint64_t capacity = 100000000;
    struct random random = {4};
    struct instance *instance = empty_instance_new(capacity, whole);
    for (unsigned i = 0; i < 400; i++) {
        uint64_t base = i < 360 ? (capacity >> (1 + i % groups)) + excess : 0;
        uint64_t size = base + random_between(&random, 1, 200);
        add_item(instance, size, base + random_between(&random, 1, 200), whole);
    }
    struct solution *solution = solve(instance, &to_the_end);
    uint64_t work = solution->work;
    assert_int_equal(solution->stop, STOP_PROVEN);
    check_single_copies(instance, solution);
    solution_free(solution);
    instance_free(instance);
    return work;
}

/* The first optimum is close to the bound, and takes over 30 times the work without a guess. The
 * second is far below the bound, so guessing must end soon. */
static void the_optimum_is_guessed_only_while_that_saves_work(void **state)
{
    (void)state;
    assert_in_range(work_on_groups(13, 10000), 0, 1000000);
    assert_in_range(work_on_groups(5, 1000000), 0, 1200000);
}

static void ignore_report(void *context, const bool *packed, uint64_t upper_bound)
{
    (void)context, (void)packed, (void)upper_bound;
}

/* The sides' prices are kept after the guess of the optimum is lowered. */
static void a_guess_closes_no_row_of_the_sides(void **state)
{
    (void)state;
    const struct word_instance instance = {(uint64_t[]){6, 6, 5, 5}, (uint64_t[]){60, 59, 40, 40},
                                           4, 10, false};
    struct relaxation plain;
    struct meter meter;
    struct best best;
    struct cardinality sides;
    require(relaxation_init(&plain, &instance));
    meter_init(&meter, &to_the_end, NULL, 0);
    best_init(&best, &plain, &meter, (struct best_listener){ignore_report, NULL});
    best.least_sought = best.upper_bound;
    cardinality_init(&sides, &plain, &best);
    assert_int_equal(sides.rows.count, 4);
    require(sides.more.bound >= 80);
    cardinality_clear(&sides);
    best_clear(&best);
    meter_clear(&meter);
    relaxation_clear(&plain);
}

/* With no room for states, one waits at each step. */
static void check_in_depth(unsigned bits, size_t count, enum solver_stop stop)
{
    struct instance *instance = planted_instance_new(bits, count);
    struct solver_options options = {true, .work_limit = stop == STOP_MEMORY ? 0 : 1000 * count};
    struct solution *solution = solve_with(instance, &options, &(struct engines){0});
    assert_int_equal(solution->stop, stop);
    check_single_copies(instance, solution);
    require(mpq_equal(solution->upper_bound, instance_capacity(instance)));
    solution_free(solution);
    instance_free(instance);
}

static void a_deep_search_keeps_to_its_memory(void **state)
{
    (void)state;
    check_in_depth(80, 30000, STOP_TIME_LIMIT);
    check_in_depth(40000, 6000, STOP_MEMORY);
}

static void check_stopped(struct solver_options options, enum solver_stop stop)
{
    options.single_copies = true;
    for (unsigned bits = 54; bits < 200; bits += 100) {
        struct instance *instance = planted_instance_new(bits, 200);
        for (size_t way = 0; way < COUNT_OF(each_way); way += 5) {
            struct solution *solution = solve_with(instance, &options, &each_way[way]);
            assert_int_equal(solution->stop, stop);
            check_single_copies(instance, solution);
            require(relative_gap(solution->optimum, solution->upper_bound) < 0.05);
            require(mpq_cmp(solution->upper_bound, instance_capacity(instance)) >= 0);
            solution_free(solution);
        }
        instance_free(instance);
    }
}

static void each_limit_stops_the_search(void **state)
{
    (void)state;
    check_stopped((struct solver_options){.time_limit = 1e-9}, STOP_TIME_LIMIT);
    check_stopped((struct solver_options){.work_limit = 1}, STOP_TIME_LIMIT);
    check_stopped((struct solver_options){.gap = 0.05}, STOP_GAP);
    int calls = 0;
    check_stopped((struct solver_options){.progress = stop_at_once, .context = &calls},
                  STOP_INTERRUPTED);
    assert_int_equal(calls, 4);
}

static void a_stopped_search_brackets_the_optimum_and_repeats_itself(void **state)
{
    (void)state;
    const struct solver_options options = {.single_copies = true, .work_limit = 1};
    size_t stopped = 0;
    for (uint64_t seed = 0; seed < trials(200); seed++) {
        struct integers drawn = draw_integers(seed, MOST_ITEMS, 300);
        struct instance *instance = instance_of(&drawn, whole, whole);
        const struct engines *engines = &each_way[3 + seed % 4];
        struct solution *solution = solve_with(instance, &options, engines);
        struct solution *again = solve_with(instance, &options, engines);
        check_single_copies(instance, solution);
        require(mpq_cmp_ui(solution->upper_bound, table_optimum(&drawn), 1) >= 0);
        for (size_t i = 0; i < drawn.count; i++)
            require(drawn.sizes[i] > drawn.capacity ||
                    mpq_cmp_ui(solution->optimum, drawn.values[i], 1) >= 0);
        require(again->work == solution->work && again->packing.length == solution->packing.length);
        for (size_t i = 0; i < again->packing.length; i++)
            assert_int_equal(again->packing.entries[i].index, solution->packing.entries[i].index);
        stopped += solution->stop == STOP_TIME_LIMIT;
        solution_free(again);
        solution_free(solution);
        instance_free(instance);
    }
    require(stopped >= 40);
}

/* The sizes are so alike that no more items fit than the third of them that fills the knapsack, and
 * a value is its size and a constant. So that third is optimal, but hard to find. */
static struct instance *alike_instance_new(uint64_t seed, unsigned bits, mpq_ptr optimum)
{
    struct random random = {seed};
    struct instance *instance = instance_new();
    mpq_t size, value, offset, capacity;
    mpq_inits(size, value, offset, capacity, NULL);
    mpq_set_si(offset, seed % 2 ? 1 : -1, 1);
    mpq_mul_2exp(offset, offset, bits + 50);
    mpq_set_ui(optimum, 0, 1);
    for (uint64_t left = random_between(&random, 60, 90); left > 0; left--) {
        convert(size, (UINT64_C(1) << 54) + (random_word(&random) >> 16),
                (struct units){bits, 1000, 1, false}, &random);
        mpq_add(value, size, offset);
        test_add_item(instance, size, value);
        if (left % 3 == 0) {
            mpq_add(capacity, capacity, size);
            mpq_add(optimum, optimum, value);
        }
    }
    instance_set_capacity(instance, capacity);
    mpq_clears(size, value, offset, capacity, NULL);
    return instance;
}

/* As solve() sets it up and with every bound, on exact words and on rounded ones. */
static void a_stopped_search_on_words_brackets_the_optimum(void **state)
{
    (void)state;
    size_t stopped[2][2] = {{0}};
    mpq_t optimum;
    mpq_init(optimum);
    for (uint64_t seed = 0; seed < trials(48); seed++) {
        bool rounded = seed / 2 % 2, eager = seed / 4 % 2;
        struct instance *instance = alike_instance_new(seed, rounded ? 70 : 0, optimum);
        struct solver_options options = {true, .work_limit = UINT64_C(50000) << seed / 8 % 6};
        struct solution *solution =
            eager ? solve_with(instance, &options, &each_way[1]) : solve(instance, &options);
        check_single_copies(instance, solution);
        require(mpq_cmp(solution->upper_bound, optimum) >= 0);
        stopped[rounded][eager] += solution->stop == STOP_TIME_LIMIT;
        solution_free(solution);
        instance_free(instance);
    }
    require(stopped[0][0] >= 6 && stopped[0][1] >= 6 && stopped[1][0] >= 6 && stopped[1][1] >= 6);
    mpq_clear(optimum);
}

/* A budget that holds the rows and the first packing, but not the search. */
static void a_solve_short_of_memory_keeps_its_first_bound(void **state)
{
    (void)state;
    struct instance *instance = planted_instance_new(30, 26);
    budget_limit(&(struct budget_terms){.bytes = 2000});
    struct solution *solution = solve(instance, &to_the_end);
    assert_int_equal(solution->stop, STOP_MEMORY);
    require(mpq_sgn(solution->optimum) > 0);
    require(mpq_equal(solution->upper_bound, instance_capacity(instance)));
    solution_free(solution);
    budget_end_request();
    budget_limit(&(struct budget_terms){0});
    instance_free(instance);
}

static void a_solve_short_of_memory_claims_no_false_bound(void **state)
{
    (void)state;
    for (unsigned bits = 30; bits < 200; bits += 100) {
        struct instance *instance = planted_instance_new(bits, bits < 64 ? 26 : 14);
        size_t bytes = 64;
        for (bool proven = false; !proven; bytes += bytes / 2) {
            struct error refusal = {0};
            budget_limit(&(struct budget_terms){.bytes = bytes});
            struct solution *solution =
                solve(instance, &(struct solver_options){true, .refusal = &refusal});
            proven = solution->stop == STOP_PROVEN;
            require(proven ? mpq_equal(solution->optimum, instance_capacity(instance))
                           : refusal.kind == ERROR_TOO_LARGE);
            require(solution->stop == STOP_INTERRUPTED ||
                    mpq_cmp(solution->upper_bound, instance_capacity(instance)) >= 0);
            solution_free(solution);
            budget_end_request();
        }
        require(bytes > 10000);
        budget_limit(&(struct budget_terms){0});
        instance_free(instance);
    }
}

static void a_single_copy_can_be_added_to(void **state)
{
    (void)state;
    struct packing packing =
        packing_of_marked((bool[]){true, false, true, false}, (uint32_t[]){1, 4, 6, 7}, 4);
    packing_add(&packing, 7, packing.entries[0].count);
    require(packing.length == 2 && packing.entries[0].index == 2 && packing.entries[1].index == 7);
    assert_int_equal(mpz_get_ui(packing.entries[0].count), 1);
    assert_int_equal(mpz_get_ui(packing.entries[1].count), 2);
    packing_clear(&packing);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_engine_matches_the_table),
        cmocka_unit_test(units_change_nothing),
        cmocka_unit_test(last_bits_match_brute_force),
        cmocka_unit_test(last_bits_match_the_engine_on_rationals),
        cmocka_unit_test(tiny_items_match_brute_force),
        cmocka_unit_test(edge_cases_have_their_optima),
        cmocka_unit_test(exact_fills_are_found_among_too_many_states),
        cmocka_unit_test(many_small_items_take_linear_work),
        cmocka_unit_test(the_first_packing_goes_past_the_break_item),
        cmocka_unit_test(consecutive_sizes_are_filled_at_once),
        cmocka_unit_test(a_tiny_item_leaves_the_others_to_the_search_on_words),
        cmocka_unit_test(few_long_numbers_are_proven_despite_the_gap),
        cmocka_unit_test(few_wide_numbers_meet_in_the_middle),
        cmocka_unit_test(the_optimum_is_guessed_only_while_that_saves_work),
        cmocka_unit_test(a_guess_closes_no_row_of_the_sides),
        cmocka_unit_test(a_deep_search_keeps_to_its_memory),
        cmocka_unit_test(each_limit_stops_the_search),
        cmocka_unit_test(a_stopped_search_brackets_the_optimum_and_repeats_itself),
        cmocka_unit_test(a_stopped_search_on_words_brackets_the_optimum),
        cmocka_unit_test(a_solve_short_of_memory_keeps_its_first_bound),
        cmocka_unit_test(a_solve_short_of_memory_claims_no_false_bound),
        cmocka_unit_test(a_single_copy_can_be_added_to),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
