#include "server/formats/reader/units.h"

#include "server/formats/reader/line_kinds.h"
#include "server/formats/reader/notation.h"

#include <string.h>
#include <strings.h>

static const char *const weights[] = {"kg", "g", "lb", "lbs", "oz", NULL};

static bool starts_number(struct slice text)
{
    return !slice_is_empty(text) && (is_digit(*text.at) || *text.at == '.');
}

static bool is_plain(struct slice text)
{
    return starts_number(text) && is_digit(text.end[-1]);
}

const char *unit_take(struct slice *number)
{
    /* A multiplier such as the k of 5k is no unit: to drop it would change the number. */
    static const char *const signs[] = {"$",      "\u20ac", "\u00a3", "\u00a5", "\u20b9",
                                        "\u20bd", "\u20a9", "r$",     "us$",    "usd",
                                        "eur",    "gbp",    "chf",    NULL};
    if (is_plain(*number))
        return NULL;
    for (const char *const *sign = signs; *sign; sign++) {
        struct slice rest = *number;
        if ((slice_take_prefix(&rest, *sign) || slice_take_suffix(&rest, *sign)) &&
            is_plain(slice_trim(rest))) {
            *number = slice_trim(rest);
            return *sign;
        }
    }
    for (const char *const *weight = weights; *weight; weight++) {
        struct slice rest = *number;
        if (slice_take_suffix(&rest, *weight) && is_plain(slice_trim(rest))) {
            *number = slice_trim(rest);
            return *weight;
        }
    }
    return NULL;
}

struct slice unit_in_name(struct slice name)
{
    name = slice_strip(name, " \t.:*`");
    if (!slice_take_suffix(&name, ")") && !slice_take_suffix(&name, "]"))
        return slice_of("");
    slice_take_until(&name, slice_has(name, '(') ? '(' : '[');
    slice_take_prefix(&name, "in ");
    return slice_trim(name);
}

bool unit_is_weight(struct slice unit)
{
    return slice_is_any(unit, weights);
}

bool units_differ(struct slice one, struct slice other)
{
    slice_take_suffix(&one, "s");
    slice_take_suffix(&other, "s");
    return !slice_is_empty(one) && !slice_is_empty(other) &&
           (slice_length(one) != slice_length(other) ||
            strncasecmp(one.at, other.at, slice_length(one)) != 0);
}

bool looks_like_quantity(struct slice text)
{
    unit_take(&text);
    return looks_like_number(text);
}

/* A word that stands for a missing number marks a row of data just as a number does. */
static bool stands_for_number(struct slice word)
{
    static const char *const missing[] = {"nan", "inf", "infinity", "na", "n/a", "null", NULL};
    return looks_like_quantity(word) || slice_is_any(slice_strip(word, "+-"), missing) ||
           (slice_starts(word, '#') && !line_is_comment(word));
}

static bool has_word(struct slice line, bool number)
{
    for (const char *at = line.at; at < line.end; at++) {
        struct slice word = {at, at};
        while (word.end < line.end && !strchr(" \t,;|\"", *word.end))
            word.end++;
        if (!slice_is_empty(word) && stands_for_number(word) == number)
            return true;
        if (word.end == line.end)
            break;
        at = word.end;
    }
    return false;
}

bool line_is_numbers(struct slice line)
{
    return line_has_number(line) && !has_word(line_without_comment(line), false);
}

bool line_has_number(struct slice line)
{
    return has_word(line_without_comment(line), true);
}
