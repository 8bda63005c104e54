/* All entries are integers over one positive denominator, as in Bareiss's elimination. Each choice
 * goes to the earliest row, which is Bland's rule against cycling. */
#include "server/solver/few/simplex.h"

#include "server/solver/effort.h"

#define NONE SIZE_MAX

void tableau_init(struct tableau *tableau, size_t most_length, size_t most_rank,
                  struct meter *meter)
{
    *tableau = (struct tableau){.non_basic = memory_new(most_rank, sizeof(size_t)), .meter = meter};
    matrix_init(&tableau->matrix, most_length + most_rank, most_rank + 1);
    mpz_inits(tableau->denominator, tableau->left, tableau->right, NULL);
}

void tableau_clear(struct tableau *tableau)
{
    mpz_clears(tableau->denominator, tableau->left, tableau->right, NULL);
    matrix_clear(&tableau->matrix);
    free(tableau->non_basic);
}

static mpz_t *row_of(const struct tableau *tableau, size_t row)
{
    return matrix_row(&tableau->matrix, row);
}

static mpz_ptr constant(const struct tableau *tableau, size_t row)
{
    return row_of(tableau, row)[tableau->rank];
}

static void pivot(struct tableau *tableau, size_t leaving, size_t column)
{
    size_t rank = tableau->rank;
    mpz_t *from = row_of(tableau, leaving);
    bool negative = mpz_sgn(from[column]) < 0;
    for (size_t other = 0; negative && other <= rank; other++)
        mpz_neg(from[other], from[other]);
    for (size_t row = 0; row < tableau->length + rank; row++) {
        if (row == leaving)
            continue;
        mpz_t *to = row_of(tableau, row);
        for (size_t other = 0; other <= rank; other++) {
            if (other == column || (mpz_sgn(to[other]) == 0 && mpz_sgn(to[column]) == 0))
                continue;
            mpz_mul(tableau->left, to[other], from[column]);
            mpz_submul(tableau->left, to[column], from[other]);
            mpz_divexact(to[other], tableau->left, tableau->denominator);
        }
        if (negative)
            mpz_neg(to[column], to[column]);
    }
    mpz_set(tableau->denominator, from[column]);
    for (size_t other = 0; other <= rank; other++)
        if (other != column)
            mpz_set_ui(from[other], 0);
    tableau->non_basic[column] = leaving;
    meter_spend_work(tableau->meter,
                     tableau->length * (rank + 1) * effort_to_eliminate(tableau->denominator));
}

void tableau_load(struct tableau *tableau, mpz_t *origin, size_t length, const struct matrix *basis,
                  size_t rank)
{
    tableau->length = length;
    tableau->rank = rank;
    mpz_set_ui(tableau->denominator, 1);
    for (size_t row = 0; row < length; row++) {
        for (size_t column = 0; column < rank; column++)
            mpz_set(row_of(tableau, row)[column], matrix_row(basis, column)[row]);
        mpz_set(constant(tableau, row), origin[row]);
    }
    for (size_t z = 0; z < rank; z++)
        for (size_t column = 0; column <= rank; column++)
            mpz_set_ui(row_of(tableau, length + z)[column], column == z);
    for (size_t column = 0; column < rank && !meter_stopped(tableau->meter); column++) {
        size_t row = length - 1;
        while (mpz_sgn(row_of(tableau, row)[column]) == 0)
            row--;
        pivot(tableau, row, column);
    }
}

void tableau_tighten(struct tableau *tableau, size_t row, mpz_srcptr amount)
{
    mpz_submul(constant(tableau, row), amount, tableau->denominator);
}

/* Makes z - value non-basic, and drops its column. */
void tableau_slice(struct tableau *slice, const struct tableau *whole, mpz_srcptr value)
{
    size_t last = whole->rank - 1, fixed = whole->length + last, column = 0;
    slice->length = whole->length;
    slice->rank = whole->rank;
    mpz_set(slice->denominator, whole->denominator);
    for (size_t row = 0; row <= fixed; row++)
        vector_copy(row_of(slice, row), row_of(whole, row), whole->rank + 1);
    while (mpz_sgn(row_of(slice, fixed)[column]) == 0)
        column++;
    tableau_tighten(slice, fixed, value);
    pivot(slice, fixed, column);
    for (size_t row = 0; row < fixed; row++) {
        mpz_swap(row_of(slice, row)[column], row_of(slice, row)[last]);
        mpz_swap(row_of(slice, row)[last], constant(slice, row));
    }
    for (size_t other = 0; other < last; other++)
        slice->non_basic[other] = whole->non_basic[other == column ? last : other];
    slice->rank = last;
}

/* A column that moves the row in this direction. */
static size_t choose_column(const struct tableau *tableau, size_t row, int sign)
{
    size_t best = NONE;
    for (size_t column = 0; column < tableau->rank; column++)
        if (mpz_sgn(row_of(tableau, row)[column]) == sign &&
            (best == NONE || tableau->non_basic[column] < tableau->non_basic[best]))
            best = column;
    return best;
}

bool tableau_find_vertex(struct tableau *tableau)
{
    while (!meter_stopped(tableau->meter)) {
        size_t row = 0;
        while (row < tableau->length && mpz_sgn(constant(tableau, row)) >= 0)
            row++;
        if (row == tableau->length)
            return true;
        size_t column = choose_column(tableau, row, 1);
        if (column == NONE)
            break;
        pivot(tableau, row, column);
    }
    return false;
}

/* The entry that reaches 0 first as the column's grows. */
static size_t choose_row(struct tableau *tableau, size_t column)
{
    size_t best = NONE;
    for (size_t row = 0; row < tableau->length; row++) {
        if (mpz_sgn(row_of(tableau, row)[column]) >= 0)
            continue;
        if (best != NONE) {
            mpz_mul(tableau->left, constant(tableau, row), row_of(tableau, best)[column]);
            mpz_mul(tableau->right, constant(tableau, best), row_of(tableau, row)[column]);
        }
        if (best == NONE || mpz_cmp(tableau->left, tableau->right) > 0)
            best = row;
    }
    return best;
}

static void optimize(struct tableau *tableau, size_t row, int sign)
{
    size_t column;
    while (!meter_stopped(tableau->meter) && (column = choose_column(tableau, row, sign)) != NONE)
        pivot(tableau, choose_row(tableau, column), column);
}

void tableau_maximum(struct tableau *tableau, size_t row, mpz_ptr maximum)
{
    optimize(tableau, row, 1);
    mpz_fdiv_q(maximum, constant(tableau, row), tableau->denominator);
}

void tableau_minimum(struct tableau *tableau, size_t row, mpz_ptr minimum)
{
    optimize(tableau, row, -1);
    mpz_cdiv_q(minimum, constant(tableau, row), tableau->denominator);
}
