/* Exact rationals: the few operations that GMP lacks, and their text. */
#pragma once

#include "common/base/buffer.h"
#include "common/base/error.h"

#include <gmp.h>

_Static_assert(sizeof(unsigned long) == sizeof(uint64_t), "GMP's _ui functions must take a word");

/* Reads a non-negative number as people write it; see quantity_parse. */
bool number_parse(mpq_ptr number, const char *text, struct error *error);
/* Reads just what number_append writes, "3" or "-501/1000", at any length. */
bool number_parse_plain(mpq_ptr number, const char *text);

/* In lowest terms: "3", "501/1000". */
void number_append(struct buffer *buffer, mpq_srcptr number);
void number_append_integer(struct buffer *buffer, mpz_srcptr integer);
char *number_text_new(mpq_srcptr number);
/* Shortened for a message: number_excerpt(size).text. */
struct excerpt number_excerpt(mpq_srcptr number);

/* The nearest double, for display. Past the largest double it is HUGE_VAL. */
double number_to_double(mpq_srcptr number);

/* The memory that the number takes. */
size_t number_bytes(mpq_srcptr number);

/* As mpq_set_ui, but in lowest terms. */
void number_set_fraction(mpq_ptr number, uint64_t numerator, uint64_t denominator);

/* copies = floor(room / size), for a positive size. */
void number_copies(mpz_ptr copies, mpq_srcptr room, mpq_srcptr size);
/* total = copies * each. */
void number_times(mpq_ptr total, mpz_srcptr copies, mpq_srcptr each);

/* ratio = optimum / gain, which is 1 where both are 0. False where it is infinite, as it is for any
 * other gain of 0 or less. */
bool number_ratio(mpq_ptr ratio, mpq_srcptr optimum, mpq_srcptr gain);
