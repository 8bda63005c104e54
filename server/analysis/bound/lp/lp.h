/* A linear program: make the first variable as large as Ax <= b and x >= 0 allow, where there is
 * a maximum. */
#pragma once

#include <gmp.h>
#include <stddef.h>

struct term {
    size_t index;
    mpq_t value;
};

/* A vector that lists only its entries that are not 0. A zeroed one is empty. */
struct sparse {
    struct term *terms;
    size_t length, allocated;
};

void sparse_clear(struct sparse *vector);
/* For an index that is not there yet. A value of 0 is passed over. */
void sparse_add(struct sparse *vector, size_t index, mpq_srcptr value);
void sparse_add_integer(struct sparse *vector, size_t index, long value);

/* total -= vector · dense */
void sparse_subtract_product(mpq_ptr total, const struct sparse *vector, mpq_t *dense);
/* dense -= factor * vector */
void sparse_subtract_multiple(mpq_t *dense, mpq_srcptr factor, const struct sparse *vector);

/* The last row_count columns are the rows' slacks, in order. */
struct lp {
    struct sparse *columns;
    size_t column_count, row_count;
    struct sparse bounds;
};

/* All of A and b is 0 at first. */
struct lp *lp_new(size_t variable_count, size_t row_count);
void lp_free(struct lp *lp);

static inline size_t lp_slack(const struct lp *lp, size_t row)
{
    return lp->column_count - lp->row_count + row;
}
