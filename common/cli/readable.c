#include <stdio.h> /* before gmp.h, which declares its printing functions only then */

#include "common/cli/readable.h"

#include "common/instance/number.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_READABLE_FRACTION = 40,
    USUAL_DIGITS = 7,
    MOST_DIGITS = 15,
};

struct decimal {
    char text[38];
};

/* Whether rounding to this many digits changes the number, and yet leaves zeros at its end. Those
 * are not printed, so that the rest would seem exact. `error` is what the rounding took away. */
static bool seems_exact(mpq_srcptr number, mpf_srcptr close, int digits, mpq_ptr error)
{
    char shown[MOST_DIGITS + sizeof "-" + 1];
    mp_exp_t exponent;
    int length = (int)strlen(mpf_get_str(shown, &exponent, 10, (size_t)digits, close));
    length -= mpq_sgn(number) < 0;
    if (length >= digits)
        return false;
    long places = length - exponent;
    mpz_ui_pow_ui(mpq_denref(error), 10, (unsigned long)labs(places));
    mpz_set_str(mpq_numref(error), shown, 10);
    if (places < 0) {
        mpz_mul(mpq_numref(error), mpq_numref(error), mpq_denref(error));
        mpz_set_ui(mpq_denref(error), 1);
    }
    mpq_canonicalize(error);
    mpq_sub(error, number, error);
    return mpq_sgn(error) != 0;
}

/* A number other than 0, with as many more digits as it takes not to seem exact, or else with its
 * error: 0.5 + 5.6e-17. */
static struct decimal decimal_of(mpq_srcptr number, int digits)
{
    struct decimal decimal;
    mpf_t close;
    RATIONALS(error);
    mpf_init2(close, 128);
    mpf_set_q(close, number);
    bool misleading;
    while ((misleading = seems_exact(number, close, digits, error)) && digits < MOST_DIGITS)
        digits++;
    int length = gmp_snprintf(decimal.text, sizeof decimal.text, "%.*Fg", digits, close);
    if (misleading) {
        char sign = mpq_sgn(error) < 0 ? '-' : '+';
        mpf_set_q(close, error);
        mpf_abs(close, close);
        gmp_snprintf(decimal.text + length, sizeof decimal.text - (size_t)length, " %c %.2Fg", sign,
                     close);
    }
    mpf_clear(close);
    return decimal;
}

struct readable readable(mpq_srcptr number)
{
    struct readable result;
    if (gmp_snprintf(result.text, sizeof result.text, "%Qd", number) > LONGEST_READABLE_FRACTION)
        snprintf(result.text, sizeof result.text, "about %s", decimal_of(number, MOST_DIGITS).text);
    else if (mpz_cmp_ui(mpq_denref(number), 1) != 0)
        gmp_snprintf(result.text, sizeof result.text, "%Qd = %s", number,
                     decimal_of(number, USUAL_DIGITS).text);
    return result;
}

struct readable readable_text(const char *text)
{
    struct readable result;
    RATIONALS(number);
    if (number_parse_plain(number, text))
        result = readable(number);
    else
        snprintf(result.text, sizeof result.text, "%s", text);
    return result;
}
