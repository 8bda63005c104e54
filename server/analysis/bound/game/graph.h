/* The game on a prefix tree, spelled out. A position is all that matters later about the player's
 * knapsack, such as the room left. Each node has the positions that can arise once its item is
 * decided, and the choices that lead there from its parent's positions. A state, as the limit
 * counts them, is a node with one of its parent's positions: a point at which the player decides.
 */
#pragma once

#include "common/game/variant.h"
#include "server/analysis/bound/game/tree.h"

/* The half-open range of an array that belongs to one node. */
struct range {
    size_t first, end;
};

/* Reserved copies are packed when the member ends, as the last choice with any action says. */
struct choice {
    size_t node;
    size_t from, to;         /* positions of the parent and of the node */
    mpz_t count;             /* of the node's item that it packs */
    mpz_t gain;              /* what it adds to the gain, which may be less than 0 */
    struct decision *others; /* its other actions, or NULL */
};

#define NO_CHOICE SIZE_MAX

struct position {
    mpz_t key;  /* tells it from the others of its node */
    mpz_t best; /* the largest gain with which it can be reached */
    size_t via; /* a choice that reaches it so */
};

struct stage {
    struct range positions;
    struct range choices; /* by `from`, and at least one from each of the parent's positions */
    mpz_t optimum;        /* of the prefix, as the best of its positions: exact by exhaustion */
};

struct graph {
    const struct tree *tree;
    const struct rules *rules;
    struct stage *stages; /* one for each node; the root has position 0 alone */
    struct position *positions;
    struct choice *choices;
    size_t position_count, choice_count, state_count;
    mpz_t value_scale; /* gains are whole numbers: values times this */
    mpz_t debt; /* no strategy's gain so far is ever below minus this; only fees make it positive */
};

struct builder;

/* Lists the choices of a game. It gives meaning to a position's key, but for this: the key is 0 at
 * the root, and below that only where nothing more can be gained. A state's last choice should be
 * its greediest. That one must gain something or lead to a key above 0, if any of them does. */
struct expander {
    const struct rules *rules;
    mpz_srcptr value_scale;
    /* Offers each choice at a state, and stops with false as soon as an offer is refused. */
    bool (*expand)(void *context, struct builder *builder, size_t node, mpz_srcptr key);
    void *context;
};

/* Counts an outcome that is worked out but not offered. False past a limit, as an offer is. */
bool builder_try(struct builder *builder);
/* Makes an action part of the next offer. */
void builder_add_action(struct builder *builder, enum action_kind kind, size_t index,
                        mpz_srcptr count);
bool builder_offer(struct builder *builder, mpz_srcptr count, mpz_srcptr gain, mpz_srcptr key);

/* Gives NULL past a limit. */
struct graph *graph_build(const struct tree *tree, const struct expander *expander,
                          const struct limits *limits, struct error *error);
void graph_free(struct graph *graph);

static inline struct range graph_positions_before(const struct graph *graph, size_t node)
{
    return graph->stages[graph->tree->nodes[node].parent].positions;
}

static inline bool choice_declines(const struct choice *choice)
{
    return mpz_sgn(choice->count) == 0 && !choice->others;
}

/* Adds the choice's actions to an empty decision. */
void choice_decision(const struct choice *choice, struct decision *decision);

/* The choices at one state: of this node, from this position of its parent. */
struct range graph_choices_from(const struct graph *graph, size_t node, size_t position);
/* Among these choices, listed by rising node, the one at this node or NO_CHOICE. */
size_t graph_choice_at(const struct graph *graph, const size_t *choices, size_t length,
                       size_t node);
