#include "common/base/budget.h"
#include "common/base/random.h"
#include "server/solver/solver.h"
#include "server/solver/words/probe.h"
#include "tests/support/few_items.h"
#include "tests/support/testing.h"

#include <pthread.h>

static const size_t mib = 1 << 20;

static void limit(size_t bytes, double wait_seconds)
{
    budget_end_request();
    budget_limit(&(struct budget_terms){.bytes = bytes, .wait_seconds = wait_seconds});
}

static void what_can_never_fit_differs_from_what_does_not_fit_now(void **state)
{
    (void)state;
    struct error error;
    struct share held = {0}, wanted = {0};
    limit(10 * mib, 0);
    require(share_cover(&held, 6 * mib, &error));
    require(!share_cover(&wanted, 5 * mib, &error) && error.kind == ERROR_TOO_LARGE);
    assert_contains(error.message, "budget of 10 MiB (--max-memory-mib)");
    budget_end_request();
    require(!share_cover(&wanted, 5 * mib, &error) && error.kind == ERROR_UNAVAILABLE);
    share_clear(&held);
    require(share_cover(&wanted, 5 * mib, &error) && budget_used() == 5 * mib);
    share_clear(&wanted);
    require(budget_used() == 0);
}

static bool drop_cached(void *share)
{
    bool had = ((struct share *)share)->bytes > 0;
    share_clear(share);
    return had;
}

static void what_is_only_cached_makes_way(void **state)
{
    (void)state;
    struct error error;
    struct share cached = {0};
    budget_limit(
        &(struct budget_terms){.bytes = 10 * mib, .reclaim = drop_cached, .context = &cached});
    require(share_cover(&cached, 8 * mib, &error));
    budget_end_request();
    require(budget_borrow(mib, &error) && cached.bytes > 0);
    require(budget_borrow(4 * mib, &error) && cached.bytes == 0);
    budget_end_request();
    require(budget_used() == 0);
}

static pthread_barrier_t both_hold;

static void *borrow_twice(void *granted)
{
    struct error error;
    bool first = budget_borrow(4 * mib, &error);
    pthread_barrier_wait(&both_hold);
    *(bool *)granted = first && budget_borrow(4 * mib, &error);
    budget_end_request();
    return NULL;
}

static void of_two_that_wait_for_each_other_one_goes_on(void **state)
{
    (void)state;
    pthread_t other;
    bool granted[2];
    limit(10 * mib, 60);
    pthread_barrier_init(&both_hold, NULL, 2);
    require(pthread_create(&other, NULL, borrow_twice, &granted[0]) == 0);
    borrow_twice(&granted[1]);
    pthread_join(other, NULL);
    pthread_barrier_destroy(&both_hold);
    require(granted[0] != granted[1]);
}

static struct instance *correlated_instance_new(unsigned bits)
{
    struct random random = {bits};
    struct instance *instance = instance_new();
    mpq_t size, value;
    mpq_inits(size, value, NULL);
    mpq_set_ui(size, 100003, 1);
    mpq_mul_2exp(size, size, bits);
    instance_set_capacity(instance, size);
    for (int i = 0; i < 60; i++) {
        uint64_t whole = random_between(&random, 20000, 40000);
        mpq_set_ui(size, whole, 1);
        mpq_mul_2exp(size, size, bits);
        mpz_add_ui(mpq_numref(size), mpq_numref(size), random_between(&random, 0, 1));
        mpq_set_ui(value, whole - 100, 1);
        test_add_item(instance, size, value);
    }
    mpq_clears(size, value, NULL);
    return instance;
}

