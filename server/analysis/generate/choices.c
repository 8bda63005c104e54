#include "server/analysis/generate/choices.h"

#include "common/instance/number.h"

/* ---- Choices of positions ---- */

/* Past UINT32_MAX, which is far more members than a family may have, it gives that. */
static size_t binomial(size_t n, size_t k)
{
    size_t result = n >= k;
    for (size_t i = 1; i <= k && result > 0 && result < UINT32_MAX; i++)
        result = result * (n - k + i) / i;
    return result < UINT32_MAX ? result : UINT32_MAX;
}

/* A member's number is the sum of C(chosen[i], i + 1) over its rising positions. So the members for
 * one n are the first of those for the next. */
static void choice_of(const struct family *family, size_t member, size_t *chosen)
{
    for (size_t count = family->k + 1; count > 0; count--) {
        size_t low = count - 1, high = family->n - 1;
        while (high - low > 1) {
            size_t middle = (low + high) / 2;
            *(binomial(middle, count) <= member ? &low : &high) = middle;
        }
        chosen[count - 1] = low;
        member -= binomial(low, count);
    }
}

size_t choice_count(const struct family *family)
{
    return binomial(family->n - 1, family->k + 1);
}

size_t choice_length(const struct family *family, size_t member)
{
    size_t chosen[FAMILY_MAX_K + 1] = {0};
    choice_of(family, member, chosen);
    return chosen[family->k] + 2;
}

/* The size at a position up to the last chosen one, with `before` chosen positions before it. */
typedef void size_rule(const struct family *family, const size_t *chosen, size_t before,
                       size_t position, mpq_ptr size);

static void choice_item(size_rule *rule, const struct family *family, size_t member,
                        size_t position, mpq_ptr size, mpq_ptr value)
{
    size_t chosen[FAMILY_MAX_K + 1] = {0}, before = 0;
    choice_of(family, member, chosen);
    while (before <= family->k && chosen[before] < position)
        before++;
    if (before <= family->k) {
        rule(family, chosen, before, position, size);
    } else {
        mpq_set_ui(size, 1, 1);
        for (size_t i = 0; i <= family->k; i++) {
            rule(family, chosen, i, chosen[i], value);
            mpq_sub(size, size, value);
        }
    }
    mpq_set(value, size);
}

/* number = (number + whole) / divisor. */
static void add_and_divide(mpq_ptr number, size_t whole, size_t divisor)
{
    mpz_addmul_ui(mpq_numref(number), mpq_denref(number), whole);
    mpz_mul_ui(mpq_denref(number), mpq_denref(number), divisor);
    mpq_canonicalize(number);
}

/* ---- doubling ----
 *
 * A chosen position ends a phase. With N = 2^(k+2) - 1, item j = 1, 2, ... of phase p = 0, ..., k
 * has the size (2^p + ε(1 + 1/(j + 1))/2^(p+1))/N. */

size_t doubling_units(const struct family *family)
{
    return ((size_t)4 << family->k) - 1;
}

static void doubling_size(const struct family *family, const size_t *chosen, size_t phase,
                          size_t position, mpq_ptr size)
{
    size_t j = phase == 0 ? position + 1 : position - chosen[phase - 1];
    number_set_fraction(size, j + 2, j + 1);
    mpq_mul(size, size, family->epsilon);
    mpq_div_2exp(size, size, phase + 1);
    add_and_divide(size, (size_t)1 << phase, doubling_units(family));
}

void doubling_item(const struct family *family, size_t member, size_t position, mpq_ptr size,
                   mpq_ptr value)
{
    choice_item(doubling_size, family, member, position, size, value);
}

/* ---- 01-choose ----
 *
 * With m = k + 2, a size is (1 + εx/m)/m. The binary places of x are 1 for each earlier position
 * that is chosen, 0 for each that is not, and a final 1. So the chosen items are the smallest. */

static void choose_size(const struct family *family, const size_t *chosen, size_t before,
                        size_t position, mpq_ptr size)
{
    size_t m = family->k + 2;
    mpq_set_ui(size, 1, 1);
    for (size_t i = 0; i < before; i++)
        mpz_setbit(mpq_numref(size), position - chosen[i]);
    mpq_div_2exp(size, size, position + 1);
    mpq_mul(size, size, family->epsilon);
    add_and_divide(size, m, m * m);
}

void choose_item(const struct family *family, size_t member, size_t position, mpq_ptr size,
                 mpq_ptr value)
{
    choice_item(choose_size, family, member, position, size, value);
}
