/* A known instance is written in each layout, and one line is damaged or a foreign one is put in.
 * The result is the same instance, a refusal, or a new note that names the line. */
#include "common/base/random.h"
#include "common/base/slice.h"
#include "tests/support/reading.h"
#include "tests/support/testing.h"

#include <inttypes.h>

enum {
    TRIALS = 200, /* for each layout and each kind of change */
    MOST_ITEMS = 6,
};

/* In the text, <...> is repeated for each item and `between` joins the repeats. N and C stand for
 * the count and the capacity; I, S and V for an item's index, size and value. */
static const struct layout {
    const char *format, *text, *between;
    struct read_options options;
    bool counted; /* so that a line which is lost or doubled can be told */
} layouts[] = {
    {"json",
     "{\"capacity\": C,\n\"items\": [\n<{\"size\": S, \"value\": V}>\n]}\n",
     ",\n",
     {0},
     false},
    {"json",
     "{\n\"capacity\": C,\n\"n\": N,\n\"sizes\": [<S>],\n\"values\": [<V>]\n}\n",
     ", ",
     {0},
     false},
    {"json", "<{\"size\": S, \"value\": V}>\n", "\n", {.capacity = ""}, false},
    {"json",
     "{\"items\": [1]}\n{\"capacity\": C, \"items\": [<{\"size\": S, \"value\": V}>]}\n",
     ",",
     {.pick = "2"},
     false},
    {"csv", "# capacity: C\nsize,value\n<S,V>\n", "\n", {0}, false},
    {"csv", "capacity;C\nname;value;weight\n<cup;V;S>\n", "\n", {0}, false},
    {"csv", "id weight profit\n<I S V>\nc = C\n", "\n", {0}, false},
    {"csv", "name,size,value\n<\"a, b\",S,$V>\n", "\n", {.capacity = ""}, false},
    {"csv", "size\n<S>\n", "\n", {.capacity = ""}, false},
    {"csv", "<S>\n", "\n", {.capacity = ""}, false},
    {"csv", "<S,V>\n", "\n", {.format = "csv:size,value", .capacity = ""}, false},
    {"csv", "<soup,$S>\n", "\n", {.format = "csv:-,size", .capacity = ""}, false},
    {"csv", "<(S, V)>\n", "\n", {.format = "csv:size,value", .capacity = ""}, false},
    {"csv",
     "| item | value | weight |\n|---|--:|--:|\n<| cup | V | S |>\n\ncapacity: C\n",
     "\n",
     {0},
     false},
    {"csv", "capacity,C\nvalue,<V>\nweight,<S>\n", ",", {0}, false},
    {"csv", "size;<S>\n", ";", {.capacity = ""}, false},
    {"arrays", "n = N;\ncapacity = C;\nprofits = [<V>];\nweights = [<S>];\n", ", ", {0}, false},
    {"arrays", "capacity = C;\nweight = [<S>];\nvalue = [<V>];\n", " ", {0}, false},
    {"arrays", "capacity = C\nsizes = [\n<  S,>\n]\nvalues = [\n<  V,>\n]\n", "\n", {0}, false},
    {"arrays", "cap = C\nwt = np.array([<S>])\nval = np.array([<V>])\n", ", ", {0}, false},
    {"arrays", "sizes = [<S>]\n", ",", {.capacity = ""}, false},
    {"arrays", "capacity: C\nweights:\n<  - S>\nvalues:\n<  - V>\n", "\n", {0}, false},
    {"arrays", "capacity: C\nweights: <S>\nvalues: <V>\n", " ", {0}, false},
    {"arrays", "capacity = C\n<[[items]]\nsize = S\nvalue = V>\n", "\n", {0}, false},
    {"arrays", "capacity: C\nitems:\n<  - size: S\n    value: V>\n", "\n", {0}, false},
    {"arrays", "capacity = C\nitems = [\n<  {'size': S, 'value': V},>\n]\n", "\n", {0}, false},
    {"ukp", "n: N\nc: C\nbegin data\n<S V>\nend data\n", "\n", {0}, true},
    {"sukp", "N\nC\n<S V>\n", "\n", {.name = "a.sukp"}, true},
    {"kplib", "N\nC\n\n<V S>\n", "\n", {.name = "a.kp"}, true},
    {"pisinger", "N C\n<V S>\n", "\n", {0}, true},
    {"pisinger", "N C\n<S>\n", "\n", {0}, true},
    {"pisinger",
     "a_1\nn 1\nc 9\nz 1\ntime 0.00\n1,1,1,1\n-----\n\na_2\nn N\nc C\nz 7\ntime "
     "0.00\n<I,V,S,0>\n-----\n",
     "\n",
     {.pick = "2"},
     true},
    {"stanford", "C N\n<V S>\n", "\n", {.format = "stanford"}, true},
    {"stanford", "C N\n<V S>\n", "\n", {0}, true},
    {"jooken", "N\n<I V S>\nC\n", "\n", {0}, true},
};

