/* The variants of the game, as a table of their rules. knapsack.h enforces those. */
#pragma once

#include "common/game/decision.h"

#include <advicekp.h>

/* A row has the variant's constant, and then the members of struct rules. The first and the last
 * are set apart, so that the names can be joined as in "a, b or c". */
#define VARIANT_TABLE(FIRST_ROW, ROW, LAST_ROW)                                                  \
    FIRST_ROW(UNBOUNDED, "unbounded", ANY_COPIES, FINAL, "near-optimal",                         \
              "packs any number of copies, for good")                                            \
    ROW(ZERO_ONE, "0-1", ONE_COPY, FINAL, "01-near-optimal", "packs one copy at most, for good") \
    ROW(UNBOUNDED_REMOVAL, "unbounded-removal", ANY_COPIES, REMOVAL, "focus",                    \
        "packs any number of copies, which it may remove later")                                 \
    ROW(ZERO_ONE_REMOVAL, "0-1-removal", ONE_COPY, REMOVAL, "golden",                            \
        "packs one copy at most, which it may remove later")                                     \
    ROW(UNBOUNDED_RESERVATION, "unbounded-reservation", ANY_COPIES, RESERVATION, "reserve",      \
        "packs any number of copies, and may reserve copies for a fee, to pack them later")      \
    LAST_ROW(ZERO_ONE_RESERVATION, "0-1-reservation", ONE_COPY, RESERVATION, "01-reserve",       \
             "packs one copy at most, or reserves it for a fee, to pack it later")

#define EACH_VARIANT(ROW) VARIANT_TABLE(ROW, ROW, ROW)

#define VARIANT_CONSTANT(constant, ...) VARIANT_##constant,
enum variant {
    EACH_VARIANT(VARIANT_CONSTANT) VARIANTS
};

#define VARIANT_NAME(constant, name, ...) name
#define VARIANT_AFTER_COMMA(constant, name, ...) ", " name
#define VARIANT_AFTER_AND(constant, name, ...) " and " name
#define VARIANT_AFTER_OR(constant, name, ...) " or " name
/* The names as one string. The word is AND or OR. */
#define VARIANT_NAMES(WORD) VARIANT_TABLE(VARIANT_NAME, VARIANT_AFTER_COMMA, VARIANT_AFTER_##WORD)

/* How often an item may be packed. */
enum copy_limit {
    ANY_COPIES,
    ONE_COPY,
};

/* A bit for each kind of action that the player has. */
enum action_set {
    FINAL = 1 << ACTION_PACK,
    REMOVAL = FINAL | 1 << ACTION_REMOVE,
    RESERVATION = FINAL | 1 << ACTION_RESERVE | 1 << ACTION_PACK_RESERVED,
};

/* One game: a row of the table, and the fee that was chosen for it. */
struct rules {
    const char *name;
    enum copy_limit copies;
    enum action_set actions;
    const char *default_scheme; /* is played where the user names none */
    const char *summary;        /* for people: it completes "The player ..." */
    mpq_t fee; /* with reservation: the share of a copy's value that reserving it costs */
};

#define FEE "fee"
#define DEFAULT_FEE "1/10"

static inline bool rules_allow(const struct rules *rules, enum action_kind kind)
{
    return rules->actions >> kind & 1;
}

/* The table's row. It has no fee, so a game with reservation needs rules_init. */
const struct rules *variant_rules(enum variant variant);
/* The row, with the member `fee` of this object if the variant has a fee. The object may be NULL.
 * Clear the rules whatever the result. */
bool rules_init(struct rules *rules, enum variant variant, const json_t *terms,
                struct error *error);
/* Zeroed rules may be cleared too. */
void rules_clear(struct rules *rules);
/* Refuses a fee for a variant that has none. */
bool rules_check_has_fee(const struct rules *rules, struct error *error);
/* Adds the members `variant` and, if there is one, `fee`. Gives the object. */
json_t *rules_add_to_json(json_t *object, const struct rules *rules);

/* The most copies of an item that may be packed into this room; none if its size is 0. */
void rules_copies(const struct rules *rules, mpz_ptr copies, mpq_srcptr room, mpq_srcptr size);
/* Lowers a count to the copies that an item has. True if it has no more than that. */
bool rules_cap_copies(const struct rules *rules, mpz_ptr copies);

static inline bool variant_is_zero_one(enum variant variant)
{
    return variant_rules(variant)->copies == ONE_COPY;
}

const char *variant_name(enum variant variant);
/* The name of the offline problem, "unbounded" or "0-1". Variants that share it share optima. */
const char *variant_problem(enum variant variant);
/* NULL stands for "unbounded". */
bool variant_parse(enum variant *variant, const char *name, struct error *error);
/* The variant in a document of our own making. One that names none is of the unbounded game. */
enum variant variant_named(const char *name);

/* Those that a scheme plays, its own first. */
struct variant_list {
    enum variant variants[VARIANTS];
    size_t count;
};
bool variants_of_scheme(struct variant_list *list, const akp_scheme *scheme, struct error *error);
/* The variant of this name, if the scheme plays it. NULL stands for the scheme's own. */
bool variant_for_scheme(enum variant *variant, const akp_scheme *scheme, const char *name,
                        struct error *error);
