/* A place in text that is written like a program, with its brackets, strings and comments. Copy it
 * to look ahead. */
#pragma once

#include "common/base/slice.h"

struct source {
    struct slice rest;
    size_t line;
    size_t depth;      /* of the brackets that have been entered */
    size_t mixed_line; /* the last line that was found to hold more than numbers */
    bool unclosed;     /* a comment or a bracket ran to the end of the text */
};

static inline struct source source_of(struct slice text)
{
    return (struct source){.rest = text, .line = 1};
}

/* The next byte, or NUL at the end. */
static inline char source_peek(const struct source *source)
{
    if (slice_is_empty(source->rest))
        return '\0';
    return *source->rest.at;
}

static inline bool opens_bracket(char byte)
{
    return byte == '[' || byte == '{' || byte == '(';
}

/* The comments are those of Python, MiniZinc and C. */
bool source_at_comment(const struct source *source);
/* Also at a comment, and at the end of the text. */
bool source_at_line_end(const struct source *source);

void source_skip_blanks(struct source *source);
/* Blanks, line ends and comments. */
void source_skip_space(struct source *source);
/* Moves past the next comment, and gives it with its marks. False if there is none. */
bool source_next_comment(struct source *source, struct source *comment);
/* Takes all up to the end of the line, comments included. */
struct slice source_take_line(struct source *source);
/* Takes letters, digits and underscores, of which there may be none. */
struct slice source_take_name(struct source *source);
/* At a quote that is closed on its line, takes the string and gives what is inside. */
bool source_take_string(struct source *source, struct slice *inside);
/* At an opening bracket, takes all up to its partner and gives what is inside. */
struct source source_take_brackets(struct source *source);
