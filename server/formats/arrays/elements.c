#include "server/formats/arrays/elements.h"

#include "server/formats/csv/list.h"
#include "server/formats/reader/notation.h"

#include <string.h>

/* Drops the separators at the end, which no element follows. */
static struct source without_tail(struct source source, char separator)
{
    struct slice *text = &source.rest;
    while (text->at < text->end && (is_blank(text->end[-1]) || text->end[-1] == separator))
        text->end--;
    return source;
}

static bool ends_element(const struct elements *elements, const char *at)
{
    if (*at == elements->separator || is_line_end(*at))
        return true;
    if (!is_blank(*at) || elements->in_row)
        return false;
    struct source after = {.rest = {at + 1, elements->source.rest.end}};
    return elements->separator == ' ' || source_at_comment(&after);
}

static void skip_space(struct elements *elements)
{
    if (!elements->in_row)
        source_skip_space(&elements->source);
    while (source_peek(&elements->source) == ' ')
        elements->source.rest.at++;
}

bool elements_next(struct elements *elements, struct element *element)
{
    struct source *source = &elements->source;
    skip_space(elements);
    if (slice_is_empty(source->rest))
        return false;
    if (elements->bulleted && slice_take_prefix(&source->rest, "- "))
        source_skip_blanks(source);

    *element = (struct element){.line = source->line};
    if (!elements->in_row && opens_bracket(source_peek(source))) {
        element->text = source_take_brackets(source).rest;
        element->nested = true;
    } else if (source_take_string(source, &element->text)) {
        element->quoted = true;
    } else {
        const char *start = source->rest.at, *at = start;
        while (at < source->rest.end && (is_digit(*at) || !ends_element(elements, at)))
            at++;
        source->rest.at = at;
        element->text = slice_trim((struct slice){start, at});
    }
    skip_space(elements);
    source->rest.at += source_peek(source) == elements->separator;
    return true;
}

/* The separator after the first element; a blank if there is none. */
static char first_separator(struct source source)
{
    struct slice string;
    source_skip_space(&source);
    if (opens_bracket(source_peek(&source)))
        source_take_brackets(&source);
    else if (!source_take_string(&source, &string))
        while (!strchr(",; \t\r\n", source_peek(&source)))
            source.rest.at++;
    source_skip_space(&source);
    char next = source_peek(&source);
    if (next == ',' || next == ';')
        return next;
    return ' ';
}

struct elements elements_in_brackets(struct source inside)
{
    char separator = first_separator(inside);
    return (struct elements){.source = without_tail(inside, separator), .separator = separator};
}

struct elements elements_unbracketed(struct source text)
{
    struct source top = text;
    struct slice first = line_without_comment(slice_trim(source_take_line(&top)));
    bool bulleted = slice_take_prefix(&first, "- ");
    /* One number on each line may have a decimal comma. */
    struct slice after_comma = first;
    slice_take_until(&after_comma, ',');
    bool one_number = looks_like_number(first) && !slice_has(after_comma, ',');
    char separator = (char)(one_number ? ' ' : list_separator(first));
    return (struct elements){
        .source = without_tail(text, separator), .separator = separator, .bulleted = bulleted};
}

struct elements elements_in_row(struct source cells, char separator)
{
    return (struct elements){
        .source = without_tail(cells, separator), .separator = separator, .in_row = true};
}
