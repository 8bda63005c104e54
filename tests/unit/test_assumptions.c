/* The ranges that a theorem assumes, against their definition in whole numbers. */
#include "common/base/random.h"
#include "common/game/assumptions.h"
#include "tests/support/testing.h"

#include <inttypes.h>

static void assume(struct assumptions *assumptions, const char *text)
{
    struct error error;
    require_ok(assumptions_parse(assumptions, text, &error), &error);
}

static void assert_text(const struct assumptions *assumptions, const char *expected)
{
    struct buffer text = {0};
    assumptions_append(&text, assumptions);
    assert_string_equal(buffer_text(&text), expected);
    buffer_clear(&text);
}

static void ranges_intersect_and_survive_json(void **state)
{
    (void)state;
    struct assumptions first, second, copy;
    struct error error;
    assumptions_init(&first);
    assumptions_init(&second);
    assumptions_init(&copy);
    assume(&first, "value=0..");
    assert_false(assumptions_any(&first));
    assume(&first, "size=..0.01");
    assume(&first, "density=0.5..100");
    assume(&second, "density=1..1e3");
    assume(&second, "value=3/2..");
    require_ok(assumptions_intersect(&first, &second, &error), &error);

    json_t *object = assumptions_to_json(&first);
    char *dumped = json_dumps(object, JSON_COMPACT);
    assert_string_equal(
        dumped, "{\"size\":[null,\"1/100\"],\"value\":[\"3/2\",null],\"density\":[\"1\",\"100\"]}");
    require_ok(assumptions_from_json(&copy, object, &error), &error);
    assert_text(&copy,
                "size at most 1/100 of the capacity, value at least 3/2, density from 1 to 100");
    free(dumped);
    json_decref(object);
    assumptions_clear(&first);
    assumptions_clear(&second);
    assumptions_clear(&copy);
}

static void a_bad_range_is_refused_with_its_cause(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"size", "is no range like"},
        {"size=1/2", "is no range like"},
        {"value=1...5", "is no range like"},
        {"weight=1..2", "not for 'weight'"},
        {"density=one..2", "the range of density"},
        {"density=3..2", "no density is at least 3 and at most 2"},
        {"size=2..5", "share of the capacity"},
        {"size=..0", "share of the capacity"},
        {"[1]", "map size, value or density"},
        {"{\"size\": [\"1\"]}", "two ends"},
        {"{\"size\": [0.5, null]}", "two ends"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct assumptions assumptions;
        struct error error;
        assumptions_init(&assumptions);
        json_t *object = json_loads(cases[i][0], 0, NULL);
        assert_false(object ? assumptions_from_json(&assumptions, object, &error)
                            : assumptions_parse(&assumptions, cases[i][0], &error));
        assert_contains(error.message, cases[i][1]);
        json_decref(object);
        assumptions_clear(&assumptions);
    }
}

static void the_first_packable_item_outside_is_found(void **state)
{
    (void)state;
    struct assumptions assumptions;
    assumptions_init(&assumptions);
    assume(&assumptions, "size=1/4..3/4");
    assume(&assumptions, "value=3..9");
    assume(&assumptions, "density=1..2");
    struct random random = {1};
    for (int trial = 0; trial < 2000; trial++) {
        struct buffer items = {0};
        size_t expected = 0;
        for (size_t index = 1; index <= 3; index++) {
            uint64_t size = random_between(&random, 1, 12), value = random_between(&random, 2, 10);
            buffer_printf(&items, "%" PRIu64 ":%" PRIu64 " ", size, value);
            bool inside = size >= 2 && size <= 6 && value >= 3 && value <= 9 && value >= size &&
                          value <= 2 * size;
            if (!expected && size <= 8 && !inside)
                expected = index;
        }
        struct instance *instance = test_instance_new("8", items.data);
        assert_int_equal(assumptions_first_outside(&assumptions, instance), expected);
        instance_free(instance);
        buffer_clear(&items);
    }
    assumptions_clear(&assumptions);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ranges_intersect_and_survive_json),
        cmocka_unit_test(a_bad_range_is_refused_with_its_cause),
        cmocka_unit_test(the_first_packable_item_outside_is_found),
    };
    return cmocka_run_group_tests_name("assumptions", tests, NULL, NULL);
}
