#include "server/formats/reader/notation.h"

#include "common/instance/quantity.h"

#include <string.h>

enum {
    GROUP_DIGITS = 3,
};

void notation_clear(struct notation *notation)
{
    buffer_clear(&notation->plain);
}

static size_t take_digits(struct slice *text)
{
    const char *start = text->at;
    while (text->at < text->end && is_digit(*text->at))
        text->at++;
    return (size_t)(text->at - start);
}

/* Takes 1,234 or 12,345,678 off the front, and gives the number of marks; else 0. */
static size_t take_groups(struct slice *number, char mark)
{
    number->at += slice_starts(*number, '+') || slice_starts(*number, '-');
    if (slice_starts(*number, '0'))
        return 0;
    size_t marks = 0, leading = take_digits(number);
    if (leading == 0 || leading > GROUP_DIGITS)
        return 0;
    for (; slice_starts(*number, mark); marks++) {
        number->at++;
        if (take_digits(number) != GROUP_DIGITS)
            return 0;
    }
    return marks;
}

bool looks_grouped(struct slice number, char mark)
{
    if (take_groups(&number, mark) == 0)
        return false;
    if (slice_take_prefix(&number, ".") || slice_take_prefix(&number, ","))
        take_digits(&number);
    return slice_is_empty(number);
}

static bool has_two_readings(struct slice number, char mark)
{
    return take_groups(&number, mark) == 1 && slice_is_empty(number);
}

/* Whether the mark separates thousands in this number. */
static bool judge_mark(struct notation *notation, char mark, struct slice number, size_t line)
{
    struct mark_use *use = mark == '.' ? &notation->point : &notation->comma;
    if (mark == notation->decimal_mark || !slice_has(number, mark))
        return false;
    if (!looks_grouped(number, mark)) {
        use->decimal = true;
        return false;
    }
    if (notation->decimal_mark || !has_two_readings(number, mark)) {
        use->groups = true;
        return true;
    }
    if (!use->doubt_line) {
        use->doubt_line = line;
        use->doubt = excerpt(number.at, slice_length(number));
    }
    return false;
}

static char group_mark(struct notation *notation, struct slice number, size_t line)
{
    bool by_comma = judge_mark(notation, ',', number, line);
    bool by_point = judge_mark(notation, '.', number, line);
    if (by_comma || by_point)
        return by_comma ? ',' : '.';
    const char *mark = number.at + 1;
    while (mark < number.end && is_digit(*mark))
        mark++;
    if (mark < number.end && (*mark == ' ' || *mark == '\'' || *mark == '_') &&
        looks_grouped(number, *mark))
        return *mark;
    return '\0';
}

struct slice notation_plain(struct notation *notation, struct slice number, size_t line)
{
    if (notation->literal || slice_length(number) > QUANTITY_MAX_TEXT)
        return number;
    char mark = group_mark(notation, number, line);
    /* In a fraction such as 1/1,000 a comma is no more likely to be decimal than not. */
    if (!mark && (!slice_has(number, ',') || slice_has(number, '/')))
        return number;
    char *start = buffer_reserve(&notation->plain, slice_length(number)), *end = start;
    for (const char *at = number.at; at < number.end; at++)
        if (*at != mark)
            *end++ = (char)(*at == ',' ? '.' : *at);
    return (struct slice){start, end};
}

static bool shown_to_group(const struct mark_use *use, const struct mark_use *other)
{
    return use->groups && !use->decimal && !other->groups;
}

char notation_correction(const struct notation *notation)
{
    const struct mark_use *point = &notation->point, *comma = &notation->comma;
    if (comma->doubt_line && shown_to_group(comma, point))
        return '.';
    return point->doubt_line && shown_to_group(point, comma) ? ',' : '\0';
}

const struct mark_use *notation_doubt(const struct notation *notation)
{
    const struct mark_use *point = &notation->point, *comma = &notation->comma;
    bool for_point = point->decimal || comma->groups, for_comma = comma->decimal || point->groups;
    if (comma->doubt_line && (for_point || !for_comma))
        return comma;
    if (point->doubt_line && (for_comma || (notation->semicolons && !for_point)))
        return point;
    return NULL;
}

/* Such as 01/02/2024 or 1.2.2024. */
static bool looks_like_date(struct slice text)
{
    struct slice rest = text;
    take_digits(&rest);
    for (int part = 0; part < 2; part++)
        if ((!slice_take_prefix(&rest, "/") && !slice_take_prefix(&rest, ".")) ||
            !take_digits(&rest))
            return false;
    return slice_is_empty(rest) && !looks_grouped(text, '.') &&
           slice_has(text, '/') != slice_has(text, '.');
}

bool looks_like_number(struct slice text)
{
    bool digits = false;
    for (const char *at = text.at; at < text.end; at++) {
        bool sign_fits = at == text.at || at[-1] == 'e' || at[-1] == 'E';
        if (is_digit(*at))
            digits = true;
        else if (!strchr(sign_fits ? "+-.," : digits ? ".,'/eE" : ".,", *at))
            return false;
    }
    return digits && (is_digit(text.end[-1]) || text.end[-1] == '.') && !looks_like_date(text);
}

bool looks_like_amount(struct slice text)
{
    while (text.at < text.end && !is_digit(*text.at) && !is_letter(*text.at))
        text.at++;
    struct slice number = slice_take_word(&text);
    while (number.at < number.end && !is_digit(number.end[-1]))
        number.end--;
    return looks_like_number(number);
}
