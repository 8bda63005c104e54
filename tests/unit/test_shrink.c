/* Shrinking, against a search through all denominators. */
#include "common/base/random.h"
#include "server/analysis/audit/shrink.h"
#include "tests/support/testing.h"

struct interval {
    mpq_t low, high;
};

static bool lies_in(const struct interval *interval, mpq_srcptr number)
{
    return mpq_cmp(interval->low, number) <= 0 && mpq_cmp(number, interval->high) <= 0;
}

static bool has_a_share_in(void *interval, const struct candidate *candidate)
{
    for (size_t place = 0; place < candidate->length; place++)
        if (lies_in(interval, candidate->runs[place].share))
            return true;
    return false;
}

static void set_millionths(mpq_ptr number, uint64_t count)
{
    mpq_set_ui(number, count, 1000000);
    mpq_canonicalize(number);
}

static void set_simplest(mpq_ptr simplest, const struct interval *interval)
{
    unsigned long below = 0;
    do {
        mpz_mul_ui(mpq_numref(simplest), mpq_numref(interval->low), ++below);
        mpz_cdiv_q(mpq_numref(simplest), mpq_numref(simplest), mpq_denref(interval->low));
        mpz_set_ui(mpq_denref(simplest), below);
        mpq_canonicalize(simplest);
    } while (!lies_in(interval, simplest));
}

static void the_one_item_that_matters_gets_the_least_denominator(void **state)
{
    (void)state;
    struct random random = {1};
    struct interval interval;
    struct candidate candidate;
    mpq_t simplest;
    mpq_inits(interval.low, interval.high, simplest, NULL);
    candidate_init(&candidate);
    for (int trial = 0; trial < 500; trial++) {
        uint64_t low = random_between(&random, 1, 990000);
        uint64_t high = low + random_between(&random, 0, trial % 2 ? 9999 : 20);
        set_millionths(interval.low, low);
        set_millionths(interval.high, high);
        candidate_reset(&candidate);
        mpq_set_ui(candidate.capacity, 7, 3);
        set_millionths(candidate_append(&candidate)->share, random_between(&random, low, high));
        mpq_set_ui(candidate.runs[0].density, 5, 2);
        while (candidate.length < 6)
            set_millionths(candidate_append(&candidate)->share,
                           high + random_between(&random, 1, 99));
        candidate_move(&candidate, 0, random_between(&random, 0, 5));

        shrink(&candidate, true, has_a_share_in, &interval);
        set_simplest(simplest, &interval);
        assert_int_equal(candidate.length, 1);
        assert_true(mpq_equal(candidate.runs[0].share, simplest));
        assert_number(candidate.runs[0].density, "1");
        assert_number(candidate.capacity, "1");
    }
    candidate_clear(&candidate);
    mpq_clears(interval.low, interval.high, simplest, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_one_item_that_matters_gets_the_least_denominator),
    };
    return cmocka_run_group_tests_name("shrink", tests, NULL, NULL);
}
