#include "server/formats/reader/capacity_line.h"

#include "common/base/least.h"
#include "server/formats/reader/units.h"

#include <string.h>

static const char punctuation[] = " \t#\"|,;:=*`";

static struct slice from_first_number(struct slice text)
{
    const char *start = text.at;
    while (text.at < text.end && !is_digit(*text.at))
        text.at++;
    while (text.at < text.end && text.at > start && strchr("+-.", text.at[-1]))
        text.at--;
    return text;
}

/* A line that is just a name and a number, with punctuation between them: the joint. */
struct setting {
    struct slice name, joint;
    struct slice number; /* empty if the line is anything else */
};

static struct setting setting_of(struct slice line)
{
    line = line_without_comment(line);
    struct slice number = from_first_number(line);
    struct slice name = slice_strip((struct slice){line.at, number.at}, punctuation);
    /* A currency sign in front belongs to the number. */
    struct slice signed_number = {name.end, number.end};
    while (signed_number.at > name.at && !strchr(punctuation, signed_number.at[-1]))
        signed_number.at--;
    if (name.end == number.at && looks_like_quantity(signed_number)) {
        number = signed_number;
        name = slice_strip((struct slice){line.at, number.at}, punctuation);
    }
    struct slice joint = {name.end, number.at};
    bool several_cells = slice_has(joint, ',') && slice_has(number, ',') && number.at[-1] != '"';
    return (struct setting){name, joint,
                            !several_cells && looks_like_quantity(number) ? number : slice_of("")};
}

/* "c,3" is more likely an item named c. */
static bool is_assignment(struct setting setting)
{
    return slice_has(setting.joint, ':') || slice_has(setting.joint, '=');
}

/* Empty unless the line states the capacity. */
static struct slice stated_capacity(struct slice line)
{
    line = slice_strip(line, punctuation);
    /* Every row with a name in front comes here, and most can be told at a glance. */
    if (slice_is_empty(line) || !strchr("cCkK", *line.at))
        return slice_of("");
    struct setting setting = setting_of(line);
    bool named = role_of(setting.name) == ROLE_CAPACITY ||
                 (slice_is(setting.name, "c") && is_assignment(setting));
    return named ? setting.number : slice_of("");
}

bool line_suggests_capacity(struct slice line)
{
    struct setting setting = setting_of(slice_strip(line, punctuation));
    return !slice_is_empty(setting.number) && role_guess(setting.name, false) == ROLE_CAPACITY &&
           (is_assignment(setting) || slice_length(setting.name) > strlen("cap"));
}

bool line_states_capacity(struct slice line)
{
    return !slice_is_empty(stated_capacity(line));
}

/* Takes all up to the end of the mention off the line. */
static bool skip_past_mention(struct slice *line)
{
    static const char *const mentions[] = {
        "capacity", "knapsack size", " cap=", " cap:", " c=", " c =", " c:", NULL};
    for (const char *const *mention = mentions; *mention; mention++)
        if (slice_skip_past(line, *mention))
            return true;
    return false;
}

static bool speaks_of_capacity(struct slice line)
{
    if (!skip_past_mention(&line))
        return false;
    line = from_first_number(line);
    struct slice number = slice_strip(slice_take_word(&line), ".,;:)\"");
    return !slice_is_empty(number) && !slice_is(number, "1");
}

/* Whether the line is one slip away from stating the capacity, as "# capacty: 10" and "# capacity:
 * ten" are. */
static bool garbles_capacity(struct slice line)
{
    static const char word[] = "capacity";
    const size_t length = sizeof word - 1;
    line = slice_strip(line, punctuation);
    struct slice name = slice_take_until(&line, ':');
    size_t front = 0, back = 0, shorter = least(slice_length(name), length);
    while (front < shorter && (name.at[front] | ' ') == word[front])
        front++;
    while (back < shorter && (*(name.end - 1 - back) | ' ') == word[length - 1 - back])
        back++;
    return slice_length(name) <= length + 1 && front + back >= length - 2;
}

static size_t count_of(struct slice text, const char *set)
{
    size_t count = 0;
    for (const char *at = text.at; at < text.end; at++)
        count += strchr(set, *at) != NULL;
    return count;
}

/* Punctuation that has no partner or no purpose may stand where a digit was. */
static bool has_stray_mark(struct slice line, struct slice number)
{
    return count_of(line, "\"") % 2 || count_of(line, "*") % 2 || count_of(line, "`") % 2 ||
           count_of((struct slice){number.end, line.end}, ":=") > 0 ||
           count_of((struct slice){line.at, number.at}, ":=,;") > 1;
}

void doubt_capacity_if_mentioned(struct reader *reader)
{
    struct slice line = reader->lines.line;
    /* Without punctuation after the name, a line such as "Budget 2024" is more likely a title. */
    if (speaks_of_capacity(line) || (!line_is_comment(line) && line_suggests_capacity(line) &&
                                     !slice_is_empty(slice_trim(setting_of(line).joint))))
        reader_doubt_capacity(reader, "'%s' speaks of a capacity", SHOWN(line));
}

bool take_capacity_or_pass_over(struct reader *reader, const char *why)
{
    struct slice line = reader->lines.line, number = stated_capacity(line);
    if (!slice_is_empty(number)) {
        if (has_stray_mark(line, number))
            reader_note(reader, reader->lines.number, "'%s' was read as the capacity %s",
                        SHOWN(line), SHOWN(number));
        reader->names[ROLE_CAPACITY] = setting_of(line).name;
        return reader_take(reader, ROLE_CAPACITY, number);
    }
    doubt_capacity_if_mentioned(reader);
    if (!line_is_comment(line))
        reader_pass_over(reader, line, why);
    else if (!reader->capacity_given && (garbles_capacity(line) || line_suggests_capacity(line)))
        reader_pass_over(reader, line, "as a comment; a capacity is written as '# capacity: 10'");
    return true;
}
