/* The sizes, or the values, of an instance: 8 bytes a row for integers, 16 for fractions, and GMP
 * only for the rows that need it. Rows count from 0. A zeroed column is empty. */
#pragma once

#include "common/base/buffer.h"
#include "common/instance/quantity.h"

struct column {
    uint64_t *numerators;
    uint64_t *denominators; /* NULL while all are 1. A 0 makes the numerator an index into bigs. */
    size_t count, allocated;
    mpq_t *bigs;
    size_t big_count, bigs_allocated;
    size_t big_bytes; /* of their digits */
};

void column_clear(struct column *column);
void column_add(struct column *column, const struct quantity *quantity);

static inline uint64_t column_denominator(const struct column *column, size_t row)
{
    return column->denominators ? column->denominators[row] : 1;
}

/* Whether the quantity can be added without more memory. */
static inline bool column_has_room(const struct column *column, const struct quantity *quantity)
{
    return column->count < column->allocated &&
           (column->denominators ? quantity->denominator != 0 : quantity->denominator == 1);
}

static inline bool column_is_zero(const struct column *column, size_t row)
{
    return column->numerators[row] == 0 && column_denominator(column, row) != 0;
}

void column_get(const struct column *column, size_t row, mpq_ptr number);
bool column_at_most(const struct column *column, size_t row, mpq_srcptr bound);
/* Appends the row's text, in lowest terms. */
void column_print(const struct column *column, size_t row, struct buffer *text);
/* The memory that the column will take once `coming` is added; that may be NULL. */
size_t column_bytes(const struct column *column, const struct quantity *coming);
