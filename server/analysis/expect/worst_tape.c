/* A wrong bit matters only if it is read, and leaves all reads before it as they were. So each tape
 * that plays differently is reached once, from the tape that lacks its last wrong bit. The search
 * goes breadth first: by the number of wrong bits. */
#include "server/analysis/expect/worst_tape.h"

#include "common/base/memory.h"
#include "common/wire/wire.h"

#include <inttypes.h>
#include <string.h>

/* A tape that was played. The first has no wrong bit. */
struct node {
    size_t parent;
    uint32_t errors;
    uint32_t last_wrong; /* an offset */
    uint32_t bits_read;  /* by the outcome that reads most */
};

struct tape_tree {
    struct expect_setup setup;
    struct tape tape; /* as given; a node's wrong bits are inverted only while it is played */
    uint64_t most_work, work, work_per_tape;
    struct node *nodes;
    size_t count, allocated;
    size_t worst;
    struct expectation *result; /* of the worst */
};

static void invert_wrong_bits(struct tape_tree *tree, size_t node)
{
    for (; node > 0; node = tree->nodes[node].parent)
        tape_invert(&tree->tape, tree->nodes[node].last_wrong);
}

static bool too_large(const struct tape_tree *tree, struct error *error)
{
    return error_set(error, ERROR_TOO_LARGE,
                     "the tree of wrong tapes for %s is too large: after %zu tapes with up to "
                     "%" PRIu32 " wrong bits, it passes the limit of %" PRIu64 " steps",
                     algorithm_scheme(tree->setup.algorithm)->name, tree->count,
                     tree->nodes[tree->count - 1].errors, tree->most_work);
}

static json_t *wrong_offsets_new(const struct tape_tree *tree, size_t node)
{
    json_t *offsets = json_array();
    for (; node > 0; node = tree->nodes[node].parent)
        json_array_insert_new(offsets, 0, wire_count(tree->nodes[node].last_wrong));
    return offsets;
}

static bool explain_failure(const struct tape_tree *tree, size_t node, struct error *error)
{
    if (error->kind == ERROR_TOO_LARGE)
        return too_large(tree, error);
    json_auto_t *offsets = wrong_offsets_new(tree, node);
    SCOPED_MEMORY char *list = json_dumps(offsets, JSON_COMPACT);
    error_format(error, error->kind, "%s, on the tape of --flip %s", error->message,
                 excerpt(list + 1, strlen(list) - 2).text);
    return false;
}

static bool play(struct tape_tree *tree, struct node node, struct error *error)
{
    size_t number = tree->count++;
    tree->nodes = memory_grow(tree->nodes, &tree->allocated, tree->count, sizeof node);
    tree->nodes[number] = node;
    if (tree->work > tree->most_work)
        return too_large(tree, error);
    tree->setup.max_work = tree->most_work - tree->work;

    struct expectation expectation;
    expectation_init(&expectation);
    invert_wrong_bits(tree, number);
    bool ok = expect(&tree->setup, &expectation, error);
    invert_wrong_bits(tree, number);
    tree->nodes[number].bits_read = (uint32_t)expectation.most_advice_bits;
    tree->work += expectation.work + tree->work_per_tape;
    if (ok && (number == 0 || mpq_cmp(expectation.gain, tree->result->gain) < 0)) {
        struct expectation beaten = *tree->result;
        *tree->result = expectation;
        expectation = beaten;
        tree->worst = number;
    }
    expectation_clear(&expectation);
    return ok || (number > 0 && explain_failure(tree, number, error));
}

/* Only fees can make a gain less than 0. */
static bool is_worst_possible(const struct tape_tree *tree)
{
    return mpq_sgn(tree->result->gain) == 0 &&
           !rules_allow(algorithm_rules(tree->setup.algorithm), ACTION_RESERVE);
}

/* It stops early at a tape that gains nothing, since none can be worse. */
static bool walk(struct tape_tree *tree, uint64_t errors, struct error *error)
{
    if (!play(tree, (struct node){0}, error))
        return false;
    tree->setup.repeat = false;
    for (size_t parent = 0; parent < tree->count; parent++) {
        struct node from = tree->nodes[parent];
        for (uint32_t bit = parent > 0 ? from.last_wrong + 1 : 0; bit < from.bits_read; bit++) {
            if (from.errors == errors || is_worst_possible(tree))
                return true;
            if (!play(tree, (struct node){parent, from.errors + 1, bit, 0}, error))
                return false;
        }
    }
    return true;
}

static json_t *describe_worst(struct tape_tree *tree, uint64_t errors)
{
    json_t *flip = wrong_offsets_new(tree, tree->worst);
    SCOPED_MEMORY char *bits = memory_new(tree->result->most_advice_bits + 1, 1);
    invert_wrong_bits(tree, tree->worst);
    tape_read(&tree->tape, 0, tree->result->most_advice_bits, bits);
    return json_pack("{s:o, s:s, s:o, s:o}", "errors",
                     errors == ERRORS_ANY ? json_string("any") : wire_count(errors), "tape", bits,
                     "flip", flip, "tapes", wire_count(tree->count));
}

json_t *expect_worst_tape(const struct expect_setup *setup, uint64_t errors, uint64_t work_per_tape,
                          struct expectation *expectation, struct error *error)
{
    struct tape_tree tree = {.setup = *setup,
                             .tape.untrusted = setup->tape->untrusted,
                             .most_work = setup->max_work,
                             .work_per_tape = work_per_tape,
                             .result = expectation};
    buffer_puts(&tree.tape.bits, buffer_text(&setup->tape->bits));
    tree.setup.tape = &tree.tape;
    json_t *document = walk(&tree, errors, error) ? describe_worst(&tree, errors) : NULL;
    expectation->work = tree.work;
    tape_clear(&tree.tape);
    free(tree.nodes);
    return document;
}
