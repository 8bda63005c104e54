#include <stdio.h> /* before gmp.h, which declares its printing functions only then */

#include "server/commands/output/bound_text.h"

#include "common/base/least.h"
#include "common/base/memory.h"
#include "common/cli/output.h"
#include "common/cli/readable.h"
#include "common/wire/wire.h"
#include "server/analysis/bound/numbers.h"
#include "server/commands/output/bound_prefix.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_ROWS = 24,
    MOST_DETAILS = 8, /* under one row */
};

/* Each is a line where one answer is shown, and a column in the table of several. */
static const struct figure {
    const char *key, *label;
} figures[] = {
    {"ratio_asked", "ratio asked"}, {"strategies", "strategies"}, {"bits", "advice bits"},
    {"random_bits", "random bits"}, {"ratio", "ratio"},
};

static struct readable figure_text(const json_t *document, const char *key)
{
    if (json_is_string(json_object_get(document, key)))
        return readable_text(wire_text_at(document, key));
    struct readable count;
    snprintf(count.text, sizeof count.text, "%" PRIu64, wire_count_at(document, key));
    return count;
}

static void print_family(const struct graph *graph)
{
    mpq_srcptr capacity = common_capacity(graph->tree);
    output_field("variant", "%s", graph->rules->name);
    if (rules_allow(graph->rules, ACTION_RESERVE))
        output_field(FEE, "%s", readable(graph->rules->fee).text);
    output_field("instances", "%zu", graph->tree->member_count);
    if (capacity && mpq_cmp_ui(capacity, 1, 1) != 0)
        output_field("capacity", "%s", readable(capacity).text);
    output_field("states", "%zu", graph->state_count);
}

/* Strategies, and how much of them is shown. */
struct view {
    const struct answer *answer;
    const bool *members; /* those to show, or NULL for all */
    bool full;
};

/* Counts one more line of a list, and tells whether it is shown. */
static bool has_room(const struct view *view, size_t *count, size_t most)
{
    return ++*count <= most || view->full;
}

static void print_omitted(const struct view *view, const char *indent, size_t count, size_t most)
{
    if (count > most && !view->full)
        printf("%s... and %zu more, which --full lists\n", indent, count - most);
}

static void print_served(const struct view *view, size_t strategy)
{
    const struct tree *tree = view->answer->graph->tree;
    size_t count = 0;
    for (size_t i = 0; i < tree->member_count; i++) {
        size_t end = tree->members[i].end;
        if (view->answer->advice[end] == strategy && (!view->members || view->members[i]) &&
            has_room(view, &count, MOST_DETAILS)) {
            fputs("    serves ", stdout);
            prefix_print(tree, end, view->full);
            putchar('\n');
        }
    }
    print_omitted(view, "    ", count, MOST_DETAILS);
}

static void print_earlier_item(const struct view *view, size_t node, size_t index)
{
    const struct node *nodes = view->answer->graph->tree->nodes;
    while (nodes[node].index > index)
        node = nodes[node].parent;
    fputs(" of ", stdout);
    if (!prefix_print_item(&nodes[node], view->full))
        printf(" [item %zu]", index);
}

static void print_choice(const struct view *view, const struct choice *choice)
{
    const struct tree *tree = view->answer->graph->tree;
    fputs("    after ", stdout);
    prefix_print(tree, choice->node, view->full);
    fputs(": ", stdout);
    SCOPED(decision_clear) struct decision decision = {0};
    choice_decision(choice, &decision);
    for (size_t i = 0; i < decision.length; i++) {
        const struct action *action = &decision.actions[i];
        bool goes_on = i > 0 && action[-1].kind == action->kind;
        gmp_printf("%s%s %Zd",
                   goes_on ? " "
                   : i > 0 ? ", "
                           : "",
                   goes_on                                ? "and"
                   : action->kind == ACTION_PACK_RESERVED ? "and at the end pack"
                                                          : action_names[action->kind].verb,
                   action->count);
        if (action->index > 0)
            print_earlier_item(view, choice->node, action->index);
    }
    putchar('\n');
}

static void print_packing(const struct view *view, const struct strategy *strategy)
{
    for (size_t step = 0, count = 0; step < strategy->length; step++)
        if (has_room(view, &count, MOST_DETAILS))
            print_choice(view, &view->answer->graph->choices[strategy->choices[step]]);
    print_omitted(view, "    ", strategy->length, MOST_DETAILS);
    if (strategy->length == 0)
        puts("    pack nothing");
}

