/* With d(k) the Gram determinant of the first k rows, the Gram-Schmidt coefficient of row k on row
 * j is an integer over d(j + 1). Only those integers are kept, so every division is exact.
 *
 * FLINT has LLL too, but it is slow to load and uses floating point. The packing, and so the
 * advice, must not depend on how a machine rounds. */
#include "server/solver/few/lll.h"

#include "server/solver/effort.h"

enum {
    /* Lovász's constant is 1 - 1 / LOVASZ_PARTS. */
    LOVASZ_PARTS = 16,
};

struct reduction {
    const struct matrix *basis;
    size_t rank, length;
    struct matrix gram; /* the coefficients below the diagonal, and d(k + 1) on it */
    mpz_t one, left, right;
};

static mpz_ptr coefficient(const struct reduction *reduction, size_t row, size_t on)
{
    return matrix_row(&reduction->gram, row)[on];
}

static mpz_srcptr determinant(const struct reduction *reduction, size_t rows)
{
    return rows == 0 ? reduction->one : coefficient(reduction, rows - 1, rows - 1);
}

static void orthogonalize(struct reduction *reduction, size_t row, mpz_t *weights)
{
    for (size_t on = 0; on <= row; on++) {
        mpz_ptr product = coefficient(reduction, row, on);
        for (size_t i = 0; i < reduction->length; i++) {
            mpz_mul(reduction->left, matrix_row(reduction->basis, row)[i], weights[i]);
            mpz_addmul(product, reduction->left, matrix_row(reduction->basis, on)[i]);
        }
        for (size_t i = 0; i < on; i++) {
            mpz_mul(product, product, determinant(reduction, i + 1));
            mpz_submul(product, coefficient(reduction, row, i), coefficient(reduction, on, i));
            mpz_divexact(product, product, determinant(reduction, i));
        }
    }
}

/* Takes the nearest multiple of an earlier row off this one. */
static void shorten(struct reduction *reduction, size_t row, size_t by)
{
    mpz_ptr times = reduction->left;
    mpz_mul_2exp(times, coefficient(reduction, row, by), 1);
    if (mpz_cmpabs(times, determinant(reduction, by + 1)) <= 0)
        return;
    mpz_add(times, times, determinant(reduction, by + 1));
    mpz_fdiv_q(times, times, determinant(reduction, by + 1));
    mpz_fdiv_q_2exp(times, times, 1);
    for (size_t i = 0; i < reduction->length; i++)
        mpz_submul(matrix_row(reduction->basis, row)[i], times,
                   matrix_row(reduction->basis, by)[i]);
    for (size_t on = 0; on <= by; on++)
        mpz_submul(coefficient(reduction, row, on), times, coefficient(reduction, by, on));
}

/* Whether d(row) would fall enough if the row changed places with the one before. */
static bool out_of_order(struct reduction *reduction, size_t row)
{
    mpz_srcptr overlap = coefficient(reduction, row, row - 1);
    mpz_mul(reduction->left, determinant(reduction, row - 1), determinant(reduction, row + 1));
    mpz_addmul(reduction->left, overlap, overlap);
    mpz_mul_ui(reduction->left, reduction->left, LOVASZ_PARTS);
    mpz_mul(reduction->right, determinant(reduction, row), determinant(reduction, row));
    mpz_mul_ui(reduction->right, reduction->right, LOVASZ_PARTS - 1);
    return mpz_cmp(reduction->left, reduction->right) < 0;
}

static void exchange(struct reduction *reduction, size_t row)
{
    for (size_t i = 0; i < reduction->length; i++)
        mpz_swap(matrix_row(reduction->basis, row)[i], matrix_row(reduction->basis, row - 1)[i]);
    for (size_t on = 0; on + 1 < row; on++)
        mpz_swap(coefficient(reduction, row, on), coefficient(reduction, row - 1, on));
    mpz_srcptr overlap = coefficient(reduction, row, row - 1);
    mpz_srcptr before = determinant(reduction, row - 1), after = determinant(reduction, row + 1);
    mpz_ptr between = coefficient(reduction, row - 1, row - 1);
    for (size_t later = row + 1; later < reduction->rank; later++) {
        mpz_ptr first = coefficient(reduction, later, row - 1);
        mpz_ptr second = coefficient(reduction, later, row);
        mpz_mul(reduction->left, before, second);
        mpz_addmul(reduction->left, overlap, first);
        mpz_mul(reduction->right, after, first);
        mpz_submul(reduction->right, overlap, second);
        mpz_divexact(first, reduction->left, between);
        mpz_divexact(second, reduction->right, between);
    }
    mpz_mul(reduction->left, before, after);
    mpz_addmul(reduction->left, overlap, overlap);
    mpz_divexact(between, reduction->left, between);
}

void lll_reduce(const struct matrix *basis, size_t rank, mpz_t *weights, size_t length,
                struct meter *meter)
{
    struct reduction reduction = {.basis = basis, .rank = rank, .length = length};
    matrix_init(&reduction.gram, rank, rank);
    mpz_init_set_ui(reduction.one, 1);
    mpz_inits(reduction.left, reduction.right, NULL);
    for (size_t row = 0; row < rank && !meter_stopped(meter); row++) {
        orthogonalize(&reduction, row, weights);
        meter_spend_work(meter, row * rank * effort_to_eliminate(determinant(&reduction, row)));
    }
    for (size_t row = 1; row < rank && !meter_stopped(meter);) {
        meter_spend_work(meter, (rank + 2) * effort_to_eliminate(determinant(&reduction, row)));
        shorten(&reduction, row, row - 1);
        if (out_of_order(&reduction, row)) {
            exchange(&reduction, row);
            row -= row > 1;
        } else {
            for (size_t by = row - 1; by-- > 0;)
                shorten(&reduction, row, by);
            row++;
        }
    }
    mpz_clears(reduction.one, reduction.left, reduction.right, NULL);
    matrix_clear(&reduction.gram);
}
