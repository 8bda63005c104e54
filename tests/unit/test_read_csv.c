#include "tests/support/reading.h"
#include "tests/support/testing.h"

#define TWO_ITEMS "1 | 1/4:3 1/2:7"

static void reads_tables_as_people_write_them(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"size,value\n0.25,3\n1/2,7\n", TWO_ITEMS, {0}},
        {" Profit , WEIGHT \n+3, .25\n7.00, 5e-1", TWO_ITEMS, {0}},
        {"size;value\n0,25;3\n0,5;7\n", TWO_ITEMS, {0}},
        {"size\tvalue\n0.25\t3\n0.5\t7\n", TWO_ITEMS, {0}},
        {"size\t\tvalue\n0.25\t3\n0.5\t7\n", TWO_ITEMS, {0}},
        {"  size   value\n  0,25 \t 3\n  0,5    7  \n", TWO_ITEMS, {0}},
        {"Stock\n01/02/2024\n1.2.2024\nsize,value\n0.25,3\n0.5,7\n", TWO_ITEMS, {0}},
        {"size|value\n0.25|3\n0.5|7\n", TWO_ITEMS, {0}},
        {"\"size\",\"value\"\n\"0,25\",\"3\"\n \"0,5\" ,7\n", TWO_ITEMS, {0}},
        {"sep=;\nsize;value\n0,25;3\n0,5;7\n", TWO_ITEMS, {0}},
        {"\"sep=:\"\nsize:value\n0.25:3\n0.5:7\n", TWO_ITEMS, {0}},
        {"sep=\t\nsize\tvalue\n0.25\t3\n0.5\t7\n", TWO_ITEMS, {0}},
        {"Items by size,,\nWeek 3,,\n,,\nsize,value,\n0.25,3,\n,,\n\n0.5,7,\n", TWO_ITEMS, {0}},
        {"# a\nsize,value # b\n0.25,3 # c, d\n # e\n#0.1,1\n0.5,7\n", TWO_ITEMS, {0}},
        {"name,value,id,size\n\"a, \"\"b\"\"\nc\",3,9,0.25\nItem #3,7,8,0.5\n", TWO_ITEMS, {0}},
        {"[Run 7]\nsize,value\n0.25,3\n\"# a, b\",\n0.5,7\n", TWO_ITEMS, {0}},
        {"name,size,value\n\"# 1\",0.25,3\n\"# 2\nb\",0.5,7\n", TWO_ITEMS, {0}},
        {",size,value\n0,0.25,3\n1,0.5,7\n", TWO_ITEMS, {0}},
        {"\tsize\tvalue\n0\t0.25\t3\n1\t0.5\t7\n", TWO_ITEMS, {0}},
        {"#,size,value\n1,0.25,3\n2,0.5,7\n", TWO_ITEMS, {0}},
        {"# size value\n0.25 3\n0.5 7\n", TWO_ITEMS, {0}},
        {"Item weight (kg),Value [$],stock\n0.25,3,1\n0.5,7,2\n", TWO_ITEMS, {0}},
        {"size,value,note\n0.25,3\n0.5,7,x\n", TWO_ITEMS, {0}},
        {"name,size,value\nsize,0.25,3\ntotal recall,0.5,7\n", TWO_ITEMS, {0}},
        {"size,value\n\u00a00.25\u00a0,3\n\u200b0.5,7\n\032", TWO_ITEMS, {0}},
        {"size\n0,25\n0,5\n", "1 | 1/4:1/4 1/2:1/2", {0}},
        {"Item sizes\n0.25\n0.5\n", "1 | 1/4:1/4 1/2:1/2", {0}},
        {"id,size,colour,added\n1,0.25,red,2024-01-02\n2,0.5,B52,\n", "1 | 1/4:1/4 1/2:1/2", {0}},
        {"item size\n1 250\n2 300\n", "9 | 250:250 300:300", {.capacity = "9"}},
        {"size,value\n", "1 |", {0}},
        {"size,value\n0,0\n1,0\n1,0\n", "1 | 0:0 1:0 1:0", {0}},
        {0},
    };
    check_all_read(samples);
}

