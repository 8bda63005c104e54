/* A program is a table of commands, and a command is a table of options. Parsing, validation,
 * --help and the manual page all come from those tables. */
#pragma once

#include "common/base/error.h"

#include <stdint.h>

enum exit_status {
    EXIT_DONE = 0,
    EXIT_FAILED = 1,
    EXIT_USAGE = 2,
    EXIT_GUARANTEE_BROKEN = 3,
};

enum option_type {
    OPTION_FLAG,
    OPTION_TEXT,
    OPTION_LIST,  /* text that may be given many times */
    OPTION_COUNT, /* a whole number from `least` to `most` */
    OPTION_REAL,  /* a non-negative number, for seconds and the like */
};

/* A row of a table of options, which gives the first three members by position. A table ends with
 * a zeroed row. */
struct option_spec {
    const char *name; /* without the dashes */
    enum option_type type;
    const char *placeholder; /* for the value in --help: FILE, N */
    const char *help;
    const char *fallback;    /* the default, as it would be typed */
    const char *environment; /* a variable that overrides the default */
    uint64_t least, most;    /* most = 0 stands for 2^63 - 1 */
};

enum {
    COMMAND_MAX_GROUPS = 8,
};

#define OPERANDS_UNLIMITED SIZE_MAX

struct arguments;

struct command {
    const char *name;
    const char *operands; /* for the usage line: "FILE" */
    size_t least_operands, most_operands;
    const char *summary;     /* one line, for the list of commands */
    const char *description; /* optional: more prose; lines indented alike are refilled */
    const char *example;
    const struct option_spec *options[COMMAND_MAX_GROUPS];
    /* The message left in `error`, if any, is printed for it. */
    enum exit_status (*run)(const struct arguments *arguments, struct error *error);
};

struct program {
    const char *name;
    const char *summary;
    const char *example;
    const struct command *const *commands; /* ends with NULL */
};

/* The whole of main. */
int program_main(const struct program *program, int argc, char **argv);

/* The status for a command that ends in this error. */
enum exit_status exit_status_for(const struct error *error);
