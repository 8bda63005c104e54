/* Turns a column of rationals into machine words, by multiplying each number by one factor. The
 * result is exact where that is possible, and else rounded. */
#pragma once

#include "server/solver/job.h"

struct scale {
    const uint64_t *words; /* one for each of the rows */
    uint64_t *owned;       /* the same, unless they are the column's own */
    mpq_t factor;
};

enum rounding {
    ROUND_DOWN,
    ROUND_UP,
};

void scale_init(struct scale *scale);
void scale_clear(struct scale *scale);

/* Scales all rows by their least common denominator. False if that or a scaled number is more than
 * a word. */
bool scale_by_denominator(struct scale *scale, const struct column *column);
/* The memory that scale_by_denominator takes for both columns. A column of whole numbers needs
 * none. */
size_t scale_by_denominator_bytes(const struct instance *instance);
/* Divides positive numbers by their greatest common divisor, which may have any width. This is
 * slower. False if a result is more than a word, or the meter stops it. */
bool scale_by_divisor(struct scale *scale, const struct column *column, const struct rows *rows,
                      struct meter *meter);
/* Scales so that `top`, which no number exceeds, becomes 2^62, and rounds. False if a number
 * becomes 0, or the meter stops it. */
bool scale_rounded(struct scale *scale, const struct column *column, const struct rows *rows,
                   mpq_srcptr top, enum rounding rounding, struct meter *meter);

/* word = number * factor, rounded. */
void scale_apply(mpz_ptr word, const struct scale *scale, mpq_srcptr number,
                 enum rounding rounding);
/* The same as a word, which is UINT64_MAX for any larger number. */
uint64_t scale_word(const struct scale *scale, mpq_srcptr number, enum rounding rounding);
