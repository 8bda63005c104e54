#include "common/instance/quantity.h"

#include "common/base/buffer.h"
#include "common/base/slice.h"

#include <stdlib.h>

void quantity_init(struct quantity *quantity)
{
    quantity->numerator = 0;
    quantity->denominator = 1;
    mpq_init(quantity->big);
}

void quantity_clear(struct quantity *quantity)
{
    mpq_clear(quantity->big);
}

uint64_t word_gcd(uint64_t a, uint64_t b)
{
    if (a == 0 || b == 0)
        return a | b;
    mp_limb_t limb = a;
    return mpn_gcd_1(&limb, 1, b);
}

void quantity_set_words(struct quantity *quantity, uint64_t numerator, uint64_t denominator)
{
    uint64_t common = denominator == 1 ? 1 : word_gcd(numerator, denominator);
    quantity->numerator = common > 1 ? numerator / common : numerator;
    quantity->denominator = common > 1 ? denominator / common : denominator;
}

void quantity_set(struct quantity *quantity, mpq_srcptr number)
{
    if (mpz_fits_ulong_p(mpq_numref(number)) && mpz_fits_ulong_p(mpq_denref(number))) {
        quantity->numerator = mpz_get_ui(mpq_numref(number));
        quantity->denominator = mpz_get_ui(mpq_denref(number));
    } else {
        quantity->denominator = 0;
        mpq_set(quantity->big, number);
    }
}

void quantity_get(const struct quantity *quantity, mpq_ptr number)
{
    if (quantity->denominator)
        mpq_set_ui(number, quantity->numerator, quantity->denominator);
    else
        mpq_set(number, quantity->big);
}

/* digits * 10^exponent */
struct decimal {
    struct slice digits; /* with the point, if there is one */
    long count, exponent;
    uint64_t word; /* the digits as a number, unless they overflow */
    bool overflow;
};

static bool take(struct slice *text, char wanted)
{
    bool found = slice_starts(*text, wanted);
    text->at += found;
    return found;
}

static bool take_minus(struct slice *text)
{
    return !take(text, '+') && take(text, '-');
}

static long scan_digits(struct decimal *decimal, struct slice *text)
{
    const char *at = text->at;
    uint64_t word = decimal->word;
    for (; at < text->end && is_digit(*at); at++)
        if (__builtin_mul_overflow(word, 10, &word) ||
            __builtin_add_overflow(word, (uint64_t)(*at - '0'), &word))
            decimal->overflow = true;
    long count = at - text->at;
    decimal->word = word;
    decimal->count += count;
    text->at = at;
    return count;
}

static bool scan_decimal(struct decimal *decimal, struct slice *text)
{
    *decimal = (struct decimal){.digits.at = text->at};
    scan_digits(decimal, text);
    if (take(text, '.'))
        decimal->exponent = -scan_digits(decimal, text);
    decimal->digits.end = text->at;
    if (!take(text, 'e') && !take(text, 'E'))
        return decimal->count > 0;

    bool negative = take_minus(text);
    struct decimal power = {0};
    scan_digits(&power, text);
    long exponent = power.overflow || power.word > INT32_MAX ? INT32_MAX : (long)power.word;
    decimal->exponent += negative ? -exponent : exponent;
    return decimal->count > 0 && power.count > 0;
}

static bool is_zero(const struct decimal *decimal)
{
    return !decimal->overflow && decimal->word == 0;
}

static bool within_limit(const struct decimal *above, const struct decimal *below)
{
    long exponent = above->exponent - below->exponent;
    return labs(below->exponent) <= QUANTITY_MAX_DIGITS &&
           above->count + (exponent > 0 ? exponent : 0) <= QUANTITY_MAX_DIGITS &&
           below->count - (exponent < 0 ? exponent : 0) <= QUANTITY_MAX_DIGITS;
}

/* A power of ten has only the factors 2 and 5, so a decimal needs no general gcd. */
static void set_decimal(struct quantity *quantity, uint64_t digits, uint64_t power_of_ten)
{
    int twos = __builtin_ctzll(digits | power_of_ten);
    quantity->numerator = digits >> twos;
    quantity->denominator = power_of_ten >> twos;
    while (quantity->numerator % 5 == 0 && quantity->denominator % 5 == 0) {
        quantity->numerator /= 5;
        quantity->denominator /= 5;
    }
}

