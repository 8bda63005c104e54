/* First come the features that a file's top and its name may show, and then the rules that choose a
 * format by them. */
#include "server/formats/detect/detect.h"

#include "common/base/memory.h"
#include "server/formats/arrays/arrays.h"
#include "server/formats/benchmarks/benchmarks.h"
#include "server/formats/csv/table.h"
#include "server/formats/detect/unsupported.h"
#include "server/formats/reader/capacity_line.h"

enum feature {
    NO_FEATURE,
    OPENS_JSON,
    OPENS_UKP, /* "n: 5", in a file whose name tells of no format */

    BEGIN_DATA,
    AMPL_DATA,
    PISINGER_CSV,

    HEADER,           /* a line, not a comment, with a size column */
    HEADER_FITS,      /* the row below it has a number in that column */
    COMMENTED_HEADER, /* "# size value" */

    NAMED_ARRAYS, /* "weights = [3, 5]" */
    SIDEWAYS,     /* "weight,3,5" */

    /* The first lines below any title. They start with a whole number. */
    TWO_NUMBERS,
    ONE_THEN_THREE,
    ONE_ONE_TWO,
    ZERO_AND_ONE_MORE, /* and nothing else */

    /* Of TWO_NUMBERS. */
    FIRST_COUNTS, /* the lines that follow */
    SECOND_COUNTS,
    MAYBE_TABLE, /* the count could be chance, and something speaks for a table */

    TABLE_ABOVE, /* the title or a comment reads like the top of a table */

    NAMED_JSON,
    NAMED_CSV,
    NAMED_UKP,
    NAMED_SUKP,
    NAMED_KP,
    NAMED_PISINGER, /* *.kp, knapPI_* and the like */
};

/* Some features take a pass over the file, so none is looked for before it is asked for. */
struct features {
    const struct reader *reader;
    unsigned searched;  /* a set of the groups above */
    unsigned seen;      /* a set of `enum feature` */
    struct lines first; /* see features_first_line */
};

static bool features_have(struct features *features, enum feature feature);

static unsigned feature_if(bool seen, enum feature feature)
{
    return seen ? 1U << feature : 0;
}

static struct slice file_name(const struct features *features)
{
    return slice_of(features->reader->request->name ? features->reader->request->name : "");
}

/* At the first line with content below the title. */
static struct lines features_first_line(struct features *features)
{
    if (!features->first.number) {
        features->first = features->reader->lines;
        rows_skip_title(&features->first);
        lines_next_content(&features->first);
    }
    return features->first;
}

static bool tells_of_pisinger(struct slice name)
{
    static const char *const parts[] = {"knappi_", "_kp_", "pisinger", NULL};
    for (const char *const *part = parts; *part; part++) {
        struct slice rest = name;
        if (slice_skip_past(&rest, *part) && !slice_has(rest, '/'))
            return true;
    }
    return false;
}

static unsigned features_of_name(struct features *features)
{
    const struct format *named = format_of_file(file_name(features));
    return feature_if(named == &json_format, NAMED_JSON) |
           feature_if(named == &csv_format, NAMED_CSV) |
           feature_if(named == &ukp_format, NAMED_UKP) |
           feature_if(named == &sukp_format, NAMED_SUKP) |
           feature_if(named == &kplib_format, NAMED_KP) |
           feature_if(named ? named == &kplib_format : tells_of_pisinger(file_name(features)),
                      NAMED_PISINGER);
}

/* "[Run 1]" and "[[table]]" above other lines are titles: no item starts with a letter. */
static bool opens_json(struct lines top, const struct format *named)
{
    struct slice line = top.line;
    if (!slice_take_prefix(&line, "["))
        return slice_starts(line, '{') || (slice_starts(line, '/') && named == &json_format);
    slice_take_prefix(&line, "[");
    bool word = !slice_is_empty(line) && is_letter(*line.at) && !slice_has(line, ',');
    return named != &csv_format && !(word && lines_next_content(&top));
}

static unsigned features_of_top(struct features *features)
{
    const struct format *named = format_of_file(file_name(features));
    struct lines top = features->reader->lines;
    lines_next_content(&top);
    if (opens_json(top, named))
        return 1U << OPENS_JSON;
    return feature_if(!named && ukp_is_setting(top.line) && !line_states_capacity(top.line),
                      OPENS_UKP);
}

