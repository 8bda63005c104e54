#include "common/wire/item_line.h"

#include "common/instance/number.h"

#include <string.h>

static const char before_index[] = "{\"index\":";
static const char before_size[] = ",\"size\":\"";
static const char before_value[] = ",\"value\":\"";

enum {
    DIGITS_IN_A_WORD = 19,
};

void item_line_append(struct buffer *text, const struct instance *instance, size_t index)
{
    buffer_puts(text, before_index);
    buffer_put_word(text, index);
    buffer_puts(text, before_size);
    column_print(instance_sizes(instance), index - 1, text);
    buffer_putc(text, '"');
    buffer_puts(text, before_value);
    column_print(instance_values(instance), index - 1, text);
    buffer_puts(text, "\"}\n");
}

static bool take_text(char **at, const char *text)
{
    char *rest = *at;
    for (; *text; text++, rest++)
        if (*rest != *text)
            return false;
    *at = rest;
    return true;
}

static bool take_word(char **at, uint64_t *word)
{
    const char *start = *at;
    for (*word = 0; **at >= '0' && **at <= '9' && *at - start < DIGITS_IN_A_WORD; ++*at)
        *word = 10 * *word + (uint64_t)(**at - '0');
    return *at > start;
}

/* A number in lowest terms, and its closing quote. */
static bool take_number(char **at, mpq_ptr number)
{
    char *start = *at;
    uint64_t numerator, denominator = 1;
    if (take_word(at, &numerator) && (!take_text(at, "/") || take_word(at, &denominator)) &&
        denominator != 0 && take_text(at, "\"")) {
        mpq_set_ui(number, numerator, denominator);
        return true;
    }
    *at = start + strcspn(start, "\"\n");
    if (**at != '"')
        return false;
    *(*at)++ = '\0';
    return number_parse_plain(number, start) && mpq_sgn(number) >= 0;
}

bool item_line_parse(struct item *item, char *line, struct error *error)
{
    char *at = line;
    uint64_t index;
    if (!take_text(&at, before_index) || !take_word(&at, &index) || index == 0 ||
        !take_text(&at, before_size) || !take_number(&at, item->size) ||
        !take_text(&at, before_value) || !take_number(&at, item->value) || *at != '}')
        return error_set(error, ERROR_FAILED, "the oracle sent '%s' in place of an item",
                         excerpt(line, strcspn(line, "\n")).text);
    item->index = index;
    return true;
}

void item_lines_append_numbers(struct buffer *text, struct slice lines)
{
    /* The list is never longer than what has been read of the lines. */
    char *start = buffer_reserve(text, slice_length(lines)), *end = start;
    bool has_denominator = false;
    for (const char *at = lines.at; at < lines.end; at++) {
        if (!is_digit(*at))
            continue;
        if (end > start)
            *end++ = ',';
        while (is_digit(*at))
            *end++ = *at++;
        if (*at == '"' && !has_denominator && end + 2 - start <= at - lines.at)
            end = mempcpy(end, ",1", 2);
        has_denominator = *at == '/';
    }
    buffer_set_length(text, text->length + (size_t)(end - start));
}