/* False where two words do not suffice. */
static bool divide_words(struct quantity *quantity, const struct decimal *above,
                         const struct decimal *below)
{
    if (is_zero(above)) {
        quantity_set_words(quantity, 0, 1);
        return true;
    }
    if (above->overflow || below->overflow)
        return false;
    uint64_t numerator = above->word, denominator = below->word;
    long exponent = above->exponent - below->exponent;
    uint64_t *scaled = exponent > 0 ? &numerator : &denominator;
    for (long left = labs(exponent); left > 0; left--)
        if (__builtin_mul_overflow(*scaled, 10, scaled))
            return false;
    if (below->word == 1)
        set_decimal(quantity, numerator, denominator);
    else
        quantity_set_words(quantity, numerator, denominator);
    return true;
}

/* Sets the integer to the digits without their point, times 10^zeros if `zeros` is positive. */
static void set_integer(mpz_ptr integer, struct slice digits, long zeros)
{
    struct buffer text = {0};
    struct slice whole = slice_take_until(&digits, '.');
    buffer_append(&text, whole.at, slice_length(whole));
    buffer_append(&text, digits.at, slice_length(digits));
    mpz_set_str(integer, buffer_text(&text), 10);
    buffer_clear(&text);
    if (zeros <= 0)
        return;
    INTEGERS(power);
    mpz_ui_pow_ui(power, 10, (unsigned long)zeros);
    mpz_mul(integer, integer, power);
}

static void divide_big(struct quantity *quantity, const struct decimal *above,
                       const struct decimal *below)
{
    set_integer(mpq_numref(quantity->big), above->digits, above->exponent - below->exponent);
    set_integer(mpq_denref(quantity->big), below->digits, below->exponent - above->exponent);
    mpq_canonicalize(quantity->big);
    quantity_set(quantity, quantity->big);
}

static const char *fault_of(struct slice text)
{
    static const char *const infinities[] = {"inf", "infinity", "\u221e", NULL};
    if (slice_is_any(slice_strip(text, "+-"), infinities))
        return "is infinite; write a finite number";
    if (slice_has(text, '%'))
        return "is not a number; write 25% as 0.25 or 1/4";
    return "is not a number; write it like 3, 0.25 or 1/4";
}

static bool parse_quotient(struct quantity *quantity, struct slice text, struct error *error)
{
    static const char one[] = "1";
    struct decimal above, below = {.digits = {one, one + 1}, .count = 1, .word = 1};
    struct slice rest = text;
    bool negative = take_minus(&rest);
    if (!scan_decimal(&above, &rest) || (take(&rest, '/') && !scan_decimal(&below, &rest)) ||
        !slice_is_empty(rest))
        return error_set(error, ERROR_INPUT, "'%s' %s", SHOWN(text), fault_of(text));
    if (is_zero(&below))
        return error_set(error, ERROR_INPUT, "'%s' divides by zero; write a finite number",
                         SHOWN(text));
    if (negative && !is_zero(&above))
        return error_set(error, ERROR_INPUT, "'%s' is negative, which is not allowed", SHOWN(text));
    if (!within_limit(&above, &below))
        return error_set(error, ERROR_TOO_LARGE,
                         "'%s' has more than %d digits when written out, which is the limit",
                         SHOWN(text), QUANTITY_MAX_DIGITS);
    if (!divide_words(quantity, &above, &below))
        divide_big(quantity, &above, &below);
    return true;
}

bool quantity_parse_digits(struct quantity *quantity, const char *text, size_t length)
{
    size_t word;
    if (!slice_to_count((struct slice){text, text + length}, &word))
        return false;
    quantity_set_words(quantity, word, 1);
    return true;
}

bool quantity_parse(struct quantity *quantity, const char *text, size_t length, struct error *error)
{
    return quantity_parse_digits(quantity, text, length) ||
           parse_quotient(quantity, (struct slice){text, text + length}, error);
}
