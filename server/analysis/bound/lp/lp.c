#include "server/analysis/bound/lp/lp.h"

#include "common/base/memory.h"

void sparse_clear(struct sparse *vector)
{
    for (size_t i = 0; i < vector->length; i++)
        mpq_clear(vector->terms[i].value);
    free(vector->terms);
    *vector = (struct sparse){0};
}

void sparse_add(struct sparse *vector, size_t index, mpq_srcptr value)
{
    if (mpq_sgn(value) == 0)
        return;
    struct term *term = APPEND(vector->terms, vector->length, vector->allocated);
    term->index = index;
    mpz_init_set(mpq_numref(term->value), mpq_numref(value));
    mpz_init_set(mpq_denref(term->value), mpq_denref(value));
}

void sparse_add_integer(struct sparse *vector, size_t index, long value)
{
    RATIONALS(number);
    mpq_set_si(number, value, 1);
    sparse_add(vector, index, number);
}

static void subtract_product(mpq_ptr total, mpq_srcptr a, mpq_srcptr b)
{
    if (mpq_sgn(a) == 0)
        return;
    RATIONALS(product);
    mpq_mul(product, a, b);
    mpq_sub(total, total, product);
}

void sparse_subtract_product(mpq_ptr total, const struct sparse *vector, mpq_t *dense)
{
    for (size_t i = 0; i < vector->length; i++)
        subtract_product(total, dense[vector->terms[i].index], vector->terms[i].value);
}

void sparse_subtract_multiple(mpq_t *dense, mpq_srcptr factor, const struct sparse *vector)
{
    for (size_t i = 0; i < vector->length; i++)
        subtract_product(dense[vector->terms[i].index], factor, vector->terms[i].value);
}

struct lp *lp_new(size_t variable_count, size_t row_count)
{
    struct lp *lp = memory_new(1, sizeof *lp);
    lp->row_count = row_count;
    lp->column_count = variable_count + row_count;
    lp->columns = memory_new(lp->column_count, sizeof(struct sparse));
    for (size_t row = 0; row < row_count; row++)
        sparse_add_integer(&lp->columns[lp_slack(lp, row)], row, 1);
    return lp;
}

void lp_free(struct lp *lp)
{
    for (size_t column = 0; column < lp->column_count; column++)
        sparse_clear(&lp->columns[column]);
    sparse_clear(&lp->bounds);
    free(lp->columns);
    free(lp);
}
