/* The formats of instance files, and the value of --format, which names one. The help, the web page
 * and the oracle's readers all follow this table. The readers themselves are in server/formats/. */
#pragma once

#include "common/formats/roles.h"

/* A row has the members of struct format. The first and the last are set apart, so that the names
 * can be joined as in "json, csv or ukp". */
#define FORMAT_TABLE(FIRST_ROW, ROW, LAST_ROW)   \
    FIRST_ROW(json, ".json", MAX_COLUMNS, false) \
    ROW(csv, ".csv", MAX_COLUMNS, false)         \
    ROW(arrays, NULL, MAX_COLUMNS, false)        \
    ROW(ukp, ".ukp", 0, false)                   \
    ROW(sukp, ".sukp", 0, false)                 \
    ROW(kplib, ".kp", 0, true)                   \
    ROW(pisinger, NULL, ROW_MAX_WIDTH, true)     \
    ROW(stanford, NULL, ROW_MAX_WIDTH, true)     \
    LAST_ROW(jooken, NULL, 0, true)

#define FORMATS(ROW) FORMAT_TABLE(ROW, ROW, ROW)

#define FORMAT_NAME(name, ...) #name
#define FORMAT_NAME_AFTER_COMMA(name, ...) ", " #name
#define FORMAT_NAMES(LAST_ROW) FORMAT_TABLE(FORMAT_NAME, FORMAT_NAME_AFTER_COMMA, LAST_ROW)

enum {
    MAX_COLUMNS = 256,
    ROW_MAX_WIDTH = 4, /* numbers on an item's line in a benchmark format */
};

struct format {
    const char *name;
    const char *extension; /* for the rules that detect a file's format; may be NULL */
    size_t most_columns;   /* that its hints may name */
    bool made_for_zero_one;
};

/* json_format, csv_format and so on. */
#define DECLARE_FORMAT(name, ...) extern const struct format name##_format;
FORMATS(DECLARE_FORMAT)
/* All of them, and then NULL. */
extern const struct format *const formats[];

/* Both give NULL if there is no such format. */
const struct format *format_named(struct slice name);
const struct format *format_of_file(struct slice file_name);

/* A value of --format: a format's name, then perhaps a colon and hints that settle how to read an
 * ambiguous file, as in csv:size,value,decimal-comma. */
struct hints {
    const struct format *format; /* NULL: detect it */
    char decimal_mark;           /* '.', ',' or 0 */
    bool list;                   /* every cell is a size */
    size_t column_count;         /* 0: the file must name its columns */
    enum role columns[MAX_COLUMNS];
};

/* `text` may be NULL. */
bool hints_parse(struct hints *hints, const char *text, struct error *error);
/* What to append to this value of --format, so that it names the decimal mark. */
const char *decimal_hint(const char *text, bool comma);

static inline enum role hints_role(const struct hints *hints, size_t column)
{
    return column < hints->column_count ? hints->columns[column] : ROLE_UNKNOWN;
}
