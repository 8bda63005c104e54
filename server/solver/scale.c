#include "server/solver/scale.h"

#include "common/base/memory.h"
#include "server/solver/effort.h"

enum {
    WORD_BITS = 64,
    ROUNDED_BITS = 62,
};

void scale_init(struct scale *scale)
{
    *scale = (struct scale){0};
    mpq_init(scale->factor);
}

void scale_clear(struct scale *scale)
{
    free(scale->owned);
    mpq_clear(scale->factor);
}

static void own_words(struct scale *scale, size_t count)
{
    scale->words = scale->owned = memory_resize(scale->owned, count, sizeof *scale->owned);
}

/* 0 if it is more than a word. */
static uint64_t common_denominator(const struct column *column)
{
    uint64_t common = 1;
    for (size_t row = 0; row < column->count; row++) {
        uint64_t denominator = column_denominator(column, row);
        if (denominator == 0)
            return 0;
        if (common % denominator != 0 &&
            __builtin_mul_overflow(common, denominator / word_gcd(common, denominator), &common))
            return 0;
    }
    return common;
}

size_t scale_by_denominator_bytes(const struct instance *instance)
{
    size_t copied_columns = (size_t)(instance_sizes(instance)->denominators != NULL) +
                            (instance_values(instance)->denominators != NULL);
    return copied_columns * instance_count(instance) * sizeof(uint64_t);
}

bool scale_by_denominator(struct scale *scale, const struct column *column)
{
    if (!column->denominators) {
        scale->words = column->numerators;
        mpq_set_ui(scale->factor, 1, 1);
        return true;
    }
    uint64_t common = common_denominator(column);
    if (common == 0)
        return false;
    mpq_set_ui(scale->factor, common, 1);
    own_words(scale, column->count);
    for (size_t row = 0; row < column->count; row++) {
        if (__builtin_mul_overflow(column->numerators[row],
                                   common / column_denominator(column, row), &scale->owned[row]))
            return false;
    }
    return true;
}

static bool apply_to_all(struct scale *scale, const struct column *column, const struct rows *rows,
                         enum rounding rounding, struct meter *meter)
{
    own_words(scale, rows->count);
    RATIONALS(number);
    INTEGERS(word);
    bool ok = true;
    for (size_t place = 0; ok && place < rows->count; place++) {
        column_get(column, row_at(rows, place), number);
        scale_apply(word, scale, number, rounding);
        scale->owned[place] = mpz_get_ui(word);
        ok = mpz_sgn(word) > 0 && mpz_fits_ulong_p(word) &&
             meter_spend_work(meter, effort(number, scale->factor));
    }
    return ok;
}

static long magnitude(mpq_srcptr number)
{
    return (long)mpz_sizeinbase(mpq_numref(number), 2) -
           (long)mpz_sizeinbase(mpq_denref(number), 2);
}

bool scale_by_divisor(struct scale *scale, const struct column *column, const struct rows *rows,
                      struct meter *meter)
{
    RATIONALS(number, divisor);
    bool ok = rows->count > 0;
    for (size_t place = 0; ok && place < rows->count; place++) {
        column_get(column, row_at(rows, place), number);
        mpz_gcd(mpq_numref(divisor), mpq_numref(divisor), mpq_numref(number));
        mpz_lcm(mpq_denref(divisor), mpq_denref(divisor), mpq_denref(number));
        /* Giving up early keeps many distinct denominators from being multiplied together. */
        ok = magnitude(number) - magnitude(divisor) <= WORD_BITS + 1 &&
             meter_spend_work(meter, effort(number, divisor));
    }
    if (ok)
        mpq_inv(scale->factor, divisor);
    return ok && apply_to_all(scale, column, rows, ROUND_DOWN, meter);
}

bool scale_rounded(struct scale *scale, const struct column *column, const struct rows *rows,
                   mpq_srcptr top, enum rounding rounding, struct meter *meter)
{
    mpq_inv(scale->factor, top);
    mpq_mul_2exp(scale->factor, scale->factor, ROUNDED_BITS);
    return apply_to_all(scale, column, rows, rounding, meter);
}

void scale_apply(mpz_ptr word, const struct scale *scale, mpq_srcptr number, enum rounding rounding)
{
    void (*divide)(mpz_ptr, mpz_srcptr, mpz_srcptr) =
        rounding == ROUND_UP ? mpz_cdiv_q : mpz_fdiv_q;
    mpz_mul(word, mpq_numref(number), mpq_numref(scale->factor));
    divide(word, word, mpq_denref(number));
    divide(word, word, mpq_denref(scale->factor));
}

uint64_t scale_word(const struct scale *scale, mpq_srcptr number, enum rounding rounding)
{
    INTEGERS(scaled);
    scale_apply(scaled, scale, number, rounding);
    return mpz_fits_ulong_p(scaled) ? mpz_get_ui(scaled) : UINT64_MAX;
}
