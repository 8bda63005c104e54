/* A matrix of integers of any width. Its users say how much of it is in use. */
#pragma once

#include "common/base/memory.h"

#include <gmp.h>

struct matrix {
    mpz_t *cells;
    size_t rows, columns;
};

/* All entries start as 0. */
static inline void matrix_init(struct matrix *matrix, size_t rows, size_t columns)
{
    *matrix = (struct matrix){memory_new(rows * columns, sizeof(mpz_t)), rows, columns};
    for (size_t cell = 0; cell < rows * columns; cell++)
        mpz_init(matrix->cells[cell]);
}

static inline void matrix_clear(struct matrix *matrix)
{
    for (size_t cell = 0; cell < matrix->rows * matrix->columns; cell++)
        mpz_clear(matrix->cells[cell]);
    free(matrix->cells);
}

static inline mpz_t *matrix_row(const struct matrix *matrix, size_t row)
{
    return matrix->cells + row * matrix->columns;
}

static inline void vector_copy(mpz_t *to, mpz_t *from, size_t length)
{
    for (size_t i = 0; i < length; i++)
        mpz_set(to[i], from[i]);
}
