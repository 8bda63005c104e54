#include "server/formats/arrays/meaning.h"

#include "server/formats/reader/notation.h"
#include "server/formats/reader/units.h"

static bool name_role(struct meaning *meaning, struct slice name, bool several)
{
    name = slice_strip(name, " \t\"'");
    meaning->role = role_of(name);
    meaning->guessed = meaning->role == ROLE_UNKNOWN || (meaning->role == ROLE_ITEMS && !several);
    if (meaning->guessed)
        meaning->role = role_guess(name, several);
    if (meaning->role != ROLE_UNKNOWN)
        meaning->name = name;
    return meaning->role != ROLE_UNKNOWN;
}

/* Whether the word says how a variable is stored, as "const" does, and not which one it is, as
 * "remaining" does. */
static bool is_keyword(struct slice word)
{
    static const char *const keywords[] = {
        "int", "long",  "unsigned",  "size_t", "float", "double", "array",   "vector", "list",
        "std", "const", "constexpr", "static", "final", "public", "private", "auto",   "let",
        "var", "val",   "par",       "self",   "this",  "data",   NULL};
    return slice_is_any(word, keywords);
}

/* The variable is the last word of "array[1..n] of int: w" and of data["w"], or the first of
 * "w: list[int]". The last word of any other phrase gives only a guess. */
static bool name_variable(struct meaning *meaning, struct slice declaration, bool several)
{
    struct slice first = {0}, last = {0};
    for (struct source source = {.rest = declaration}; !slice_is_empty(source.rest);) {
        struct slice word = source_take_name(&source);
        if (!slice_is_empty(word)) {
            last = word;
            first = first.at ? first : word;
        } else if (opens_bracket(*word.at)) {
            struct source index = source_take_brackets(&source);
            source_take_string(&index, &last);
        } else {
            source.rest.at++;
        }
    }
    /* "capacity -= 3" and "capacity <= 3" declare nothing. */
    if (!last.at || slice_strip(declaration, " \t+-*/<>!").end != slice_trim(declaration).end)
        return false;
    if (!name_role(meaning, last, several))
        return slice_has(declaration, ':') && name_role(meaning, first, several);
    if (first.at != declaration.at || (first.at != last.at && !is_keyword(first))) {
        meaning->guessed = true;
        meaning->name = slice_strip(declaration, " \t");
    }
    return true;
}

static bool is_usable(const struct statement *statement, enum role role, bool several)
{
    if (statement->kind == STATEMENT_OTHER)
        return false;
    if (role == ROLE_SIZE || role == ROLE_VALUE || role == ROLE_ITEMS)
        return several || statement->kind == STATEMENT_ROW;
    return role == ROLE_CAPACITY || (role == ROLE_COUNT && !several);
}

/* "weights: 3,5" is no item of size 3.5. */
static bool is_plural(struct slice name)
{
    name = slice_strip(name, " .:*");
    return slice_take_suffix(&name, "s");
}

/* Whether the statement has several numbers. "10 kg" is one, although a blank parts it. */
static bool has_several(const struct statement *statement)
{
    struct elements elements = statement->elements;
    struct element element;
    for (size_t count = 0; count < 2; count++)
        if (!elements_next(&elements, &element))
            return false;
    return statement->kind == STATEMENT_ROW || elements.separator == ',' ||
           !looks_like_quantity(statement->elements.source.rest);
}

struct meaning meaning_of(const struct statement *statement)
{
    struct meaning meaning = {.name = slice_trim(statement->name)};
    if (statement->kind == STATEMENT_OPENING)
        name_role(&meaning, statement->name, true);
    if (statement->kind == STATEMENT_NUMBERS || statement->kind == STATEMENT_OPENING)
        return meaning;
    struct elements elements = statement->elements;
    struct element first = {0};
    bool any = statement->kind != STATEMENT_OTHER && elements_next(&elements, &first);
    bool several = statement->kind == STATEMENT_ARRAY || (any && has_several(statement));
    bool numeric = any && (first.nested || looks_like_amount(first.text));
    meaning.is_list = numeric && several;
    meaning.is_number = numeric && !several;

    struct slice words = statement->name;
    if (statement->kind == STATEMENT_OTHER && !statement->declared)
        words = slice_take_word(&words);
    /* An expression does not show whether it is a list, and so whether w means the sizes or the
     * capacity. */
    if (!name_role(&meaning, words, several) &&
        !(statement->declared && name_variable(&meaning, words, several)) &&
        statement->kind == STATEMENT_OTHER)
        name_role(&meaning, words, true);
    meaning.usable = is_usable(statement, meaning.role, several) && (numeric || !meaning.guessed) &&
                     (meaning.role != ROLE_ITEMS || numeric);
    meaning.is_field = statement->kind == STATEMENT_BARE && !several && !meaning.guessed &&
                       (meaning.role == ROLE_SIZE || meaning.role == ROLE_VALUE) &&
                       !is_plural(meaning.name);
    return meaning;
}
