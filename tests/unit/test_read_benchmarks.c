#include "tests/support/reading.h"
#include "tests/support/testing.h"

static void detects_each_layout(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"n: 2\nc: 10\nbegin data\n3 4\n5 6\nend data", "10 | 3:4 5:6", {0}},
        {"## a\nA title\n\nC : 10  \nm: 2\nBegin Data \n3\t4.00 # b\n\n.5e+1\t6\nend data "
         "\nsol:\n1 2 3\n",
         "10 | 3:4 5:6",
         {0}},
        {"n: 2\nbegin data\n3 4\n5 6\nend data\n", "10 | 3:4 5:6", {.capacity = "10"}},
        {"2\n10\n3 4\n5 6\n", "10 | 3:4 5:6", {.name = "kp/a.SUKP"}},
        {"\n2\n10\n\n4 3\n6 5\n", "10 | 3:4 5:6", {.name = "a.kp"}},
        {"2\n10\n3 4\n5 6\n", "10 | 3:4 5:6", {.format = "sukp", .name = "a.kp"}},
        {"2 10\n4 3\n6 5", "10 | 3:4 5:6", {0}},
        {"2 10\n4 3\n6 5\n0 1\n", "10 | 3:4 5:6", {0}},
        {"2 10\n4 3\n6 5\n", "10 | 3:4 5:6", {.name = "a.kp"}},
        {"2 10\n1 1\n0 1\n", "10 | 1:1 1:0", {0}},
        {"1 10\n4 3\n1\n", "10 | 3:4", {0}},
        {"3 9\n1 2\n1 2\n1 2\n0 1 1\n", "5 | 2:1 2:1 2:1", {.capacity = "5"}},
        {"2 7\n4 3\n6 5\n", "10 | 3:4 5:6", {.name = "knapPI_1", .capacity = "10"}},
        {"2 10\n4 3\n6 5\n", "10 | 3:4 5:6", {.capacity = "10"}},
        {"2 10\n3 4\n5 6\n", "10 | 3:4 5:6", {.format = "pisinger:size,value"}},
        {"2 10\na 3 4\nb 5 6\n", "10 | 3:4 5:6", {.format = "pisinger:-,size,value"}},
        {"2 10\n3 7\n4 9\n", "10 | 3:3 4:4", {.format = "pisinger:size,n"}},
        {"2, 10\n4, 3\n6,5\n", "10 | 3:4 5:6", {.format = "pisinger"}},
        {"2 10\n3\n5\n", "10 | 3:3 5:5", {.name = "a.csv"}},
        {"3 10\n3 5 4\n", "10 | 3:3 5:5 4:4", {0}},
        {"a\nn 2\nc 10\nz 9\ntime 0.00\n1,4,3,1\n2,6,5,1\n-----\n\n",
         "10 | 3:4 5:6",
         {.name = "a.csv"}},
        {"n 2\nc 10\n1,4,3,1\n2,6,5,1", "10 | 3:4 5:6", {.format = "pisinger"}},
        {"10 2\n4 3\n6 5\n", "10 | 3:4 5:6", {0}},
        {"10 2\n3\n5\n", "10 | 3:3 5:5", {0}},
        {"10 2\n3 4\n5 6\n", "10 | 3:4 5:6", {.format = "stanford:size,value"}},
        {"2\n0 4 3\n1 6 5\n10\n", "10 | 3:4 5:6", {0}},
        {"Run 7\n\nAn instance of size 2\n2\n10\n3 4\n5 6\n", "10 | 3:4 5:6", {.name = "a.sukp"}},
        {"Sizes\n2\n10\n4 3\n6 5\n", "10 | 3:4 5:6", {.format = "kplib"}},
        {"Exercise 3, part b\n2 10\n4 3\n6 5\n", "10 | 3:4 5:6", {0}},
        {"[Run 7]\n2\n0 4 3\n1 6 5\n10\n", "10 | 3:4 5:6", {0}},
        {"1\n2,5\n0,5 1\n", "5/2 | 1/2:1", {.format = "sukp"}},
        {"# size value\n3 4\n5 6\n", "10 | 3:4 5:6", {.capacity = "10"}},
        {"size,value\n3,4\n5,6\n", "10 | 3:4 5:6", {.name = "a.kp", .capacity = "10"}},
        {0},
    };
    check_all_read(samples);
}

static void no_items_is_no_error(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"n: 0\nc: 10\nbegin data\nend data\n", "10 |", {0}},
        {"0\n10\n", "10 |", {.name = "a.sukp"}},
        {"0 10\n", "10 |", {0}},
        {"0\n10\n", "10 |", {.format = "jooken"}},
        {0},
    };
    check_all_read(samples);
}