static unsigned features_of_keywords(struct features *features)
{
    struct lines all = features->reader->lines;
    return feature_if(ukp_has_data_section(all), BEGIN_DATA) |
           feature_if(unsupported_is_ampl(all.rest), AMPL_DATA) |
           feature_if(pisinger_csv_starts(all), PISINGER_CSV);
}

/* How many numbers the line has between blanks; 0 if it has anything else. */
static size_t width_of(struct slice line)
{
    size_t width = 0;
    for (; !slice_is_empty(line); width++)
        if (!looks_like_number(slice_take_word(&line)))
            return 0;
    return width;
}

static size_t next_width(struct lines *lines)
{
    return lines_next_content(lines) ? width_of(lines->line) : 0;
}

/* "An instance of size 3" has a size column too, but no count below it fits so many columns. */
static bool is_sentence(const struct table *header, struct slice below)
{
    return header->separator == SEPARATOR_BLANKS && header->width > 3 && width_of(below) &&
           width_of(below) < 3;
}

static unsigned features_of_header(struct features *features)
{
    struct table table;
    if (!table_find_header(&table, features->reader->lines))
        return 0;
    if (table.header_is_comment)
        return 1U << COMMENTED_HEADER;
    if (is_sentence(&table, features_first_line(features).line))
        return 0;
    return 1U << HEADER | feature_if(table.fits, HEADER_FITS);
}

static unsigned features_of_lists(struct features *features)
{
    enum arrays_kind kind = arrays_survey(features->reader->text);
    return feature_if(kind == ARRAYS_ASSIGNED, NAMED_ARRAYS) |
           feature_if(kind == ARRAYS_IN_ROWS, SIDEWAYS);
}

/* Two words may name two columns, and only a table needs its capacity stated. */
static unsigned features_of_title(struct features *features)
{
    size_t first_line = features_first_line(features).number;
    for (struct lines lines = features->reader->lines;
         lines_next_content(&lines) && lines.number < first_line;)
        if (count_words(lines.line) == 2 || line_states_capacity(lines.line))
            return 1U << TABLE_ABOVE;
    return feature_if(features_have(features, COMMENTED_HEADER), TABLE_ABOVE);
}

static bool is_count(struct slice word, size_t *count)
{
    slice_take_prefix(&word, "+");
    return slice_to_count(word, count);
}

/* A capacity from elsewhere speaks for a table, unless it is the one that the header would give. */
static bool has_other_capacity(const struct reader *reader, struct slice word)
{
    size_t number;
    return reader->capacity_given &&
           !(is_count(word, &number) && mpq_cmp_ui(reader->request->capacity, number, 1) == 0);
}

/* "N C" looks like a row of two unnamed columns, and only the count of rows speaks for it. */
static unsigned features_of_pair(struct features *features)
{
    if (!features_have(features, TWO_NUMBERS))
        return 0;
    struct lines first = features_first_line(features);
    bool like_table = format_of_file(file_name(features)) || features_have(features, TABLE_ABOVE);
    struct slice rest = first.line, words[2];
    words[0] = slice_take_word(&rest);
    words[1] = slice_take_word(&rest);
    for (size_t i = 0, count; i < 2; i++) {
        enum count_match match =
            is_count(words[i], &count) ? count_match(first, count) : COUNT_WRONG;
        if (match != COUNT_WRONG && (i == 0 || count > 0))
            return 1U << (i == 0 ? FIRST_COUNTS : SECOND_COUNTS) |
                   feature_if(
                       match != COUNT_CERTAIN &&
                           (like_table || has_other_capacity(features->reader, words[1 - i])),
                       MAYBE_TABLE);
    }
    return 0;
}

static unsigned features_of_numbers(struct features *features)
{
    struct lines lines = features_first_line(features);
    size_t count;
    struct slice line = lines.line;
    if (!is_count(slice_take_word(&line), &count))
        return 0;
    size_t first = width_of(lines.line), second = next_width(&lines);
    bool ends = !lines_next_content(&(struct lines){.rest = lines.rest});
    return feature_if(first == 2, TWO_NUMBERS) |
           feature_if(first == 1 && second == 3, ONE_THEN_THREE) |
           feature_if(first == 1 && second == 1 && ends && count == 0, ZERO_AND_ONE_MORE) |
           feature_if(first == 1 && second == 1 && next_width(&lines) == 2, ONE_ONE_TWO);
}

