/* One pass over one file: what every format needs to turn pieces of text into instances.
 *
 * A format accounts for each line. It is an item, a part of the format, blank or a comment; or it
 * goes to reader_pass_over or reader_fail. */
#pragma once

#include "server/formats/attempt.h"
#include "server/formats/reader/line_kinds.h"
#include "server/formats/reader/notation.h"
#include "server/formats/reader/notes.h"

struct reader {
    struct slice text;  /* all of the file */
    struct lines lines; /* its number is the place of an error */
    const struct read_request *request;
    const struct hints *hints;
    const struct format *format;
    struct notation notation;
    struct quantity size, value; /* of the item being read */
    struct quantity capacity;
    size_t big_bytes, big_bytes_allowed; /* of numbers that do not fit two words */
    bool capacity_given;                 /* by --capacity, which overrides the file */

    /* Of the instance being read. Lines are 0 for none. */
    struct instance *instance;
    size_t first_item_line, last_item_line;
    const char *units[ROLES];  /* of the first size, the first value and the capacity */
    struct slice names[ROLES]; /* of the sizes and the capacity, which may give a unit too */
    size_t capacity_line;      /* where the file states it */
    size_t doubt_line;         /* of the first sign that a capacity of 1 is not meant */
    struct error doubt;

    struct attempt *attempt; /* gets each instance as it ends */
    size_t instances_allocated;
    struct notes notes;
    struct proposals *proposals;
    struct error *error;
};

void reader_init(struct reader *reader, struct slice text, const struct read_request *request,
                 struct attempt *attempt);
void reader_clear(struct reader *reader);

#define reader_fail(reader, ...) error_set((reader)->error, ERROR_INPUT, __VA_ARGS__)
/* Notes that this text of the current line was not read. `why` is such as "as a title". */
void reader_pass_over(struct reader *reader, struct slice text, const char *why);
/* Notes a doubt, or what was assumed. */
void reader_note(struct reader *reader, size_t line, const char *format, ...) PRINTF_LIKE(3, 4);

/* Reads the next item's size or value, or the capacity. Text in any other role is ignored. */
bool reader_take(struct reader *reader, enum role role, struct slice text);
/* Adds the item taken. Without a value, it is worth its size. */
bool reader_add_item(struct reader *reader, bool has_value);
/* Puts the item's number before the error, for a format with many items on a line. */
bool reader_fail_at_item(struct reader *reader);
/* Fails unless an item without names has as many elements as the hints have columns. */
bool reader_check_width(struct reader *reader, size_t width);
/* Reads the number of items that a file announces. */
bool reader_count(struct reader *reader, struct slice text, size_t *count);
/* Fails unless that many items have been added. */
bool reader_check_count(struct reader *reader, size_t count);

/* Records a reason to ask for --capacity, should the file turn out to state none. */
void reader_doubt_capacity(struct reader *reader, const char *format, ...) PRINTF_LIKE(2, 3);

/* A format calls this between two instances. The last one is ended for it. */
bool reader_end_instance(struct reader *reader);

/* Each format in the table has its function: read_json_format, read_csv_format and so on. */
#define DECLARE_READER(name, ...) bool read_##name##_format(struct reader *reader);
FORMATS(DECLARE_READER)
