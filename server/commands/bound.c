#include "server/commands/commands.h"

#include "common/base/clock.h"
#include "common/base/memory.h"
#include "common/cli/output.h"
#include "common/cli/shared_options.h"
#include "common/system/paths.h"
#include "server/analysis/bound/certificate/certificate.h"
#include "server/analysis/bound/game/choices.h"
#include "server/analysis/bound/json.h"
#include "server/commands/options/bound_questions.h"
#include "server/commands/options/instance_file.h"
#include "server/commands/output/bound_text.h"

#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

static const struct option_spec answer_options[] = {
    VARIANT_OPTION("unbounded"),
    FEE_OPTION,
    {.name = "full",
     .type = OPTION_FLAG,
     .help = "show all strategies on all instances, with nothing shortened; with --json, add the "
             "instances' items"},
    {.name = "certificate",
     .type = OPTION_TEXT,
     .placeholder = "FILE",
     .help = "also write a proof of the lower bound, which docs/examples/check_bound.py can check"},
    {0},
};

static const struct option_spec limit_options[] = {
    {.name = "max-states",
     .type = OPTION_COUNT,
     .placeholder = "N",
     .help = "give up past this many states; a state is the items so far and the room left",
     .fallback = "250000",
     .least = 1,
     .most = BOUND_MOST_STATES},
    {.name = "time-limit",
     .type = OPTION_REAL,
     .placeholder = "SECONDS",
     .help = "give up after this long; 0 for never",
     .fallback = "60"},
    {0},
};

/* What the command line asks, and what has been found so far. */
struct inquiry {
    const struct arguments *arguments;
    const struct question *question;
    struct number_list values;
    enum variant variant;
    struct rules rules;
    struct paths paths;
    const char *certificate_path;
    struct limits limits;

    struct tree *tree;
    struct graph *graph;
    struct answer **answers; /* by value */
    size_t answer_count;
};

static bool read_question(struct inquiry *inquiry, struct error *error)
{
    const struct question *question = inquiry->question = question_find(inquiry->arguments, error);
    if (!question ||
        !variant_parse(&inquiry->variant, option_text(inquiry->arguments, "variant"), error) ||
        !rules_from_arguments(&inquiry->rules, inquiry->variant, inquiry->arguments, error))
        return false;
    if (inquiry->certificate_path && question->uncertifiable)
        return error_set(error, ERROR_INPUT, "an answer to --%s has no short certificate: %s",
                         question->option, question->uncertifiable);
    if (inquiry->certificate_path && strcmp(inquiry->certificate_path, "-") == 0)
        return error_set(error, ERROR_INPUT,
                         "--certificate needs a file: the answer goes to standard output");
    return !question->parse || number_list_read(&inquiry->values, inquiry->arguments,
                                                question->option, question->parse, error);
}

static bool check_not_overwritten(const char *path, const char *certificate_path,
                                  struct error *error)
{
    int held = certificate_path ? open(certificate_path, O_PATH | O_CLOEXEC) : -1;
    if (held < 0)
        return true;
    bool same = path_leads_to(strcmp(path, "-") == 0 ? "/dev/stdin" : path, held);
    close(held);
    return !same || error_set(error, ERROR_INPUT,
                              "--certificate: %s is one of the family's files; choose another path",
                              certificate_path);
}

static bool check_paths(struct inquiry *inquiry, struct error *error)
{
    const char *certificate_path = inquiry->certificate_path;
    bool ok = true;
    for (size_t i = 0; ok && i < operand_count(inquiry->arguments); i++)
        ok = paths_add(&inquiry->paths, operand(inquiry->arguments, i), error);
    for (size_t i = 0; ok && i < inquiry->paths.count; i++)
        ok = check_not_overwritten(inquiry->paths.names[i], certificate_path, error);
    return ok && (!certificate_path || certificate_check_path(certificate_path, error) ||
                  error_at(error, "--certificate"));
}

static bool read_members(struct inquiry *inquiry, const char *path, struct error *error)
{
    struct reading reading;
    bool ok = reading_from_path(&reading, inquiry->arguments, path, inquiry->variant, error);
    for (size_t i = 0; ok && i < reading.count; i++) {
        SCOPED_MEMORY char *name = reading_name_new(&reading, path, i);
        ok = tree_add(inquiry->tree, reading.instances[i], name, &inquiry->limits, error);
    }
    reading_clear(&reading);
    return ok;
}

static bool read_family(struct inquiry *inquiry, struct error *error)
{
    for (size_t i = 0; i < inquiry->paths.count; i++)
        if (!read_members(inquiry, inquiry->paths.names[i], error))
            return false;
    inquiry->graph = graph_new(inquiry->tree, &inquiry->rules, &inquiry->limits, error);
    return inquiry->graph != NULL;
}

static mpq_srcptr value_at(const struct inquiry *inquiry, size_t position)
{
    return inquiry->question->parse ? inquiry->values.numbers[position] : NULL;
}

static bool is_list(const struct inquiry *inquiry)
{
    return inquiry->values.count > 1;
}

static bool fail_at(const struct inquiry *inquiry, size_t position, struct error *error)
{
    return is_list(inquiry) &&
           error_at(error, "value %zu of --%s", position + 1, inquiry->question->option);
}

