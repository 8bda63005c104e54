/* The simplex method in exact arithmetic. A basis has one column for each row of the program, and a
 * place is a position in that list. */
#pragma once

#include "server/analysis/bound/limits.h"
#include "server/analysis/bound/lp/factors.h"

enum objective {
    OBJECTIVE_NONE,
    OBJECTIVE_OPTIMUM,     /* raise the first variable */
    OBJECTIVE_FEASIBILITY, /* raise the sum of the negative levels */
};

/* Others may read the members; only the functions below change them. */
struct basis {
    const struct lp *lp;
    size_t *columns; /* by place */
    bool *is_basic;  /* by column */
    struct factors *factors;
    mpq_t *levels; /* by place: the values of the basic variables, which may be negative */

    /* As of the last basis_price. */
    mpq_t *duals;   /* by row */
    mpq_t *profits; /* by column: the reduced costs, of which none is positive at an optimum */
    enum objective priced;
};

/* The columns must be linearly independent. */
struct basis *basis_new(const struct lp *lp, const size_t *columns);
void basis_free(struct basis *basis);

/* Changes nothing, and gives false, where the columns are dependent or the deadline passes. */
bool basis_move(struct basis *basis, const size_t *columns, double deadline);

/* Works out `duals` and `profits`, unless they are those of this basis and objective already. */
void basis_price(struct basis *basis, enum objective objective);

bool basis_is_feasible(const struct basis *basis);

/* Pivots from any basis, feasible or not, to an optimal one, which it leaves priced. False when
 * the time is up. */
bool simplex_optimize(struct basis *basis, const struct limits *limits, struct error *error);
