/* A non-negative rational on its way into an instance: two machine words in lowest terms, and GMP
 * only where they do not suffice. One quantity can be reused for any number of values. */
#pragma once

#include "common/base/error.h"

#include <gmp.h>
#include <stdint.h>

enum {
    /* Digits in a numerator or a denominator, counting those that an exponent stands for. */
    QUANTITY_MAX_DIGITS = 100000,
    /* No spelling of a number is longer, so a reader need not copy such a text. */
    QUANTITY_MAX_TEXT = 4 * QUANTITY_MAX_DIGITS,
};

struct quantity {
    uint64_t numerator;
    uint64_t denominator; /* 0: the number is in `big`, and does not fit two words */
    mpq_t big;
};

void quantity_init(struct quantity *quantity);
void quantity_clear(struct quantity *quantity);

/* Reads 3, +3, 0.25, .25, 2.5e-1 or 1/4, exactly. The error quotes the text and names the fault. */
bool quantity_parse(struct quantity *quantity, const char *text, size_t length,
                    struct error *error);
/* A quick path for the common case: false unless the text is 1 to 19 digits. */
bool quantity_parse_digits(struct quantity *quantity, const char *text, size_t length);

void quantity_set(struct quantity *quantity, mpq_srcptr number);
void quantity_set_words(struct quantity *quantity, uint64_t numerator, uint64_t denominator);
void quantity_get(const struct quantity *quantity, mpq_ptr number);

static inline bool quantity_is_zero(const struct quantity *quantity)
{
    return quantity->denominator != 0 && quantity->numerator == 0;
}

uint64_t word_gcd(uint64_t a, uint64_t b);
