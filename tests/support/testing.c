#include "tests/support/testing.h"

#include "common/wire/wire.h"

void test_failed(const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vprint_error(format, arguments);
    va_end(arguments);
    print_error("\n");
    _fail(file, line);
    abort();
}

void check_number(mpq_srcptr number, const char *expected, const char *file, int line)
{
    char *text = number_text_new(number);
    _assert_string_equal(text, expected, file, line);
    free(text);
}

static struct instance *empty_instance(const char *capacity)
{
    struct error error;
    struct instance *instance = instance_new();
    mpq_t number;
    mpq_init(number);
    require_ok(number_parse(number, capacity, &error), &error);
    instance_set_capacity(instance, number);
    mpq_clear(number);
    return instance;
}

void test_add_item(struct instance *instance, mpq_srcptr size, mpq_srcptr value)
{
    struct error error;
    require_ok(instance_add_numbers(instance, size, value, &error), &error);
}

static void add_item(struct instance *instance, const char *size_text, const char *value_text)
{
    struct error error;
    mpq_t size, value;
    mpq_inits(size, value, NULL);
    require_ok(number_parse(size, size_text, &error), &error);
    require_ok(number_parse(value, value_text ? value_text : size_text, &error), &error);
    test_add_item(instance, size, value);
    mpq_clears(size, value, NULL);
}

struct instance *test_instance_new(const char *capacity, const char *items)
{
    struct instance *instance = empty_instance(capacity);
    char *copy = memory_copy_string(items), *rest = NULL;
    for (char *item = strtok_r(copy, " ", &rest); item; item = strtok_r(NULL, " ", &rest)) {
        const char *size = strsep(&item, ":");
        add_item(instance, size, item);
    }
    free(copy);
    return instance;
}

struct instance *test_instance_from_json(const json_t *document)
{
    struct instance *instance = empty_instance(wire_text_at(document, "capacity"));
    size_t i;
    const json_t *item;
    json_array_foreach (json_object_get(document, "items"), i, item)
        add_item(instance, wire_text_at(item, "size"),
                 json_string_value(json_object_get(item, "value")));
    return instance;
}

json_t *test_cases_load(const char *name)
{
    struct buffer path = {0};
    buffer_printf(&path, "tests/cases/%s", name);
    json_error_t error;
    json_t *cases = json_load_file(path.data, 0, &error);
    buffer_clear(&path);
    if (!cases)
        test_failed(__FILE__, __LINE__, "%s (run the tests from the project's root)", error.text);
    return cases;
}
