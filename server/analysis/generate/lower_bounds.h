/* Families of instances for lower bounds: those of the literature, which have capacity 1, and
 * grids. */
#pragma once

#include "common/game/variant.h"
#include "common/instance/instance.h"

enum {
    FAMILY_MAX_K = 40,
};

struct family;

struct construction {
    const char *name;
    size_t least_n;       /* 0 if it does not depend on n */
    size_t default_n;     /* 0 for the usual one */
    enum variant variant; /* the game in which it proves its bound */
    bool takes_k;         /* and then needs an n of at least k + 2 */
    bool takes_fee;       /* and then has other members for the 0-1 game */
    bool takes_powers;    /* of epsilon, up to the n-th */
    const char *too_wide; /* what goes wrong if epsilon is too large; NULL if it has none */
    /* Sets the count of members, and the default and the limit of epsilon. */
    void (*plan)(struct family *family);
    size_t (*length)(const struct family *family, size_t member);
    /* The item at `position`, from 0. */
    void (*item)(const struct family *family, size_t member, size_t position, mpq_ptr size,
                 mpq_ptr value);
};

/* The paper's, then those of the other games. Ends with a zeroed entry. */
extern const struct construction constructions[];

/* Every sequence of 1 to n items out of an alphabet. Shorter ones come first, and those of one
 * length in the alphabet's order. */
extern const struct construction grid_construction;

/* One of `constructions`, or NULL for an unknown name. */
const struct construction *construction_find(const char *name);

/* A construction with values for its parameters. Members are built one at a time, as all together
 * take quadratic space or more. */
struct family {
    const struct construction *construction;
    size_t n, k;
    mpq_t epsilon;
    mpq_t epsilon_limit;             /* the proof holds strictly below it */
    const struct instance *alphabet; /* the capacity and the items to choose from, or NULL */
    mpq_t fee;
    bool one_copy;
    size_t member_count;
};

/* A construction takes those of these that it depends on. */
struct family_parameters {
    size_t n, k;
    mpq_srcptr epsilon;              /* NULL for a default that suits the others */
    const struct instance *alphabet; /* of a grid, which it must outlive */
    const struct rules *rules;       /* of the game that is to be played, or NULL */
};

/* Gives NULL where the proof would fail. */
struct family *family_new(const struct construction *construction,
                          struct family_parameters parameters, struct error *error);
void family_free(struct family *family);

/* Members count from 0, in the paper's order where it has one. */
struct instance *family_member_new(const struct family *family, size_t member);
