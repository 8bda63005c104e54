/* JSON, pulled value by value. Nothing is built, and a number stays the text that it was. */
#pragma once

#include "server/formats/reader/reader.h"

enum {
    SCANNER_MAX_DEPTH = 64,
};

enum token_kind {
    TOKEN_OBJECT,
    TOKEN_ARRAY,
    TOKEN_STRING,
    TOKEN_BARE, /* a number, true, false or null */
};

struct token {
    enum token_kind kind;
    struct slice text; /* without quotes, but with its escapes */
};

/* Copy it to look ahead. */
struct scanner {
    struct reader *reader; /* gets the line of each token, and the error */
    struct slice rest;
    size_t line, depth;
    bool opened; /* the last token was an object or an array */
    bool failed;
};

struct scanner scanner_of(struct reader *reader);

/* Reads a scalar, or enters an object or an array. */
bool scanner_value(struct scanner *scanner, struct token *token);
/* Both move to the next value, and are false at the closing bracket, or with `failed` set. */
bool scanner_next_element(struct scanner *scanner);
bool scanner_next_member(struct scanner *scanner, struct slice *key);
/* Passes over the rest of the value that starts with this token. */
bool scanner_skip(struct scanner *scanner, struct token token);
/* Whether this byte comes next, after any space. */
bool scanner_sees(struct scanner *scanner, char wanted);
bool scanner_expect_end(struct scanner *scanner);

/* The text without its escapes, in `storage` if it has any. Beyond ASCII they become '?'. */
struct slice json_unescape(struct slice text, struct buffer *storage);
