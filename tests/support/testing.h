/* cmocka, and what most unit tests need beside it. */
#pragma once

#include "common/base/memory.h"
#include "common/instance/instance.h"
#include "common/instance/number.h"

#include <jansson.h>
#include <setjmp.h>
#include <string.h>

#include <cmocka.h>

/* Fails the test at the caller's line. Unlike cmocka's own, analysers see that it never returns. */
__attribute__((noreturn)) void test_failed(const char *file, int line, const char *format, ...)
    PRINTF_LIKE(3, 4);

#define require(condition) \
    ((condition) ? (void)0 : test_failed(__FILE__, __LINE__, "%s", #condition))
/* For a call that fills in a struct error. */
#define require_ok(call, error) \
    ((call) ? (void)0 : test_failed(__FILE__, __LINE__, "%s: %s", #call, (error)->message))
#define assert_contains(text, part) \
    (strstr(text, part) ? (void)0 : test_failed(__FILE__, __LINE__, "'%s' lacks '%s'", text, part))
/* `expected` is in lowest terms. */
#define assert_number(number, expected) check_number(number, expected, __FILE__, __LINE__)
void check_number(mpq_srcptr number, const char *expected, const char *file, int line);

/* Adds an item, which must be valid. */
void test_add_item(struct instance *instance, mpq_srcptr size, mpq_srcptr value);
/* From a capacity and items such as "1/2 3/5:2", where a value follows its size after a colon. */
struct instance *test_instance_new(const char *capacity, const char *items);
/* From {"capacity": "1", "items": [{"size": "1/2"}]}, without the product's reader. */
struct instance *test_instance_from_json(const json_t *document);
/* A file in tests/cases/. */
json_t *test_cases_load(const char *name);
