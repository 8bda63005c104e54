/* The variants of the game, as a table of their rules. knapsack.h enforces those. */
#ifndef COMMON_GAME_VARIANT_H
#define COMMON_GAME_VARIANT_H

#include "common/game/decision.h"

#include <advicekp.h>

/* The rows of the table, in the order in which lists show them. */
enum variant {
    VARIANT_UNBOUNDED,
    VARIANT_ZERO_ONE,
    VARIANT_UNBOUNDED_REMOVAL,
    VARIANT_ZERO_ONE_REMOVAL,
    VARIANTS,
};

/* One game. What plays or judges it is handed this struct, and never looks it up by its name. So a
 * number that a user chooses for a game can be a member too, set in a copy of the table's row. */
struct rules {
    const char *name;
    bool single_copies; /* of each item, as in the 0-1 problem */
    bool allows[ACTION_KINDS];
    const char *summary;        /* for people: it completes "The player ..." */
    const char *default_scheme; /* is played where the user names none */
};

const struct rules *variant_rules(enum variant variant);

/* The most copies of an item that may be packed into this room; none if its size is 0. */
void rules_copies(const struct rules *rules, mpz_ptr copies, mpq_srcptr room, mpq_srcptr size);
/* Lowers a count to the copies that an item has. True if it has no more than that. */
bool rules_cap_copies(const struct rules *rules, mpz_ptr copies);

static inline bool variant_is_zero_one(enum variant variant)
{
    return variant_rules(variant)->single_copies;
}

const char *variant_name(enum variant variant);
/* The name of the offline problem, "unbounded" or "0-1". Variants that share it share optima. */
const char *variant_problem(enum variant variant);
/* NULL stands for "unbounded". */
bool variant_parse(enum variant *variant, const char *name, struct error *error);
/* The variant in a document of our own making. One that names none is of the unbounded game. */
enum variant variant_named(const char *name);
/* The table, as [{name, summary, single_copies, actions, default_scheme}]. */
json_t *variants_to_json(void);

/* Those that a scheme plays, its own first. */
struct variant_list {
    enum variant variants[VARIANTS];
    size_t count;
};
bool variants_of_scheme(struct variant_list *list, const akp_scheme *scheme, struct error *error);
/* The variant of this name, if the scheme plays it. NULL stands for the scheme's own. */
bool variant_for_scheme(enum variant *variant, const akp_scheme *scheme, const char *name,
                        struct error *error);

#endif
