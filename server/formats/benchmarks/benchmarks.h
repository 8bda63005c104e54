/* What the detection of a file's format asks of the benchmark formats. */
#pragma once

#include "server/formats/benchmarks/rows.h"

enum count_match {
    COUNT_WRONG,
    COUNT_RIGHT,
    COUNT_CERTAIN, /* it is right, and no table would have these lines */
};

/* Whether `count` is the number of items that follow the current line. */
enum count_match count_match(struct lines lines, size_t count);

bool ukp_has_data_section(struct lines lines);
bool ukp_is_setting(struct slice line);

/* Pisinger's own CSV is the second layout of the pisinger format. */
bool pisinger_csv_starts(struct lines lines);
bool pisinger_csv_read(struct reader *reader);
