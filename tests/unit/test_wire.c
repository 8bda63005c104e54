/* Numbers and items as they travel. */
#include "common/wire/host.h"
#include "common/wire/item_line.h"
#include "tests/support/testing.h"

#include <math.h>

static void item_lines_are_json_and_read_back(void **state)
{
    (void)state;
    static const char *const sizes[] = {"7",
                                        "1/3",
                                        "9999999999999999999",
                                        "18446744073709551615",
                                        "1/18446744073709551617",
                                        "36893488147419103232/3"};
    struct error error;
    struct item item;
    item_init(&item);
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        struct instance *instance = test_instance_new("1", sizes[i]);
        struct buffer line = {0};
        item_line_append(&line, instance, 1);
        json_t *parsed = json_loads(line.data, 0, NULL);
        json_t *expected =
            json_pack("{s:i, s:s, s:s}", "index", 1, "size", sizes[i], "value", sizes[i]);
        assert_true(json_equal(parsed, expected));
        require_ok(item_line_parse(&item, line.data, &error), &error);
        assert_number(item.size, sizes[i]);
        assert_number(item.value, sizes[i]);
        json_decref(parsed);
        json_decref(expected);
        buffer_clear(&line);
        instance_free(instance);
    }
    item_clear(&item);
}

static void a_damaged_item_line_is_refused(void **state)
{
    (void)state;
    static const char whole[] = "{\"index\":12,\"size\":\"1/3\",\"value\":\"25\"}";
    struct error error;
    struct item item;
    item_init(&item);
    for (size_t length = 0; length < strlen(whole); length++) {
        char *line = strndup(whole, length);
        assert_false(item_line_parse(&item, line, &error));
        free(line);
    }
    char by_zero[] = "{\"index\":12,\"size\":\"1/0\",\"value\":\"25\"}";
    assert_false(item_line_parse(&item, by_zero, &error));
    char negative[] = "{\"index\":12,\"size\":\"-1/2\",\"value\":\"25\"}";
    assert_false(item_line_parse(&item, negative, &error));
    item_clear(&item);
}

static void decimals_are_the_nearest_double(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "0", "1.1", "0.1", "1.7353", "1e-30", "123456789.123456789", "1e300"};
    struct error error;
    mpq_t number;
    mpq_init(number);
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        require_ok(number_parse(number, texts[i], &error), &error);
        assert_true(number_to_double(number) == strtod(texts[i], NULL));
    }
    require_ok(number_parse(number, "1e400", &error), &error);
    assert_true(isinf(number_to_double(number)));
    mpq_clear(number);
}

static void only_loopback_is_loopback(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        bool loopback;
    } cases[] = {
        {"127.0.0.1:8470", true}, {"127.9.9.9", true},    {"[::1]:1", true},
        {"LOCALHOST", true},      {"128.0.0.1", false},   {"0.0.0.0:1", false},
        {"[::]:1", false},        {"[::1", false},        {"localhost:", false},
        {"localhost:1x", false},  {"localhost.x", false}, {"", false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct authority authority;
        assert_int_equal(authority_parse(&authority, cases[i].text) &&
                             host_is_loopback(authority.host),
                         cases[i].loopback);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(item_lines_are_json_and_read_back),
        cmocka_unit_test(a_damaged_item_line_is_refused),
        cmocka_unit_test(decimals_are_the_nearest_double),
        cmocka_unit_test(only_loopback_is_loopback),
    };
    return cmocka_run_group_tests_name("wire", tests, NULL, NULL);
}
