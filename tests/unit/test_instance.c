#include "tests/support/testing.h"

static void keeps_words_fractions_and_big_numbers_apart(void **state)
{
    (void)state;
    static const char *const sizes[] = {
        "7", "18446744073709551615", "1/3", "18446744073709551616", "1/18446744073709551616", "0"};
    struct instance *instance = test_instance_new(
        "1", "7 18446744073709551615 2/6 18446744073709551616 1/18446744073709551616 0");
    mpq_t size;
    mpq_init(size);
    assert_int_equal(instance_count(instance), COUNT_OF(sizes));
    for (size_t row = 0; row < COUNT_OF(sizes); row++) {
        struct buffer text = {0};
        instance_size(instance, row + 1, size);
        assert_number(size, sizes[row]);
        column_print(instance_sizes(instance), row, &text);
        assert_string_equal(text.data, sizes[row]);
        assert_int_equal(instance_packable(instance, row + 1), row == 2 || row == 4);
        buffer_clear(&text);
    }
    assert_int_equal(instance_count_oversized(instance), 3);
    mpq_clear(size);
    instance_free(instance);
}

static void simple_means_one_density_among_packable_items(void **state)
{
    (void)state;
    static const struct {
        const char *items;
        bool simple;
    } cases[] = {
        {"", true},
        {"1/2:3/2 1/3:1", true},
        {"0 2:9 1/2 1/3", true},
        {"1/2 1/3:1/2", false},
        {"1/2:0 1/3", false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct instance *instance = test_instance_new("1", cases[i].items);
        assert_int_equal(instance_is_simple(instance), cases[i].simple);
        instance_free(instance);
    }
}

static void a_free_item_has_a_value_and_no_size(void **state)
{
    (void)state;
    struct error error;
    struct instance *instance = test_instance_new("1", "1/2 0");
    assert_int_equal(instance_next_free_item(instance, 0), 0);
    mpq_t zero;
    mpq_init(zero);
    assert_true(instance_add_numbers(instance, zero, instance_capacity(instance), &error));
    assert_int_equal(instance_next_free_item(instance, 0), 3);
    assert_int_equal(instance_next_free_item(instance, 3), 0);
    mpq_clear(zero);
    instance_free(instance);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keeps_words_fractions_and_big_numbers_apart),
        cmocka_unit_test(simple_means_one_density_among_packable_items),
        cmocka_unit_test(a_free_item_has_a_value_and_no_size),
    };
    return cmocka_run_group_tests_name("instance", tests, NULL, NULL);
}
