/* The four games. They differ in two rules, which player, referee and solver ask here. */
#ifndef COMMON_GAME_VARIANT_H
#define COMMON_GAME_VARIANT_H

#include "common/base/error.h"

#include <advicekp.h>

enum variant {
    VARIANT_UNBOUNDED,
    VARIANT_ZERO_ONE,
    VARIANT_UNBOUNDED_REMOVAL,
    VARIANT_ZERO_ONE_REMOVAL,
    VARIANTS,
};

/* An item may be packed once at most. */
static inline bool variant_is_zero_one(enum variant variant)
{
    return variant == VARIANT_ZERO_ONE || variant == VARIANT_ZERO_ONE_REMOVAL;
}

/* What was packed may be thrown out, for good. */
static inline bool variant_has_removal(enum variant variant)
{
    return variant == VARIANT_UNBOUNDED_REMOVAL || variant == VARIANT_ZERO_ONE_REMOVAL;
}

const char *variant_name(enum variant variant);
/* The name of the offline problem, "unbounded" or "0-1". Variants with the same one share optima.
 */
const char *variant_problem(enum variant variant);
/* NULL stands for "unbounded". */
bool variant_parse(enum variant *variant, const char *name, struct error *error);
/* The variant in a document of our own making. One that names none is of the unbounded game. */
enum variant variant_named(const char *name);

/* The name of the scheme that is played where the user names none. */
const char *variant_default_scheme(enum variant variant);

/* The most copies of an item of positive size that may be packed into this room. */
void variant_copies(enum variant variant, mpz_ptr copies, mpq_srcptr room, mpq_srcptr size);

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