static void reads_markdown_tables(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"| Item | Value | Weight |\n|---|---|---|\n| a | 3 | 0.25 |\n| b | 7 | 0.5 |\n",
         TWO_ITEMS,
         {0}},
        {"**size** | `value`\n:-: | --:\n0.25 | 3\n0.5 | 7", TWO_ITEMS, {0}},
        {"+------+-------+\n| size | value |\n+======+=======+\n| 0.25 | 3 |\n| 0.5 | 7 "
         "|\n+---+---+\n",
         TWO_ITEMS,
         {0}},
        {"size  value\n----  -----\n0.25  3\n0.5   7\n", TWO_ITEMS, {0}},
        {"| w | p |\n|---|---|\n| 0.25 | 3 |\n| 0.5 | 7 |\n",
         TWO_ITEMS,
         {.format = "csv:size,value"}},
        {"# Task\n\n| size |\n|-|\n| 3 |\n\n**Capacity:** 10\n\n1. Pack it.\n", "10 | 3:3", {0}},
        {0},
    };
    check_all_read(samples);
}

static void reads_tables_turned_sideways(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"value,3,7\nweight,0.25,0.5\n", TWO_ITEMS, {0}},
        {"value,3,7\nweight,0.25,0.5\n", TWO_ITEMS, {.format = "csv"}},
        {"Item;a;b;\nWeight (kg);0,25;0,5;\nValue;3;7;\n", TWO_ITEMS, {0}},
        {",0,1\nsize,1/4,1/2\nprice,3,7\n", TWO_ITEMS, {0}},
        {"\"size\"\t\"0.25\"\t\"0.5\"\r\nvalue\t3\t7", TWO_ITEMS, {0}},
        {"| Item | 1 | 2 |\n|---|---|---|\n| **Size** | 0.25 | 0.5 |\n| Value | $3 | $7 |\n",
         TWO_ITEMS,
         {0}},
        {"size,3\ncapacity,10,,\n", "10 | 3:3", {0}},
        {"size,3,4\ncapacity,10,10\n", "10 | 3:3 4:4", {0}},
        {0},
    };
    check_all_read(samples);
    static const struct sample broken[] = {
        {"size,0.3,,0.4\n", "item 2: the size is empty", {0}},
        {"size\t0.3\t#N/A\t0.4\n", "the size '#N/A'", {0}},
        {"size,0.3,0.4\nvalue,1\n", "line 2: 'value' ends after 1", {0}},
        {"size,0.3,0.4\nstock,1,2\n",
         "line 2: nothing is named values or profits, but 'stock'",
         {0}},
        {"size,0.3,0.4\n0.1,0.2\n0.1\n", "line 2", {0}},
        {0},
    };
    check_all_refused(broken, ERROR_INPUT);
}

static void drops_a_unit_that_every_number_has(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"size,value\n0.25,$3\n0.5,$ 7.00\n", TWO_ITEMS, {0}},
        {"size;value\n0,25 kg;3,00 \u20ac\n0,5 KG;7 \u20ac\n", TWO_ITEMS, {0}},
        {"size,value\n1,\"\u00a31,200.50\"\n", "1 | 1:2401/2", {0}},
        {"Capacity: $15.05\nname,size\nsoup,$2.15\n", "301/20 | 43/20:43/20", {0}},
        {"$3\n$5\n", "9 | 3:3 5:5", {.capacity = "9"}},
        {0},
    };
    check_all_read(samples);
    static const struct sample mixed[] = {
        {"size,value\n1,$3\n1,7\n",
         "line 3: the value '7' differs in its unit from that on line 2",
         {0}},
        {"size,value\n1,3\n1,$7\n", "line 3: the value '$7' differs", {0}},
        {"size,value\n1,$3\n1,\u20ac7\n", "differs in its unit", {0}},
        {"size\n1 kg\n500 g\n", "differs in its unit", {.capacity = "9"}},
        {"capacity: 2 kg\nsize\n500 g\n",
         "line 1: the capacity is in kg but the sizes are in g",
         {0}},
        {"size,value\n1,5k\n", "'5k' is not a number", {0}},
        {0},
    };
    check_all_refused(mixed, ERROR_INPUT);
}