struct known {
    uint64_t count, sizes[MOST_ITEMS], values[MOST_ITEMS];
    char capacity[8];
};

#define PICK(random, array) (array)[random_between(random, 0, COUNT_OF(array) - 1)]

/* Sizes and values are small enough to be taken for a count. */
static struct known draw_known(struct random *random, bool simple)
{
    struct known known = {.count = random_between(random, 2, MOST_ITEMS)};
    snprintf(known.capacity, sizeof known.capacity, "%" PRIu64, random_between(random, 20, 200));
    for (size_t i = 0; i < known.count; i++) {
        known.sizes[i] = random_between(random, 2, random_between(random, 5, 150));
        known.values[i] =
            simple ? known.sizes[i] : random_between(random, 2, random_between(random, 5, 150));
    }
    return known;
}

static void write_part(struct buffer *text, struct slice part, const struct known *known,
                       size_t item)
{
    for (const char *at = part.at; at < part.end; at++)
        if (*at == 'C')
            buffer_puts(text, known->capacity);
        else if (*at == 'N' || *at == 'I')
            buffer_put_word(text, *at == 'N' ? known->count : item + 1);
        else if (*at == 'S' || *at == 'V')
            buffer_put_word(text, (*at == 'S' ? known->sizes : known->values)[item]);
        else
            buffer_putc(text, *at);
}

static char *layout_text_new(const struct layout *layout, const struct known *known)
{
    struct buffer text = {0};
    for (struct slice rest = slice_of(layout->text); !slice_is_empty(rest);) {
        write_part(&text, slice_take_until(&rest, '<'), known, 0);
        struct slice item = slice_take_until(&rest, '>');
        for (size_t i = 0; i < known->count && !slice_is_empty(item); i++) {
            buffer_puts(&text, i ? layout->between : "");
            write_part(&text, item, known, i);
        }
    }
    return buffer_release(&text);
}

static char *description_new(const struct known *known)
{
    struct buffer text = {0};
    buffer_printf(&text, "%s |", known->capacity);
    for (size_t i = 0; i < known->count; i++)
        buffer_printf(&text, " %" PRIu64 ":%" PRIu64, known->sizes[i], known->values[i]);
    return buffer_release(&text);
}

/* A change writes what takes the place of one line, with its line end. It never writes a line that
 * is sound in the layout, since no reader could tell that. */
typedef void change_line(struct buffer *text, struct slice line, const struct layout *layout,
                         struct random *random);

static void spoil(struct buffer *text, struct slice line, const struct layout *layout,
                  struct random *random)
{
    static const char *const junk[] = {"x", "O", "l",  "?", "*",      "~",   "(",  ")",
                                       "[", "]", "\"", "=", "\u00e9", " x ", "..", "--"};
    size_t length = slice_length(line), place = random_between(random, 0, length);
    size_t dropped = place < length && random_between(random, 0, 1);
    const char *put = PICK(random, junk);
    (void)layout;
    buffer_printf(text, "%.*s%s%.*s\n", (int)place, line.at, put, (int)(length - place - dropped),
                  line.at + place + dropped);
}

static void lose_part(struct buffer *text, struct slice line, const struct layout *layout,
                      struct random *random)
{
    size_t length = slice_length(line), place = length ? random_between(random, 0, length - 1) : 0;
    /* Without its first line, a file may be sound by chance. */
    if (layout->counted && text->length > 0 && random_between(random, 0, 1)) {
        if (random_between(random, 0, 1))
            buffer_printf(text, "%.*s\n%.*s", (int)length, line.at, (int)length, line.at);
        buffer_putc(text, '\n');
        return;
    }
    /* Two numbers of a list that run together are one sound number. */
    bool joins = place > 0 && place + 1 < length && is_digit(line.at[place - 1]) &&
                 is_digit(line.at[place + 1]);
    size_t dropped = length && !is_digit(line.at[place]) && !(joins && !strchr(layout->text, 'V'));
    buffer_printf(text, "%.*s%.*s\n", (int)place, line.at, (int)(length - place - dropped),
                  line.at + place + dropped);
}

static void put_foreign(struct buffer *text, struct slice line, const struct layout *layout,
                        struct random *random)
{
    static const char *const foreign[] = {
        "Stock list",
        "Week 3",
        "see page 12, table 4",
        "Total 120 160 9",
        "1 2 3 4 5 6 7",
        "9,8,7,6,5,4,3",
        "-----",
        "```",
        "x = [1, 2]",
        "size",
        "weight value",
        "value,size",
        "2024-01-31",
        "12 boxes",
        "n/a",
        "# 7,7",
        "<br>",
        "optimum is 14",
        "...",
        "[part 2]",
        "max weight: 77",
        "end data",
        "}",
        "7x,8y",
        "best = {\"size\": 9, \"value\": 40}",
        "solution: {size: 9, value: 40}",
        "items = [(6, 60), (2, 100)]",
        "total weight = 8",
        "remaining capacity = 1",
        "sizes.append(2)",
    };
    (void)layout;
    buffer_printf(text, "%s\n%.*s\n", PICK(random, foreign), (int)slice_length(line), line.at);
}