static void a_solve_short_of_memory_claims_no_false_bound(void **state)
{
    (void)state;
    for (unsigned bits = 0; bits <= 100; bits += 100) {
        limit(0, 0);
        struct instance *instance = correlated_instance_new(bits);
        struct solution *unlimited = solve(instance, &(struct solver_options){0});
        size_t bytes = 64, unproven = 0;
        for (bool proven = false; !proven; bytes += bytes / 2) {
            struct error refusal = {0};
            limit(bytes, 0);
            struct solution *solution =
                solve(instance, &(struct solver_options){.refusal = &refusal});
            proven = solution->stop == STOP_PROVEN;
            require(proven ? mpq_equal(solution->optimum, unlimited->optimum)
                           : refusal.kind == ERROR_TOO_LARGE);
            require(solution->stop == STOP_INTERRUPTED ||
                    (mpq_sgn(solution->optimum) > 0 &&
                     mpq_cmp(solution->optimum, unlimited->optimum) <= 0 &&
                     mpq_cmp(solution->upper_bound, unlimited->optimum) >= 0));
            unproven += solution->stop == STOP_MEMORY;
            require(budget_used() == 0);
            solution_free(solution);
        }
        require(bytes > 1000 && unproven > 0);
        solution_free(unlimited);
        instance_free(instance);
    }
}

static void check_under_load(uint64_t seed)
{
    struct few_items items = few_items_draw(
        &(struct random){seed}, (struct shape){20, .digits = 6 + seed % 2, .copies = 100000});
    struct instance *instance = few_items_instance_new(&items);
    limit(0, 0);
    struct solution *alone = solve(instance, &(struct solver_options){0});
    const size_t budget = 1 << 30;
    size_t proven = 0, interrupted = 0;
    for (size_t left = 1 << 10; proven < 3; left += left / 8) {
        struct error refusal = {0};
        budget_limit(&(struct budget_terms){.bytes = budget});
        struct share others = {0};
        require_ok(share_cover(&others, budget - left, &refusal), &refusal);
        budget_end_request();
        struct solution *solution = solve(instance, &(struct solver_options){.refusal = &refusal});
        if (solution->stop == STOP_PROVEN) {
            assert_int_equal(solution->work, alone->work);
            proven++;
        } else {
            require(solution->stop == STOP_INTERRUPTED && refusal.kind == ERROR_UNAVAILABLE);
            interrupted++;
        }
        solution_free(solution);
        share_clear(&others);
    }
    require(interrupted > 0);
    solution_free(alone);
    instance_free(instance);
}

static void other_work_does_not_change_a_proven_packing(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 10; seed++)
        check_under_load(seed);
}

/* After draws in vain, for which the probe asks for a larger table than its first. */
static enum solver_stop stop_after_probing(void)
{
    struct meter meter;
    meter_init(&meter, &(struct solver_options){0}, NULL, 0);
    struct base base = {.size = 1000000000000000, .value = 1000000000000000};
    struct word_item item = item_of(1, base.size + 2, 0, &base);
    struct incumbent incumbent;
    incumbent_init(&incumbent, base, 10 * base.size + 1, 1);
    struct probe probe = {.meter = &meter};
    probe_run(&probe, &item, 1, &incumbent, 1 << 16);
    require(probe.cramped);
    probe_clear(&probe);
    incumbent_clear(&incumbent);
    meter_clear(&meter);
    return meter.stop;
}

static void the_probe_makes_do_with_a_small_budget_but_not_with_a_busy_one(void **state)
{
    (void)state;
    budget_limit(&(struct budget_terms){.bytes = 1000});
    assert_int_equal(stop_after_probing(), STOP_PROVEN);

    struct share others = {0};
    struct error error;
    budget_limit(&(struct budget_terms){.bytes = 1 << 20});
    require_ok(share_cover(&others, 1 << 20, &error), &error);
    budget_end_request();
    assert_int_equal(stop_after_probing(), STOP_INTERRUPTED);
    share_clear(&others);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_can_never_fit_differs_from_what_does_not_fit_now),
        cmocka_unit_test(what_is_only_cached_makes_way),
        cmocka_unit_test(of_two_that_wait_for_each_other_one_goes_on),
        cmocka_unit_test(a_solve_short_of_memory_claims_no_false_bound),
        cmocka_unit_test(other_work_does_not_change_a_proven_packing),
        cmocka_unit_test(the_probe_makes_do_with_a_small_budget_but_not_with_a_busy_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