static void a_spoilt_first_row_is_no_title(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"soup,0.15x\nfries,0.75\n", "line 1: the size '0.15x'", {.format = "csv:-,size"}},
        {"soup,x0.15\nfries,0.75\n", "line 1: the size 'x0.15'", {.format = "csv:-,size"}},
        {"soup,0.1.5\nfries,0.75\n", "line 1: the size '0.1.5'", {.format = "csv:-,size"}},
        {"O.5\n0.25\n", "line 1: the size 'O.5'", {.format = "csv:size"}},
        {"3.4\n5,7\n",
         "line 1: '3.4' has too few cells",
         {.format = "csv:size,value", .capacity = "9"}},
        {"a3;b4\nc5;d7\n", "line 1: no line has the columns", {.format = "csv:size,value"}},
        {"$15\nsoup,$2\n", "line 1: '$15' stands alone above the items", {.format = "csv:-,size"}},
        {"Item 1: weight 3, value 4\n", "names a size but is no header", {0}},
        {0},
    };
    check_all_refused(samples, ERROR_INPUT);
}

static void reads_bare_lists(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"0.25\n0.5", "1 | 1/4:1/4 1/2:1/2", {0}},
        {"0,25\n0,5\n", "1 | 1/4:1/4 1/2:1/2", {0}},
        {"\"0,25\"\n\"0,5\"\n", "1 | 1/4:1/4 1/2:1/2", {0}},
        {"# in order\n1/4, # a\n\n1/2,\n", "1 | 1/4:1/4 1/2:1/2", {0}},
        {"0.25,0.5,1", "1 | 1/4:1/4 1/2:1/2 1:1", {0}},
        {"0.25, 0.5, 1\n", "1 | 1/4:1/4 1/2:1/2 1:1", {0}},
        {"0,25 0,5 1", "1 | 1/4:1/4 1/2:1/2 1:1", {0}},
        {"0,25;0,5;1", "1 | 1/4:1/4 1/2:1/2 1:1", {0}},
        {"2\n10\n4\n", "21/2 | 2:2 10:10 4:4", {.capacity = "10.5"}},
        {0},
    };
    check_all_read(samples);
}

static void hints_settle_what_is_ambiguous(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"0.25,3\n0.5,7\n", TWO_ITEMS, {.format = "csv:size,value"}},
        {"3 0,25\n7 0,5\n", TWO_ITEMS, {.format = "CSV: profit, weight"}},
        {"a;3;0,25\nb;7;0,5\n", TWO_ITEMS, {.format = "csv:-,value,size"}},
        {"Title\nw,price\n0.25,3\n0.5,7\n", TWO_ITEMS, {.format = "csv:size,value"}},
        {"size,stock\n0.25,3\n0.5,7\n", "1 | 1/4:1/4 1/2:1/2", {.format = "csv:size,-"}},
        {"(0.25, 3),\n(0.5, 7)\n", TWO_ITEMS, {.format = "csv:size,value"}},
        {"2024-01-31\nw1\n0.25\n", "1 | 1/4:1/4", {.format = "csv:size"}},
        {"0.25 0.5\n", "1 | 1/4:1/4 1/2:1/2", {.format = "csv:list"}},
        {"1,234\n2,5\n",
         "3 | 617/500:617/500 5/2:5/2",
         {.format = "csv:decimal-comma", .capacity = "3"}},
        {"1,234\n2.5\n", "3 | 1234:1234 5/2:5/2", {.format = "csv:decimal-point", .capacity = "3"}},
        {"size;value\n1;1.234\n", "1 | 1:1234", {.format = "csv:decimal-comma"}},
        {"size;value\n1;1.234\n", "1 | 1:617/500", {.format = "csv:decimal-point"}},
        {0},
    };
    check_all_read(samples);
}

