#include "tests/support/reading.h"
#include "tests/support/testing.h"

#define TWO_ITEMS "1 | 1/4:3 1/2:7"

static void reads_documents_and_their_shorthands(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"{\"capacity\": \"1\", \"items\": [{\"size\": \"1/4\", \"value\": \"3\"}, {\"size\": 0.5, "
         "\"value\": 7}]}",
         TWO_ITEMS,
         {0}},
        {"{\" Items \":[{\"VALUE\":3,\"Size \":\" 0,25 "
         "\"},{\"weight\":\"1\\/2\",\"profit\":7e0}],\"n\":2}",
         TWO_ITEMS,
         {0}},
        {"# a\n[{\"size\": .25, \"value\": +3}, // b\n {\"\\u0073ize\": 1/2, \"value\": "
         "\"\\u0037\"}]",
         TWO_ITEMS,
         {0}},
        {"{\"name\": \"a\\\"]\", \"x\": [{\"size\": [1]}, null], \"items\": [{\"size\": 0.25, "
         "\"value\": 3, \"stock\": 1}, {\"value\": 7, \"size\": 0.5}]}",
         TWO_ITEMS,
         {0}},
        {"{\"values\": [3, 7], \"weights\": [0.25, \"1/2\"]}", TWO_ITEMS, {0}},
        {"[[3, 0.25], [7, 0.5]]", TWO_ITEMS, {.format = "json:value,size"}},
        {"[0.25, {\"id\": 7, \"size\": 0.5, \"colour\": \"red\"}]", "1 | 1/4:1/4 1/2:1/2", {0}},
        {"{\"sizes\": [0.25, 0.5], \"seed\": 3}", "1 | 1/4:1/4 1/2:1/2", {0}},
        {"{\"items\": [3], \"capacity\": 2.5}", "5/2 | 3:3", {0}},
        {"{\"items\": [3], \"capacity\": 2}", "4 | 3:3", {.capacity = "4"}},
        {"{\"capacity\": 0, \"items\": []}", "0 |", {0}},
        {"[]", "1 |", {.name = "a.txt"}},
        {0},
    };
    check_all_read(samples);
}

static void reads_numbers_from_their_text(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"[0.1]", "1 | 1/10:1/10", {0}},
        {"[{\"size\": \"0,5\", \"value\": 1.234}]", "1 | 1/2:617/500", {0}},
        {"[{\"size\": 1, \"value\": 1.234}]", "1 | 1:617/500", {.format = "json:decimal-comma"}},
        {"[{\"size\": 1, \"value\": 9007199254740993}]", "1 | 1:9007199254740993", {0}},
        {"[{\"size\": 0.30000000000000000001, \"value\": 1e25}]",
         "1 | 30000000000000000001/100000000000000000000:10000000000000000000000000",
         {0}},
        {0},
    };
    check_all_read(samples);
}

static void refuses_what_has_two_readings(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"[{\"size\": 1}, {\"size\": 1, \"valeu\": \"3\"}]",
         "item 2: there is no \"value\", but the unknown key \"valeu\"",
         {0}},
        {"[{\"size\": 1, \"more\": {\"value\": 2}}]", "the unknown key \"more\"", {0}},
        {"[{\"sise\": 1}]", "there is no \"size\", but the unknown key \"sise\"", {0}},
        {"[{\"size\": 1, \"Size\": 2}]", "\"size\" and \"Size\" both give the size", {0}},
        {"[{\"size\": 1, \"value\": 1, \"profit\": 2}]", "both give the value", {0}},
        {"{\"capacity\": 1, \"capacity\": 2, \"items\": []}", "both give the capacity", {0}},
        {"{\"items\": [], \"items\": []}", "both give the items", {0}},
        {"{\"capcity\": 2, \"items\": [0.5]}",
         "\"capcity\" holds a number, and the file states no capacity",
         {0}},
        {"{\"bag\": {\"capacity\": 2}, \"items\": [0.5]}", "not at the top level", {0}},
        {"{\"items\": [3]}", "pass --capacity", {0}},
        {"[[1, 2]]", "--format json:size,value", {0}},
        {"[[1, 2, 3]]", "3 elements", {.format = "json:size,value"}},
        {"{\"items\": [1], \"values\": [2]}", "\"values\" stands beside \"items\"", {0}},
        {"{\"sizes\": [1], \"prices\": [2]}", "\"prices\" holds numbers", {0}},
        {"{\"sizes\": [1, 1], \"values\": [2]}", "more sizes than values", {0}},
        {"{\"n\": 2, \"items\": [1]}", "announces 2 items but has 1", {0}},
        {"[{\"size\": 1, \"value\": \"1,234\"}]", "--format json:decimal-comma", {0}},
        {0},
    };
    check_all_refused(samples, ERROR_INPUT);
}

static void refuses_broken_documents(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"{\"items\": [\r\n1,\r{\"size\": -1}\n]}",
         "line 3: item 2: the size '-1' is negative",
         {0}},
        {"[NaN]", "'NaN' is not a number", {0}},
        {"[Infinity]", "is infinite", {0}},
        {"[{\"size\": 1, \"value\": null}]", "the value 'null'", {0}},
        {"[{\"size\": \"\"}]", "the size is empty", {0}},
        {"[1, {\"size\": [1]}]", "the size is an array", {0}},
        {"[{}]", "there is no \"size\"", {0}},
        {"[1, {\"capacity\": 1, \"items\": []}]", "this is a whole instance", {0}},
        {"{\"capacity\": 1}", "no \"items\"", {0}},
        {"{\"items\": {}}", "must be an array", {0}},
        {"[1,,2]", "needs a value", {0}},
        {"[1,\n]", "line 1: JSON allows no trailing comma before ']'", {0}},
        {"{\"items\": [1],}", "no trailing comma before '}'", {0}},
        {"[1 1]", "needs ',' or ']'", {0}},
        {"{'items': []}", "a key in double quotes", {0}},
        {"[{\"size\": 0,25}]", "a key in double quotes", {0}},
        {"[1]\n1\n", "line 2: the JSON needs to end", {0}},
        {"[\"1\n]", "lacks its closing quote", {0}},
        {"{\"items\": [1", "truncated", {0}},
        {"[\"1\\", "truncated", {0}},
        {"3", "JSON starts with", {.name = "a.json"}},
        {0},
    };
    check_all_refused(samples, ERROR_INPUT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_documents_and_their_shorthands),
        cmocka_unit_test(reads_numbers_from_their_text),
        cmocka_unit_test(refuses_what_has_two_readings),
        cmocka_unit_test(refuses_broken_documents),
    };
    return cmocka_run_group_tests_name("json", tests, NULL, NULL);
}
