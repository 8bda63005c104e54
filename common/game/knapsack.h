/* A knapsack under the rules of a variant. Whoever applies a decision does so here: the referee,
 * the player, `bound` and replays. An action that is refused changes nothing. */
#pragma once

#include "common/game/variant.h"

/* Others may read the members. */
struct knapsack {
    const struct rules *rules;
    mpq_t room, gain; /* the gain is after fees */
    mpq_t fees;
    /* What it holds, and what is reserved and not yet packed. An item that was taken out of either
     * stays, with a count of 0. */
    struct packing packing, reserved;
    /* The owner may set it. Refusals then speak of "the decoder", and no gain or fees are kept, as
     * a decoder cannot ask for them. */
    bool of_decoder;
    mpq_t total; /* scratch space */
};

/* The rules must outlive the knapsack. */
void knapsack_init(struct knapsack *knapsack, const struct rules *rules, mpq_srcptr capacity);
void knapsack_clear(struct knapsack *knapsack);

/* Drops the entries whose count is 0. */
void knapsack_tidy(struct knapsack *knapsack);

/* NULL if it holds no copy of the item. */
mpz_srcptr knapsack_copies(const struct knapsack *knapsack, size_t index);
/* The same for the copies on which an action on an earlier item can act: packed or reserved ones.
 */
mpz_srcptr knapsack_available(const struct knapsack *knapsack, enum action_kind kind, size_t index);
/* How many more copies of the item may be packed now. */
void knapsack_most(const struct knapsack *knapsack, mpz_ptr copies, const akp_item *item);

/* Whether the variant has this kind of action. */
bool knapsack_allows(const struct knapsack *knapsack, enum action_kind kind, struct error *error);
/* Whether this many copies of the item are available to the action, and at least one. */
bool knapsack_holds(const struct knapsack *knapsack, enum action_kind kind, size_t index,
                    mpz_srcptr count, struct error *error);
/* Acts on copies of an item, or refuses with ERROR_ILLEGAL. Whether the item may be acted on at
 * this time is for the caller to know. */
bool knapsack_apply(struct knapsack *knapsack, enum action_kind kind, const akp_item *item,
                    mpz_srcptr count, struct error *error);
/* Takes back the last action that was applied and is not yet taken back. */
void knapsack_undo(struct knapsack *knapsack, enum action_kind kind, const akp_item *item,
                   mpz_srcptr count);