static void other_numbers_settle_a_mark(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"size;value\n0,5;1,234\n", "1 | 1/2:617/500", {0}},
        {"size;value\n0.5;1.234\n", "1 | 1/2:617/500", {0}},
        {"size,value\n1,1.234\n", "1 | 1:617/500", {0}},
        {"size,value\n1,\"1,234\"\n1,\"1,234.5\"\n", "1 | 1:1234 1:2469/2", {0}},
        {"size;value\n1;1.234\n0,5;1.234.567\n", "1 | 1:1234 1/2:1234567", {0}},
        {"size;value\n1;1\u202f234,5\n1;1'000\n", "1 | 1:2469/2 1:1000", {0}},
        {0},
    };
    check_all_read(samples);
}

static void finds_the_capacity_where_people_put_it(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"# capacity: 10\nsize,value\n3,4\n", "10 | 3:4", {0}},
        {"Capacity (kg);10;\nsize;value\n3;4\n", "10 | 3:4", {0}},
        {"c = 10\nsize,value\n3,4\n", "10 | 3:4", {0}},
        {"size,value\n3,4\ncapacity,10\n", "10 | 3:4", {0}},
        {"name,size,value\na,3,4\nCapacity,10,\n", "10 | 3:4", {0}},
        {"size,value,capacity\n3,4,10\n", "10 | 3:4", {0}},
        {"size,capacity\n3,10\n4,\n5,10.0\n", "10 | 3:3 4:4 5:5", {0}},
        {"capacity 2,5\n1\n", "5/2 | 1:1", {0}},
        {"# capacity: 10\nsize\n3\n", "5 | 3:3", {.capacity = "5"}},
        {"# shares of the capacity 1.\n0.25\n0.5\n", "1 | 1/4:1/4 1/2:1/2", {0}},
        {"name,size\nc,0.25\nd,0.5\n", "1 | 1/4:1/4 1/2:1/2", {0}},
        {0},
    };
    check_all_read(samples);
}

static void refuses_what_has_two_readings(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"0.25,3\n0.5,7\n",
         "line 1: '0.25,3' has two columns without names; add a header, or pass --format "
         "csv:size,value",
         {0}},
        {"0,5\n3,4\n", "line 2: '3,4' has two columns", {0}},
        {"0.25\t3\n", "two columns", {0}},
        {"1,2,3\n4,5,6\n", "3 columns without names", {0}},
        {"1,234,567\n", "3 columns without names", {0}},
        {"1,234\n", "--format csv:decimal-point", {.capacity = "9"}},
        {"size\n1\n1,234\n", "line 3: '1,234' is ambiguous; pass --format csv:decimal-comma", {0}},
        {"1,\"1,234\"\n", "--format csv:size,value,decimal-comma", {.format = "csv:size,value"}},
        {"size;value\n0.5;1,234\n", "'1,234' is ambiguous", {0}},
        {"size;value\n1;1.234\n", "'1.234' is ambiguous; pass --format csv:decimal-point", {0}},
        {"size\tvalue\n0,5\t1.234\n", "'1.234' is ambiguous", {0}},
        {"size,valeu\n0.5,3\n", "line 2: there is no value column, but 'valeu' holds numbers", {0}},
        {"size,price\n0.5,\n0.5,$3\n", "line 3: there is no value column", {0}},
        {"price,size\n1,1\n",
         "line 1: --format has the sizes in column 1, which the header calls 'price'",
         {.format = "csv:size,value"}},
        {"size,weight\n1,1\n", "line 1: 'size' and 'weight' both name the size", {0}},
        {"size,value,Value\n1,1,1\n", "both name the value", {0}},
        {"size,value,,\n1,5,2,5\n", "column 3, which has no heading", {0}},
        {"id,size\n#1,0.5\n", "could be an item or a comment", {0}},
        {"name,size\na,0.5\nTotal,0.5\n", "line 3: 'Total,0.5' looks like a summary", {0}},
        {"a,0.5\nname,size\nb,0.5\n", "line 1: 'a,0.5' looks like an item above the header", {0}},
        {"size\n0.5\n3\n",
         "line 3: the size '3' is above 1, and the file states no capacity; pass --capacity",
         {0}},
        {"1e30\n", "above 1", {0}},
        {"Knapsack of capacity 2 kg\nsize\n0.5\n",
         "line 1: 'Knapsack of capacity 2 kg' speaks of a capacity",
         {0}},
        {"size,,capacity,2\n0.5,,,\n", "speaks of a capacity", {0}},
        {"# n=1, c=2\n0.5\n", "speaks of a capacity", {0}},
        {"size,capacity\n1,2\n1,3\n", "line 3: the capacity is '3' here but 2 on line 2", {0}},
        {0},
    };
    check_all_refused(samples, ERROR_INPUT);
}