static bool features_have(struct features *features, enum feature feature)
{
    /* Each finds the features from the one beside it up to the next one here. */
    static const struct {
        enum feature from;
        unsigned (*find)(struct features *features);
    } finders[] = {
        {OPENS_JSON, features_of_top},      {BEGIN_DATA, features_of_keywords},
        {HEADER, features_of_header},       {NAMED_ARRAYS, features_of_lists},
        {TWO_NUMBERS, features_of_numbers}, {FIRST_COUNTS, features_of_pair},
        {TABLE_ABOVE, features_of_title},   {NAMED_JSON, features_of_name},
    };
    size_t i = COUNT_OF(finders) - 1;
    while (i > 0 && finders[i].from > feature)
        i--;
    if (!(features->searched & 1U << i)) {
        unsigned found = finders[i].find(features);
        features->searched |= 1U << i;
        features->seen |= found;
    }
    return features->seen & 1U << feature;
}

/* ---- The rules ---- */

/* What is said of the first line where no format can be chosen, and the formats to try instead. */
struct question {
    const char *text;
    const char *proposals[5];
};

static const struct question ampl = {"is not read", {0}};
static const struct question header_or_item = {
    "could be a count and a capacity, or an item",
    {"pisinger", "stanford", "csv:size,value", "csv:value,size"}};
static const struct question miscounted = {
    "is either a header whose count disagrees with the rows (mend it, unless the file is "
    "truncated), or two columns without names",
    {"csv:size,value", "csv:value,size"}};
static const struct question size_or_count = {"could be a size, or announce no items",
                                              {"csv", "sukp"}};
static const struct question which_order = {"starts a file that could be sukp or kplib",
                                            {"sukp", "kplib"}};

/* The first rule applies whose features are all seen, and none of its exceptions. */
static const struct rule {
    enum feature features[2], exceptions[2];
    const struct format *format;
    const struct question *question;
} rules[] = {
    {{OPENS_JSON}, .format = &json_format},
    {{BEGIN_DATA}, .format = &ukp_format},
    {{HEADER_FITS}, .format = &csv_format},
    {{AMPL_DATA}, .question = &ampl},
    {{PISINGER_CSV}, .format = &pisinger_format},
    {{NAMED_ARRAYS}, .format = &arrays_format},
    {{SIDEWAYS}, .format = &csv_format},
    {{HEADER}, .format = &csv_format},
    {{NAMED_JSON}, .format = &json_format},
    {{NAMED_UKP}, .format = &ukp_format},
    {{OPENS_UKP}, .format = &ukp_format},
    {{ONE_THEN_THREE}, .format = &jooken_format},
    {{NAMED_SUKP}, .format = &sukp_format},
    {{TWO_NUMBERS, NAMED_PISINGER}, .format = &pisinger_format},
    {{NAMED_KP}, .format = &kplib_format},
    {{SECOND_COUNTS, COMMENTED_HEADER}, .format = &csv_format},
    {{MAYBE_TABLE}, .question = &header_or_item},
    {{FIRST_COUNTS}, .format = &pisinger_format},
    {{SECOND_COUNTS}, .format = &stanford_format},
    {{TWO_NUMBERS}, .exceptions = {NAMED_CSV, TABLE_ABOVE}, .question = &miscounted},
    {{ZERO_AND_ONE_MORE}, .exceptions = {NAMED_CSV}, .question = &size_or_count},
    {{ONE_ONE_TWO}, .question = &which_order},
    {{NO_FEATURE}, .format = &csv_format},
};

static bool applies(const struct rule *rule, struct features *features)
{
    for (size_t i = 0; i < COUNT_OF(rule->features); i++)
        if ((rule->features[i] && !features_have(features, rule->features[i])) ||
            (rule->exceptions[i] && features_have(features, rule->exceptions[i])))
            return false;
    return true;
}

static void ask(struct reader *reader, const struct question *question, struct lines first)
{
    reader->lines = first;
    error_format(reader->error, ERROR_INPUT, "'%s' %s", SHOWN(first.line), question->text);
    for (const char *const *proposal = question->proposals; *proposal; proposal++)
        proposals_add(reader->proposals, NULL, "%s", *proposal);
}

const struct format *detect_format(struct reader *reader)
{
    struct features features = {.reader = reader};
    const struct rule *rule = rules;
    while (!applies(rule, &features))
        rule++;
    if (rule->question)
        ask(reader, rule->question, features_first_line(&features));
    if (rule->format == &stanford_format)
        reader_note(reader, features_first_line(&features).number,
                    "'%s' was read as the capacity and the number of items, as its second number "
                    "counts the rows",
                    SHOWN(features_first_line(&features).line));
    return rule->format;
}
