#include "common/instance/number.h"

#include "common/base/memory.h"
#include "common/instance/quantity.h"

#include <float.h>
#include <math.h>
#include <string.h>

bool number_parse(mpq_ptr number, const char *text, struct error *error)
{
    struct quantity quantity;
    quantity_init(&quantity);
    bool ok = quantity_parse(&quantity, text, strlen(text), error);
    if (ok)
        quantity_get(&quantity, number);
    quantity_clear(&quantity);
    return ok;
}

bool number_parse_plain(mpq_ptr number, const char *text)
{
    /* GMP alone would let white space and a negative denominator pass. */
    const char *digits = text + (*text == '-');
    if (digits[strspn(digits, "0123456789/")] != '\0' || mpq_set_str(number, text, 10) != 0 ||
        mpz_sgn(mpq_denref(number)) == 0) {
        mpq_set_ui(number, 0, 1);
        return false;
    }
    mpq_canonicalize(number);
    return true;
}

void number_append_integer(struct buffer *buffer, mpz_srcptr integer)
{
    char *text = buffer_reserve(buffer, mpz_sizeinbase(integer, 10) + strlen("-"));
    buffer_set_length(buffer, buffer->length + strlen(mpz_get_str(text, 10, integer)));
}

void number_append(struct buffer *buffer, mpq_srcptr number)
{
    number_append_integer(buffer, mpq_numref(number));
    if (mpz_cmp_ui(mpq_denref(number), 1) != 0) {
        buffer_putc(buffer, '/');
        number_append_integer(buffer, mpq_denref(number));
    }
}

char *number_text_new(mpq_srcptr number)
{
    struct buffer text = {0};
    number_append(&text, number);
    return buffer_release(&text);
}

struct excerpt number_excerpt(mpq_srcptr number)
{
    SCOPED_MEMORY char *text = number_text_new(number);
    return excerpt(text, strlen(text));
}

/* mpq_get_d rounds toward zero, which would show 11/10 as 1.0999999999999999. */
double number_to_double(mpq_srcptr number)
{
    if (mpz_sizeinbase(mpq_numref(number), 2) >=
        mpz_sizeinbase(mpq_denref(number), 2) + DBL_MAX_EXP - 1)
        return copysign(HUGE_VAL, mpq_sgn(number));
    double truncated = mpq_get_d(number);
    RATIONALS(rest);
    mpq_set_d(rest, truncated);
    mpq_sub(rest, number, rest);
    return truncated + mpq_get_d(rest);
}

size_t number_bytes(mpq_srcptr number)
{
    size_t limbs = mpz_size(mpq_numref(number)) + mpz_size(mpq_denref(number));
    return sizeof(mpq_t) + limbs * sizeof(mp_limb_t);
}

void number_set_fraction(mpq_ptr number, uint64_t numerator, uint64_t denominator)
{
    mpq_set_ui(number, numerator, denominator);
    mpq_canonicalize(number);
}

/* To truncate is quicker, and is the same unless the room is negative. */
void number_copies(mpz_ptr copies, mpq_srcptr room, mpq_srcptr size)
{
    mpz_mul(copies, mpq_numref(room), mpq_denref(size));
    void (*divide)(mpz_ptr, mpz_srcptr, mpz_srcptr) = mpz_sgn(copies) < 0 ? mpz_fdiv_q : mpz_tdiv_q;
    if (mpz_cmp_ui(mpq_denref(room), 1) != 0)
        divide(copies, copies, mpq_denref(room));
    divide(copies, copies, mpq_numref(size));
}

void number_times(mpq_ptr total, mpz_srcptr copies, mpq_srcptr each)
{
    /* One copy is the usual count, and needs no gcd. */
    if (mpz_cmp_ui(copies, 1) == 0) {
        mpq_set(total, each);
        return;
    }
    mpz_mul(mpq_numref(total), copies, mpq_numref(each));
    mpz_set(mpq_denref(total), mpq_denref(each));
    mpq_canonicalize(total);
}

bool number_ratio(mpq_ptr ratio, mpq_srcptr optimum, mpq_srcptr gain)
{
    if (mpq_sgn(optimum) == 0 && mpq_sgn(gain) >= 0)
        mpq_set_ui(ratio, 1, 1);
    else if (mpq_sgn(gain) <= 0)
        return false;
    else
        mpq_div(ratio, optimum, gain);
    return true;
}
