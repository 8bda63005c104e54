/* A piece of a text that lives elsewhere. */
#pragma once

#include "common/base/error.h"

struct slice {
    const char *at, *end;
};

/* For a '%s' in a message. */
#define SHOWN(slice) (slice_excerpt(slice).text)

/* These ignore the locale, unlike those of ctype.h. */
static inline bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

static inline bool is_letter(char byte)
{
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

static inline bool is_blank(char byte)
{
    return byte == ' ' || byte == '\t';
}

static inline bool is_line_end(char byte)
{
    return byte == '\n' || byte == '\r';
}

static inline bool is_control(char byte)
{
    return (unsigned char)byte < ' ' || byte == '\x7f';
}

static inline size_t slice_length(struct slice slice)
{
    return (size_t)(slice.end - slice.at);
}

static inline struct excerpt slice_excerpt(struct slice slice)
{
    return excerpt(slice.at, slice_length(slice));
}

static inline bool slice_is_empty(struct slice slice)
{
    return slice.at == slice.end;
}

static inline bool slice_starts(struct slice slice, char byte)
{
    return slice.at < slice.end && *slice.at == byte;
}

static inline struct slice slice_trim(struct slice slice)
{
    while (slice.at < slice.end && is_blank(*slice.at))
        slice.at++;
    while (slice.at < slice.end && is_blank(slice.end[-1]))
        slice.end--;
    return slice;
}

/* Takes the next run of bytes without a blank off the front. It is empty at the end. */
static inline struct slice slice_take_word(struct slice *slice)
{
    const char *at = slice->at;
    while (at < slice->end && is_blank(*at))
        at++;
    const char *start = at;
    while (at < slice->end && !is_blank(*at))
        at++;
    slice->at = at;
    return (struct slice){start, at};
}

/* False unless it is 1 to 19 digits, which always fit a word. */
static inline bool slice_to_count(struct slice slice, size_t *count)
{
    enum {
        MOST_DIGITS = 19,
    };
    if (slice_is_empty(slice) || slice_length(slice) > MOST_DIGITS)
        return false;
    size_t number = 0;
    for (; slice.at < slice.end && is_digit(*slice.at); slice.at++)
        number = number * 10 + (size_t)(*slice.at - '0');
    *count = number;
    return slice_is_empty(slice);
}

struct slice slice_of(const char *string);
/* As a string, which the caller frees. */
char *slice_copy(struct slice slice);
bool slice_equals(struct slice one, struct slice other);
bool slice_has(struct slice slice, char byte);
bool slice_has_digit(struct slice slice);
/* Drops the bytes of `set` from both ends. */
struct slice slice_strip(struct slice slice, const char *set);
/* Takes all up to `separator` off the front, and drops the separator. */
struct slice slice_take_until(struct slice *slice, char separator);

/* Words are given in lower case, and match in any case. Lists of them end with NULL. */
bool slice_is(struct slice slice, const char *word);
bool slice_is_any(struct slice slice, const char *const *words);
bool slice_take_prefix(struct slice *slice, const char *word);
bool slice_take_suffix(struct slice *slice, const char *word);
/* Drops all up to the end of the word's first occurrence, if there is one. */
bool slice_skip_past(struct slice *slice, const char *word);