static void print_strategies(const struct view *view)
{
    const struct answer *answer = view->answer;
    RATIONALS(probability);
    for (size_t i = 0, count = 0; i < answer->strategy_count && has_room(view, &count, MOST_ROWS);
         i++) {
        set_quotient(probability, answer->strategies[i].weight, answer->total_weight);
        if (answer->advice)
            printf("  strategy %zu\n", i + 1);
        else
            printf("  with probability %s\n", readable(probability).text);
        print_packing(view, &answer->strategies[i]);
        if (answer->advice)
            print_served(view, i);
    }
    print_omitted(view, "  ", answer->strategy_count, MOST_ROWS);
}

static void print_hard_members(const struct view *view, const bool *hard)
{
    const struct answer *answer = view->answer;
    const struct tree *tree = answer->graph->tree;
    size_t count = 0;
    for (size_t i = 0; i < tree->member_count; i++) {
        size_t end = tree->members[i].end;
        if (!hard[i] || !has_room(view, &count, MOST_ROWS))
            continue;
        fputs("  ", stdout);
        if (answer->adversary)
            printf("with probability %s: ", readable(answer->adversary[end]).text);
        prefix_print(tree, end, view->full);
        putchar('\n');
    }
    print_omitted(view, "  ", count, MOST_ROWS);
}

/* Tells whether the bound rests on only some of the members. */
static bool print_lower_bound(const struct view *view, const bool *hard)
{
    const struct answer *answer = view->answer;
    size_t members = answer->graph->tree->member_count, count = 0;
    for (size_t i = 0; i < members; i++)
        count += hard[i];
    bool some = count < members;
    if (answer->adversary)
        fputs("\nNo algorithm does better against an adversary who draws", stdout);
    else if (!some)
        return false;
    else if (answer->log->strictly)
        fputs("\nNo algorithm with so few bits does better on these", stdout);
    else
        fputs("\nNo algorithm with fewer strategies does so well on these", stdout);
    if (some)
        printf(" %zu of the %zu instances", count, members);
    puts(":");
    print_hard_members(view, hard);
    return some;
}

void bound_print(const struct answer *answer, const json_t *document, const bool *hard, bool full)
{
    print_family(answer->graph);
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        if (wire_has(document, figures[i].key))
            output_field(figures[i].label, "%s", figure_text(document, figures[i].key).text);
    struct view view = {.answer = answer, .full = full};
    bool on_some = hard && print_lower_bound(&view, hard) && !full;
    printf("\n%s %s one of these strategies:\n", on_some ? "On those, the" : "The",
           answer->advice ? "advice names" : "best algorithm draws");
    struct answer *narrow = hard && !full ? answer_on_members(answer, hard) : NULL;
    print_strategies(narrow ? &(struct view){.answer = narrow, .members = hard} : &view);
    answer_free(narrow);
    if (on_some && answer->advice)
        puts("--full shows all strategies on all instances.");
}

static int column_width(const json_t *documents, const struct figure *figure)
{
    size_t width = strlen(figure->label);
    for (size_t row = 0; row < json_array_size(documents); row++)
        width =
            greatest(width, strlen(figure_text(json_array_get(documents, row), figure->key).text));
    return (int)width;
}

/* With NULL for the document, the headings. */
static void print_row(const json_t *documents, const json_t *document)
{
    const json_t *first = json_array_get(documents, 0);
    for (const struct figure *figure = figures; figure < figures + COUNT_OF(figures); figure++) {
        /* For given bits, the strategies found need not be the fewest, and would mislead. */
        bool misleads = strcmp(figure->key, "strategies") == 0 && !wire_has(first, "ratio_asked");
        if (!wire_has(first, figure->key) || misleads)
            continue;
        bool is_last = figure + 1 == figures + COUNT_OF(figures);
        printf("%-*s%s", is_last ? 0 : column_width(documents, figure),
               document ? figure_text(document, figure->key).text : figure->label,
               is_last ? "\n" : "   ");
    }
}

void bound_print_table(const struct graph *graph, const json_t *documents)
{
    print_family(graph);
    putchar('\n');
    print_row(documents, NULL);
    for (size_t row = 0; row < json_array_size(documents); row++)
        print_row(documents, json_array_get(documents, row));
}
