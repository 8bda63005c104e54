#include <stdio.h> /* before gmp.h, which declares its printing functions only then */

#include "server/commands/output/bound_prefix.h"

#include "common/base/memory.h"
#include "common/instance/number.h"

#include <string.h>

enum {
    SHORT_FRACTION = 11, /* characters */
    SHORT_OFFSET = 8,
    DECIMAL_DIGITS = 10,
    LARGEST_PLAIN_DENOMINATOR = 100,
    SMALL_OFFSET_INVERSE = 1000000,
    MOST_RUNS = 6, /* of equal items */
};

struct brief {
    char text[40];
};

/* The number's leading digits, and whether they are all of it. */
static bool set_decimal(struct brief *brief, mpq_srcptr number)
{
    mpf_t decimal;
    RATIONALS(reread);
    mpf_init2(decimal, 128);
    mpf_set_q(decimal, number);
    gmp_snprintf(brief->text, sizeof brief->text, "%.*Fg", DECIMAL_DIGITS, decimal);
    bool exact = number_parse(reread, brief->text, &(struct error){0}) && mpq_equal(reread, number);
    mpf_clear(decimal);
    return exact;
}

/* Finds a plain fraction from which the number differs by a short decimal, or by very little. Lower
 * bounds are built of sizes such as 1/3 + 1e-30, which no few digits tell apart. */
static bool find_near_fraction(mpq_ptr plain, mpq_ptr offset, mpq_srcptr number)
{
    double rough = number_to_double(number);
    for (unsigned below = 1; rough < 2 && below <= LARGEST_PLAIN_DENOMINATOR; below++) {
        number_set_fraction(plain, (uint64_t)(rough * below + 0.5), below);
        mpq_sub(offset, number, plain);
        mpq_abs(offset, offset);
        struct brief brief;
        if (mpq_sgn(plain) > 0 &&
            (mpq_cmp_ui(offset, 1, SMALL_OFFSET_INVERSE) < 0 ||
             (set_decimal(&brief, offset) && strlen(brief.text) <= SHORT_OFFSET)))
            return true;
    }
    return false;
}

/* Each of these tells whether what it printed is exact. */
static bool print_number(mpq_srcptr number, bool full)
{
    struct brief brief;
    if (gmp_snprintf(brief.text, sizeof brief.text, "%Qd", number) <= SHORT_FRACTION ||
        set_decimal(&brief, number)) {
        fputs(brief.text, stdout);
        return true;
    }
    RATIONALS(plain, offset);
    bool is_near = find_near_fraction(plain, offset, number);
    bool exact = is_near && set_decimal(&brief, offset);
    if (full && !exact)
        gmp_printf("%Qd", number);
    else if (is_near)
        gmp_printf("%s%Qd%c%s", exact ? "" : "about ", plain,
                   mpq_cmp(number, plain) < 0 ? '-' : '+', brief.text);
    else
        printf("about %s", brief.text);
    return exact || full;
}

bool prefix_print_item(const struct node *item, bool full)
{
    bool exact = print_number(item->size, full);
    if (mpq_equal(item->size, item->value))
        return exact;
    fputs(" worth ", stdout);
    return print_number(item->value, full) && exact;
}

/* Equal items in a row. */
struct run {
    const struct node *last;
    size_t length;
};

static bool print_run(struct run run, bool full)
{
    bool exact = prefix_print_item(run.last, full);
    if (run.length > 2) {
        printf(" (%zu times)", run.length);
    } else if (run.length == 2) {
        fputs(", ", stdout);
        prefix_print_item(run.last, full);
    }
    return exact;
}

/* Takes the run that ends at `*node`, and moves to the node before it. */
static struct run take_run(const struct tree *tree, const struct node **node)
{
    struct run run = {*node, 0};
    for (; (*node)->index > 0 && mpq_equal((*node)->size, run.last->size) &&
           mpq_equal((*node)->value, run.last->value);
         *node = &tree->nodes[(*node)->parent])
        run.length++;
    return run;
}

mpq_srcptr common_capacity(const struct tree *tree)
{
    const struct node *first = &tree->nodes[tree->nodes[ROOT].first_child];
    return first->next_sibling == ROOT ? first->size : NULL;
}

void prefix_print(const struct tree *tree, size_t node, bool full)
{
    /* The runs are gathered backwards. Of a long prefix, only the first and the last few are kept.
     */
    const struct node *last = &tree->nodes[node], *at = last;
    size_t most = full ? last->index : MOST_RUNS, count = 0, skipped = 0;
    SCOPED_MEMORY struct run *runs = memory_new(most, sizeof *runs);
    while (at->index > 0) {
        if (count == most)
            skipped += runs[--count].length;
        runs[count++] = take_run(tree, &at);
    }
    bool exact = skipped == 0;
    if (count == 0)
        fputs("no items", stdout);
    for (size_t i = count; i-- > 0;) {
        exact = print_run(runs[i], full) && exact;
        if (i + 1 == count && skipped > 0)
            printf(", ... %zu more ...", skipped);
        if (i > 0)
            fputs(", ", stdout);
    }
    if (!common_capacity(tree)) {
        fputs(" at capacity ", stdout);
        exact = print_number(at->size, full) && exact;
    }
    if (!exact && last->is_end)
        printf(" [%s]", tree->members[last->member].name);
    else if (!exact)
        printf(" [%s to item %zu]", tree->members[last->member].name, last->index);
}
