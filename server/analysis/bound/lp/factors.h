/* Exact sparse LU factors of a basis B. A basis lists one column of the program for each row; its
 * entries are called places. */
#pragma once

#include "server/analysis/bound/lp/lp.h"

#include <stdbool.h>

struct factors;

/* Gives NULL when the basis is singular, or clock_now passes the deadline. */
struct factors *factors_new(const struct lp *lp, const size_t *basis, double deadline);
void factors_free(struct factors *factors);

/* Bx = column, with x by place. */
void factors_solve(struct factors *factors, const struct sparse *column, mpq_t *x);
/* yB = costs, with the costs by place and y by row. */
void factors_solve_transposed(struct factors *factors, const struct sparse *costs, mpq_t *y);