static void refuses_broken_tables(void **state)
{
    (void)state;
    static const struct sample samples[] = {
        {"size,value\n0.5,\n", "a.csv: line 2: the value is empty", {.name = "a.csv"}},
        {"size,value\n,3\n", "line 2: the size is empty", {0}},
        {"size\n0.5\n\"\"\n0.25\n", "line 3: the size is empty", {0}},
        {"0.5\r\n\"\"\r\n0.25\r\n", "line 2: the size is empty", {0}},
        {"size\tvalue\n\t3\n", "the size is empty", {0}},
        {"size\r0.5\r\n\n-1\r", "line 4: the size '-1' is negative", {0}},
        {"size;value\n1;-0,5\n", "'-0,5'", {0}},
        {"size,value\n1,NaN\n", "the value 'NaN' is not a number", {0}},
        {"size,value\n#N/A,3\n", "line 2: the size '#N/A'", {0}},
        {"0.5\n#DIV/0!\n", "line 2", {0}},
        {"NaN\n0.5\n", "line 1: the size 'NaN' is not a number", {0}},
        {"NaN\n1\n", "line 1: the size 'NaN'", {.format = "csv:size"}},
        {"#N/A\n1\n", "line 1: the size '#N/A'", {.format = "csv:size"}},
        {"2\nsize,value\n1,1\n", "line 2: 'size,value' is not a number", {0}},
        {"NaN,3\n1,1\n", "line 1: the size 'NaN'", {.format = "csv:size,value"}},
        {"value\n3\n", "no header names a size", {0}},
        {"size,value\n0,5,1,5\n", "more cells", {0}},
        {"size,value\n1\n1,1\n", "line 2: '1' has fewer cells", {0}},
        {"size,value,name\n1,25,a\n1,2", "may be truncated", {0}},
        {"id size value x\n1 1 1 1\n1 1 1\n", "fewer cells", {0}},
        {"name,size\n\"a,1\nb,1\n", "line 2: the quotes", {0}},
        {"name,size\n\"a,1\n\"b,1\n", "line 2: the quotes", {0}},
        {"name,size\n\"a\nb\",1\nc,x\n", "line 4", {0}},
        {"size\n1/1,000\n", "not a number", {0}},
        {"", "empty", {0}},
        {"# a\n\n", "only comments", {0}},
        {0},
    };
    check_all_refused(samples, ERROR_INPUT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_tables_as_people_write_them),
        cmocka_unit_test(reads_markdown_tables),
        cmocka_unit_test(reads_tables_turned_sideways),
        cmocka_unit_test(drops_a_unit_that_every_number_has),
        cmocka_unit_test(a_spoilt_first_row_is_no_title),
        cmocka_unit_test(reads_bare_lists),
        cmocka_unit_test(hints_settle_what_is_ambiguous),
        cmocka_unit_test(other_numbers_settle_a_mark),
        cmocka_unit_test(finds_the_capacity_where_people_put_it),
        cmocka_unit_test(refuses_what_has_two_readings),
        cmocka_unit_test(refuses_broken_tables),
    };
    return cmocka_run_group_tests_name("csv", tests, NULL, NULL);
}
