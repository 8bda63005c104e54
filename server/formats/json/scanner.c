#include "server/formats/json/scanner.h"

#include "common/instance/quantity.h"

#include <stdlib.h>
#include <string.h>

struct scanner scanner_of(struct reader *reader)
{
    return (struct scanner){.reader = reader, .rest = reader->lines.rest, .line = 1};
}

static bool starts_comment(const char *at, const char *end)
{
    return *at == '#' || (*at == '/' && end - at > 1 && at[1] == '/');
}

static void skip_space(struct scanner *scanner)
{
    const char *at = scanner->rest.at, *end = scanner->rest.end;
    for (bool comment = false; at < end; at++) {
        if (is_line_end(*at)) {
            comment = false;
            scanner->line += at + 1 < end && (*at == '\n' || at[1] != '\n');
        } else if (!comment && !is_blank(*at)) {
            if (!starts_comment(at, end))
                break;
            comment = true;
        }
    }
    scanner->rest.at = at;
    scanner->reader->lines.number = scanner->line;
}

bool scanner_sees(struct scanner *scanner, char wanted)
{
    skip_space(scanner);
    return slice_starts(scanner->rest, wanted);
}

static bool take(struct scanner *scanner, char wanted)
{
    bool found = scanner_sees(scanner, wanted);
    scanner->rest.at += found;
    return found;
}

static bool expected(struct scanner *scanner, const char *what)
{
    struct lines found = {.rest = scanner->rest};
    scanner->failed = true;
    if (!lines_next(&found))
        return reader_fail(scanner->reader, "the JSON ends where %s should be, so it is truncated",
                           what);
    return reader_fail(scanner->reader, "the JSON needs %s where it has '%s'", what,
                       SHOWN(found.line));
}

/* The scanner stands after the opening quote. */
static bool take_string(struct scanner *scanner, struct slice *text)
{
    const char *at = scanner->rest.at, *end = scanner->rest.end;
    while (at < end && *at != '"' && !is_line_end(*at))
        at += *at == '\\' && end - at > 1 && !is_line_end(at[1]) ? 2 : 1;
    *text = (struct slice){scanner->rest.at, at};
    bool closed = at < end && *at == '"';
    scanner->rest.at = closed ? at + 1 : at;
    if (closed || at == end)
        return closed || expected(scanner, "a closing quote");
    scanner->failed = true;
    return reader_fail(scanner->reader, "the string '%s' lacks its closing quote", SHOWN(*text));
}

/* Wider than JSON's numbers, so that +3, .25 and 1/4 can be read and NaN can be named. */
static bool take_bare(struct scanner *scanner, struct slice *text)
{
    const char *at = scanner->rest.at;
    while (at < scanner->rest.end &&
           (is_digit(*at) || is_letter(*at) || *at == '.' || *at == '+' || *at == '-' ||
            (*at == '/' && !starts_comment(at, scanner->rest.end))))
        at++;
    *text = (struct slice){scanner->rest.at, at};
    scanner->rest.at = at;
    return !slice_is_empty(*text) || expected(scanner, "a value");
}

bool scanner_value(struct scanner *scanner, struct token *token)
{
    scanner->opened = false;
    *token = (struct token){take(scanner, '"') ? TOKEN_STRING : TOKEN_BARE, scanner->rest};
    if (token->kind == TOKEN_STRING)
        return take_string(scanner, &token->text);
    const char *at = scanner->rest.at;
    if (!slice_starts(scanner->rest, '{') && !slice_starts(scanner->rest, '['))
        return take_bare(scanner, &token->text);
    scanner->rest.at++;
    *token = (struct token){*at == '{' ? TOKEN_OBJECT : TOKEN_ARRAY, {at, at + 1}};
    scanner->opened = true;
    return ++scanner->depth <= SCANNER_MAX_DEPTH ||
           error_set(scanner->reader->error, ERROR_TOO_LARGE,
                     "the JSON is nested more than %d deep, which is the limit", SCANNER_MAX_DEPTH);
}

static bool refuse_trailing_comma(struct scanner *scanner, size_t line, char closing)
{
    scanner->failed = true;
    scanner->reader->lines.number = line;
    return reader_fail(scanner->reader, "JSON allows no trailing comma before '%c'; remove it",
                       closing);
}

static bool next_value(struct scanner *scanner, char closing, const char *choices)
{
    bool first = scanner->opened;
    scanner->opened = false;
    if (!first && take(scanner, ',')) {
        size_t line = scanner->line;
        return !scanner_sees(scanner, closing) || refuse_trailing_comma(scanner, line, closing);
    }
    if (!take(scanner, closing))
        return first || expected(scanner, choices);
    scanner->depth--;
    return false;
}

bool scanner_next_element(struct scanner *scanner)
{
    return next_value(scanner, ']', "',' or ']'");
}

bool scanner_next_member(struct scanner *scanner, struct slice *key)
{
    if (!next_value(scanner, '}', "',' or '}'"))
        return false;
    if (!take(scanner, '"'))
        return expected(scanner, "a key in double quotes");
    return take_string(scanner, key) && (take(scanner, ':') || expected(scanner, "':'"));
}

bool scanner_skip(struct scanner *scanner, struct token token)
{
    struct slice key;
    struct token inner;
    while (token.kind == TOKEN_ARRAY
               ? scanner_next_element(scanner)
               : token.kind == TOKEN_OBJECT && scanner_next_member(scanner, &key))
        if (!scanner_value(scanner, &inner) || !scanner_skip(scanner, inner))
            return false;
    return !scanner->failed;
}

bool scanner_expect_end(struct scanner *scanner)
{
    skip_space(scanner);
    return slice_is_empty(scanner->rest) || expected(scanner, "to end");
}

/* The text starts after the backslash. */
static char take_escape(struct slice *text)
{
    enum {
        HEX_DIGITS = 4,
    };
    char kind = *text->at++, hex[HEX_DIGITS + 1] = {0};
    if (kind == 't' || kind == 'n' || kind == 'r')
        return ' ';
    if (kind != 'u' || slice_length(*text) < HEX_DIGITS)
        return (char)(kind == '/' || kind == '"' || kind == '\\' ? kind : '?');
    memcpy(hex, text->at, HEX_DIGITS);
    if (strspn(hex, "0123456789abcdefABCDEF") < HEX_DIGITS)
        return '?';
    text->at += HEX_DIGITS;
    unsigned long code = strtoul(hex, NULL, 16);
    return (char)(code >= ' ' && code <= '~' ? code : code == 0xa0 ? ' ' : '?');
}

struct slice json_unescape(struct slice text, struct buffer *storage)
{
    if (slice_length(text) > QUANTITY_MAX_TEXT || !slice_has(text, '\\'))
        return text;
    char *start = buffer_reserve(storage, slice_length(text)), *end = start;
    while (!slice_is_empty(text)) {
        char byte = *text.at++;
        if (byte == '\\' && !slice_is_empty(text))
            byte = take_escape(&text);
        *end++ = byte;
    }
    return (struct slice){start, end};
}
