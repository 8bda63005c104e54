#include "server/commands/options/bound_questions.h"

#include "common/base/memory.h"
#include "common/wire/wire.h"
#include "server/analysis/bound/bound.h"
#include "server/analysis/bound/json.h"

#include <string.h>

const struct option_spec question_options[] = {
    {"randomized", OPTION_FLAG, .help = "the best ratio in expectation"},
    {"random-bits", OPTION_TEXT, "B,...",
     .help = "the best ratio in expectation with B fair coins"},
    {"ratio", OPTION_TEXT, "R,...",
     .help = "the fewest deterministic algorithms (strategies), and so advice bits, for a ratio of "
             "at most R"},
    {"bits", OPTION_TEXT, "B,...", .help = "the best ratio with B bits of advice"},
    {0},
};

static bool parse_bits(mpq_ptr bits, const char *text, struct error *error)
{
    return entry_parse_whole(bits, text, 0, BOUND_MAX_BITS, error);
}

static unsigned bits_of(mpq_srcptr value)
{
    return (unsigned)mpz_get_ui(mpq_numref(value));
}

/* Gives the share of the optimum that a ratio asks for. */
static bool parse_ratio(mpq_ptr share, const char *text, struct error *error)
{
    if (strcmp(text, "inf") == 0) {
        mpq_set_ui(share, 0, 1);
        return true;
    }
    if (!number_parse(share, text, error))
        return false;
    if (mpq_cmp_ui(share, 1, 1) < 0)
        return error_set(error, ERROR_INPUT, "%s is below 1, the ratio of the optimum",
                         number_excerpt(share).text);
    mpq_inv(share, share);
    return true;
}

static struct answer *ask_randomized(const struct graph *graph, mpq_srcptr value,
                                     const struct limits *limits, struct error *error)
{
    (void)value;
    return bound_best_randomized(graph, limits, error);
}

static struct answer *ask_random_bits(const struct graph *graph, mpq_srcptr bits,
                                      const struct limits *limits, struct error *error)
{
    return bound_best_even_mix(graph, bits_of(bits), limits, error);
}

static struct answer *ask_bits(const struct graph *graph, mpq_srcptr bits,
                               const struct limits *limits, struct error *error)
{
    return bound_best_advised(graph, (size_t)1 << bits_of(bits), limits, error);
}

static void describe_random_bits(json_t *document, mpq_srcptr bits, bool in_list)
{
    (void)in_list;
    json_object_set_new(document, "random_bits", wire_count(bits_of(bits)));
}

static void describe_bits(json_t *document, mpq_srcptr bits, bool in_list)
{
    (void)in_list;
    json_object_set_new(document, "bits", wire_count(bits_of(bits)));
}

static void describe_ratio(json_t *document, mpq_srcptr share, bool in_list)
{
    uint64_t bits = 0;
    while ((uint64_t)1 << bits < wire_count_at(document, "strategies"))
        bits++;
    json_object_set_new(document, "bits", wire_count(bits));
    if (in_list)
        json_object_set_new(document, "ratio_asked", ratio_of_share_json(share));
}

static const struct question questions[] = {
    {.option = "randomized", .ask = ask_randomized},
    {.option = "random-bits",
     .parse = parse_bits,
     .ask = ask_random_bits,
     .describe = describe_random_bits,
     .uncertifiable = "its proof is the whole search. --randomized and --bits B have one, and "
                      "their bounds hold for B coins too"},
    {.option = "ratio",
     .parse = parse_ratio,
     .ask = bound_fewest_strategies,
     .describe = describe_ratio},
    {.option = "bits", .parse = parse_bits, .ask = ask_bits, .describe = describe_bits},
};

const struct question *question_find(const struct arguments *arguments, struct error *error)
{
    const struct question *question = NULL;
    size_t asked = 0;
    for (size_t i = 0; i < COUNT_OF(questions); i++)
        if (option_given(arguments, questions[i].option)) {
            question = &questions[i];
            asked++;
        }
    if (asked == 1)
        return question;
    error_format(error, ERROR_INPUT,
                 "bound needs just one of --randomized, --random-bits B, --ratio R and --bits B");
    return NULL;
}
