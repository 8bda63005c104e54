/* Errors are values: a kind, which is for programs and picks the exit or HTTP status, and one line
 * for a person. */
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

enum error_kind {
    ERROR_FAILED,       /* something broke while running */
    ERROR_INPUT,        /* bad usage, or input that cannot be read */
    ERROR_LACKS_SCHEME, /* bad usage: this program has no such scheme, or another version of it */
    ERROR_TOO_LARGE,    /* input past a stated limit */
    ERROR_NOT_FOUND,    /* no such instance, run or route */
    ERROR_WRONG_METHOD, /* the route exists, under another HTTP method */
    ERROR_GONE,         /* it existed, and is over */
    ERROR_CONFLICT,     /* right in itself, but not now */
    ERROR_ILLEGAL,      /* against the rules of the game */
    ERROR_CRASH,        /* a plug-in died, or raised an exception */
    ERROR_HANG,         /* a plug-in ran out of time */
    ERROR_UNAUTHORIZED, /* a token is missing or wrong */
    ERROR_FORBIDDEN,    /* not for this caller */
    ERROR_TOO_MANY,     /* a limit on open work is reached */
    ERROR_UNAVAILABLE,  /* busy or shutting down: try again */
    ERROR_NO_SPACE,     /* the disk is full */
};

struct error {
    enum error_kind kind;
    char message[1024];
};

void error_format(struct error *error, enum error_kind kind, const char *format, ...)
    PRINTF_LIKE(3, 4);
void error_vformat(struct error *error, enum error_kind kind, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);
void error_prepend(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

static inline bool error_result(void)
{
    return false;
}

/* Both are false, so that a guard clause is one `return`. As macros, they let analysers see it. */
#define error_set(error, kind, ...) (error_format(error, kind, __VA_ARGS__), error_result())
/* Puts the place, and a colon, before the message that is there. */
#define error_at(error, ...) (error_prepend(error, __VA_ARGS__), error_result())

/* Whether this byte of UTF-8 is not the first of its character. */
static inline bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xc0) == 0x80;
}

/* Foreign text made fit for a message: one short line. Use as excerpt(text, length).text. */
struct excerpt {
    char text[48];
};
struct excerpt excerpt(const char *text, size_t length);