/* Gives the number of the line, which may be the one after the last. */
static size_t apply(struct buffer *changed, const char *text, change_line *change,
                    const struct layout *layout, struct random *random)
{
    size_t lines = 0;
    for (const char *at = text; *at; at++)
        lines += *at == '\n';
    size_t chosen = random_between(random, 1, lines + (change == put_foreign));
    struct slice rest = slice_of(text);
    for (size_t number = 1; number <= lines || number == chosen; number++) {
        struct slice line = slice_take_until(&rest, '\n');
        if (number == chosen)
            change(changed, line, layout, random);
        else
            buffer_printf(changed, "%.*s\n", (int)slice_length(line), line.at);
    }
    return chosen;
}

/* Whether the note, on whichever line, is among those of the reading. */
static bool has_note(const struct reading *reading, const char *note)
{
    for (size_t i = 0; i < json_array_size(reading->notes); i++)
        if (strcmp(strchr(json_string_value(json_array_get(reading->notes, i)), ':'),
                   strchr(note, ':')) == 0)
            return true;
    return false;
}

/* A note that the sound text has too tells nothing of the change. */
static bool names_line(const struct reading *reading, size_t line, const struct reading *sound)
{
    char place[32];
    snprintf(place, sizeof place, "line %zu: ", line);
    for (size_t i = 0; i < json_array_size(reading->notes); i++) {
        const char *note = json_string_value(json_array_get(reading->notes, i));
        if (strstr(note, place) && !has_note(sound, note))
            return true;
    }
    return false;
}

struct outcomes {
    size_t same, refused, noted, silent;
};

static void judge(const struct sample *sample, size_t line, const struct reading *sound,
                  struct outcomes *outcomes)
{
    struct reading reading;
    struct error error;
    if (!reading_parse(&reading, sample->text, strlen(sample->text), &sample->options, &error)) {
        check_flags_work(sample, error.message);
        outcomes->refused++;
        return;
    }
    char *found = test_describe(reading.instances[0]);
    if (strcmp(found, sample->expected) == 0) {
        outcomes->same++;
    } else if (names_line(&reading, line, sound)) {
        outcomes->noted++;
    } else {
        print_error("with line %zu changed,\n%sgave %s, not %s\n", line, sample->text, found,
                    sample->expected);
        outcomes->silent++;
    }
    free(found);
    reading_clear(&reading);
}

static void try_once(const struct layout *layout, change_line *change, struct random *random,
                     struct outcomes *outcomes)
{
    struct known known = draw_known(random, !strchr(layout->text, 'V'));
    char *text = layout_text_new(layout, &known), *expected = description_new(&known);
    struct sample sample = {text, expected, layout->options};
    if (sample.options.capacity)
        sample.options.capacity = known.capacity;
    check_read(text, strlen(text), &sample);
    struct reading sound = reading_of(&sample);
    assert_string_equal(sound.format, layout->format);

    struct buffer changed = {0};
    size_t line = apply(&changed, text, change, layout, random);
    sample.text = buffer_text(&changed);
    judge(&sample, line, &sound, outcomes);
    reading_clear(&sound);
    buffer_clear(&changed);
    free(expected);
    free(text);
}

static void try_everywhere(change_line *change, uint64_t seed)
{
    struct random random = {seed};
    struct outcomes outcomes = {0};
    for (size_t i = 0; i < COUNT_OF(layouts); i++)
        for (size_t trial = 0; trial < TRIALS; trial++)
            try_once(&layouts[i], change, &random, &outcomes);
    assert_int_equal(outcomes.silent, 0);
    assert_true(outcomes.same > 0 && outcomes.refused > 0);
}

static void a_spoilt_line_is_never_silent(void **state)
{
    (void)state;
    try_everywhere(spoil, 1);
}

static void a_lost_part_is_never_silent(void **state)
{
    (void)state;
    try_everywhere(lose_part, 2);
}

static void a_foreign_line_is_never_silent(void **state)
{
    (void)state;
    try_everywhere(put_foreign, 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_spoilt_line_is_never_silent),
        cmocka_unit_test(a_lost_part_is_never_silent),
        cmocka_unit_test(a_foreign_line_is_never_silent),
    };
    return cmocka_run_group_tests_name("damage", tests, NULL, NULL);
}