static void asks_rather_than_guess(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"2\n10\n3 4\n5 6\n",
         "line 1: '2' starts a file that could be sukp or kplib; pass --format sukp",
         {0}},
        {"2\n10\n3 4\n5 6\n", "sukp or kplib", {.name = "a.kp/b.txt", .capacity = "10"}},
        {"0\n1\n",
         "pass --format csv (capacity 1, 2 items, the first of size 0 and value 0) or --format "
         "sukp (capacity 1, 0 items)",
         {0}},
        {"2 10\n4 3\n6 5\n", "pass --format pisinger", {.capacity = "20"}},
        {"2 10\n4 3\n6 5\n", "pass --format pisinger", {.name = "a.tsv"}},
        {"# size value\n2 10\n4 3\n6 5\n", "pass --format pisinger", {0}},
        {"2 10\n4 3\n6 5\n", "expected the number of items in the sukp format", {.name = "a.sukp"}},
        {"w p\n2 10\n4 3\n6 5\n", "pass --format pisinger", {0}},
        {"capacity = 20\n2 10\n4 3\n6 5\n", "pass --format pisinger", {0}},
        {"Title\n2\n10\n3 4\n5 6\n", "line 2: '2' starts a file that could be sukp or kplib", {0}},
        {"3 10\n4 3\n6 5\n", "count disagrees with the rows", {0}},
        {"1 10\n4 3\n6 5\n", "--format csv:size,value", {0}},
        {"2\n10\n3,4\n5,6\n", "two columns", {.capacity = "10"}},
        {0},
    };
    check_all_refused(samples, ERROR_INPUT);
}

static void refuses_broken_files(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"n: 2\nc: 10\nbegin data\n3 4\nend data\n",
         "line 5: the file announces 2 items but has 1",
         {0}},
        {"n: 2\nc: 10\nbegin data\n3 4\n3 4\n3 4\nend data\n", "announces 2 items but has 3", {0}},
        {"n: 2\nc: 10\nbegin data\n3 4\n5 6\n", "ends before 'end data'", {0}},
        {"n: 2\nc: 10\nbegin data\n3 4\n5",
         "line 5: expected a size and a value in the ukp format, found '5'; the file may be "
         "truncated",
         {0}},
        {"n: 2\nc: 10\nbegin data\n3 4 5\n", "found '3 4 5'", {0}},
        {"n: 2\nc: 10\n", "ends before 'begin data'", {0}},
        {"n: 1\nc: 9\n3 4\n", "line 3: found '3 4' before 'begin data'", {0}},
        {"c: 9\nbegin data\n", "'n: 5'", {0}},
        {"n: 1\nbegin data\n", "'c: 39'", {0}},
        {"n: 1\nm: 1\n", "again", {0}},
        {"n: 1.5\n", "expected the number of items, found '1.5'", {0}},
        {"n: 1\nc: -1\n", "line 2: the capacity '-1' is negative", {0}},
        {"2\n", "ends before the capacity", {.name = "a.sukp"}},
        {"2\n10\n4 3\n", "announces 2 items but has 1", {.name = "a.kp"}},
        {"5 10\n3 1\n4 2\n", "announces 5 items but has 2", {.format = "pisinger:size,n"}},
        {"2\n0 4 3\n1 6 5\n", "ends before the capacity", {0}},
        {"2\n0 4 3\n1", "announces 2 items but has 1", {0}},
        {"1\n0 4 3\n10\n7\n", "line 4: found '7' after the end", {0}},
        {"2 1O\n1 3\n6 5\n", "line 1: the capacity '1O'", {.format = "pisinger"}},
        {"n 2\nc 9\nz 1\n1,4,3,1\n-----\n", "line 5: the file announces 2 items but has 1", {0}},
        {"n 1\nz 1\n1,4,3,1\n-----\n", "no line such as 'c 39'", {0}},
        {"n 1\nc 9\n1,4,3\n", "line 3: expected an index, a value, a size and 0 or 1", {0}},
        {"2 9\n3\n5 6\n", "line 3: expected a size", {0}},
        {"9 3\n4 3\n6 5\n", "announces 3 items but has 2", {.format = "stanford"}},
        {"1 9\n4 3\n1\n1\n", "after the end", {0}},
        {"3 9\n1 2\n1 2\n0 1 1\n", "announces 3 items but has 2", {.format = "pisinger"}},
        {0},
    };
    check_all_refused(samples, ERROR_INPUT);
}

static void refuses_a_count_past_the_limit(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"n: 1000000000000\n", "line 1: the file announces 1000000000000 items", {0}},
        {"1e30\n9\n", "the limit is 100000000", {.format = "kplib"}},
        {"1000000000000\n0 1 1\n", "limit", {0}},
        {0},
    };
    check_all_refused(samples, ERROR_TOO_LARGE);
}

static void refuses_bad_options(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"1\n",
         "--format xml: unknown format; the formats are json, csv, arrays, ukp, sukp, kplib, "
         "pisinger, stanford, jooken",
         {.format = "xml"}},
        {"1\n", "'sise' is none of", {.format = "csv:sise"}},
        {"1\n", "name one size column", {.format = "csv:value"}},
        {"1\n", "name one size column", {.format = "csv:size,size"}},
        {"1\n", "a list has no columns", {.format = "csv:list,size"}},
        {"1\n", "takes decimal-comma", {.format = "ukp:value,size"}},
        {"1\n", "--capacity: '-1' is negative", {.capacity = "-1"}},
        {0},
    };
    check_all_refused(samples, ERROR_INPUT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(detects_each_layout),
        cmocka_unit_test(no_items_is_no_error),
        cmocka_unit_test(asks_rather_than_guess),
        cmocka_unit_test(refuses_broken_files),
        cmocka_unit_test(refuses_a_count_past_the_limit),
        cmocka_unit_test(refuses_bad_options),
    };
    return cmocka_run_group_tests_name("benchmark formats", tests, NULL, NULL);
}