static bool find_answers(struct inquiry *inquiry, struct error *error)
{
    size_t count = is_list(inquiry) ? inquiry->values.count : 1;
    inquiry->answers = memory_new(count, sizeof(struct answer *));
    for (size_t i = 0; i < count; i++) {
        struct answer *answer =
            inquiry->question->ask(inquiry->graph, value_at(inquiry, i), &inquiry->limits, error);
        if (!answer || !answer_check(answer, error)) {
            answer_free(answer);
            return fail_at(inquiry, i, error);
        }
        inquiry->answers[inquiry->answer_count++] = answer;
    }
    return true;
}

static void print_json(const struct inquiry *inquiry, json_t *documents)
{
    json_auto_t *whole = is_list(inquiry) ? rules_add_to_json(json_object(), &inquiry->rules)
                                          : json_incref(json_array_get(documents, 0));
    if (is_list(inquiry))
        json_object_set(whole, "answers", documents);
    if (option_given(inquiry->arguments, "full"))
        json_object_set_new(whole, "family", family_to_json(inquiry->tree));
    output_json(whole);
}

static void print_text(const struct inquiry *inquiry, const json_t *documents)
{
    bool full = option_given(inquiry->arguments, "full");
    if (is_list(inquiry) && !full) {
        bound_print_table(inquiry->graph, documents);
        return;
    }
    for (size_t i = 0; i < inquiry->answer_count; i++) {
        SCOPED_MEMORY bool *hard = hard_members_new(inquiry->answers[i], &inquiry->limits);
        if (i > 0)
            putchar('\n');
        bound_print(inquiry->answers[i], json_array_get(documents, i), hard, full);
    }
}

static void print_answers(const struct inquiry *inquiry)
{
    json_t *documents = json_array();
    for (size_t i = 0; i < inquiry->answer_count; i++) {
        json_t *document = answer_to_json(inquiry->answers[i]);
        if (inquiry->question->describe)
            inquiry->question->describe(document, value_at(inquiry, i), is_list(inquiry));
        json_array_append_new(documents, document);
    }
    if (option_given(inquiry->arguments, "json"))
        print_json(inquiry, documents);
    else
        print_text(inquiry, documents);
    json_decref(documents);
    /* An error may follow, and belongs after this. */
    fflush(stdout);
}

static bool certify(const struct inquiry *inquiry, struct error *error)
{
    json_t *certificate = certificate_new(inquiry->graph, error);
    bool ok = certificate != NULL;
    for (size_t i = 0; ok && i < inquiry->answer_count; i++)
        ok = certificate_add_claim(certificate, inquiry->answers[i], &inquiry->limits, error) ||
             fail_at(inquiry, i, error);
    ok = ok && certificate_save(certificate, inquiry->certificate_path, error);
    json_decref(certificate);
    return ok || error_at(error, "--certificate");
}

static bool inquire(struct inquiry *inquiry, struct error *error)
{
    bool ok = read_family(inquiry, error) && find_answers(inquiry, error);
    /* What is proven is shown, even if a later value or the certificate fails. */
    if (inquiry->answer_count > 0)
        print_answers(inquiry);
    if (!inquiry->certificate_path)
        return ok;
    if (ok && certify(inquiry, error))
        return true;
    certificate_set_aside(inquiry->certificate_path, error);
    return false;
}

static enum exit_status run_bound(const struct arguments *arguments, struct error *error)
{
    double seconds = option_real(arguments, "time-limit");
    struct inquiry inquiry = {
        .arguments = arguments,
        .certificate_path = option_text(arguments, "certificate"),
        .limits = {.max_states = option_count(arguments, "max-states"),
                   .deadline = seconds > 0 ? clock_now() + seconds : HUGE_VAL},
        .tree = tree_new(),
    };
    bool ok =
        read_question(&inquiry, error) && check_paths(&inquiry, error) && inquire(&inquiry, error);

    for (size_t i = 0; i < inquiry.answer_count; i++)
        answer_free(inquiry.answers[i]);
    free(inquiry.answers);
    rules_clear(&inquiry.rules);
    graph_free(inquiry.graph);
    tree_free(inquiry.tree);
    paths_clear(&inquiry.paths);
    number_list_clear(&inquiry.values);
    return ok ? EXIT_DONE : exit_status_for(error);
}

const struct command bound_command = {
    .name = "bound",
    .operands = "FILE...",
    .least_operands = 1,
    .most_operands = OPERANDS_UNLIMITED,
    .summary = "Find the best that any online algorithm can do on a family of instances",
    .description =
        "Each FILE holds one instance or several, or is a folder of such files, or - for\n"
        "standard input. The answer is exact for this family, and a lower bound for the whole "
        "problem. Choose one of the first four options. A list of values gives a table.",
    .example = "advice-oracle generate staircase | advice-oracle bound - --randomized\n"
               "  advice-oracle generate golden --variant 0-1-removal |\n      advice-oracle bound "
               "- --variant 0-1-removal --bits 0\n"
               "  advice-oracle generate grid --sizes 0.34,0.51,0.66,1 |\n"
               "      advice-oracle bound - --bits 0,1,2 --certificate proof.json",
    .options = {question_options, answer_options, limit_options, file_options, output_options},
    .run = run_bound,
};
