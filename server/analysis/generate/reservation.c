/* In the comments a is the fee, r the best ratio, and t = 1/r. */
#include "server/analysis/generate/reservation.h"

#include "common/instance/number.h"
#include "common/schemes/reservation/ratios.h"

static void set_ratio(mpq_ptr ratio, const struct family *family)
{
    (family->one_copy ? zero_one_reservation_ratio : unbounded_reservation_ratio)(ratio,
                                                                                  family->fee);
}

static void set_t(mpq_ptr t, const struct family *family)
{
    set_ratio(t, family);
    mpq_inv(t, t);
}

static void add_one(mpq_ptr number)
{
    mpz_add(mpq_numref(number), mpq_numref(number), mpq_denref(number));
}

static void take_from_one(mpq_ptr number)
{
    mpq_neg(number, number);
    add_one(number);
}

static bool chain_falls(const struct family *family)
{
    return (family->one_copy ? mpq_cmp_ui(family->fee, 1, 4) : mpq_cmp_ui(family->fee, 7, 50)) <= 0;
}

/* Reserving (1 - t)/a items of about one size loses the ratio r. */
static size_t falling_length(const struct family *family)
{
    RATIONALS(rest);
    INTEGERS(count);
    set_t(rest, family);
    take_from_one(rest);
    mpq_div(rest, rest, family->fee);
    mpz_cdiv_q(count, mpq_numref(rest), mpq_denref(rest));
    return mpz_cmp_ui(count, INSTANCE_MAX_ITEMS) < 0 ? mpz_get_ui(count) : INSTANCE_MAX_ITEMS;
}

/* From t + ε down to just above t. */
static void set_falling(mpq_ptr size, const struct family *family, size_t position)
{
    RATIONALS(excess);
    number_set_fraction(excess, family->n - position, family->n);
    mpq_mul(excess, excess, family->epsilon);
    set_t(size, family);
    mpq_add(size, size, excess);
}

/* Whether a(1 + a) >= 1, that is, a >= φ - 1. */
static bool one_item_is_enough(const struct family *family)
{
    RATIONALS(product);
    mpq_set(product, family->fee);
    add_one(product);
    mpq_mul(product, product, family->fee);
    return mpq_cmp_ui(product, 1, 1) >= 0;
}

/* Either ε(1 - a) alone, or s = (1 - t)/(1 + a), then 1 - s + ε, then t + a. */
static void set_zero_one(mpq_ptr size, const struct family *family, size_t position)
{
    RATIONALS(term);
    mpq_set(term, family->fee);
    set_t(size, family);
    if (family->n == 1) {
        take_from_one(term);
        mpq_mul(size, term, family->epsilon);
    } else if (position == 2) {
        mpq_add(size, size, family->fee);
    } else {
        add_one(term);
        take_from_one(size);
        mpq_div(size, size, term);
        if (position == 1) {
            take_from_one(size);
            mpq_add(size, size, family->epsilon);
        }
    }
}

/* After 1/2 + ε, each size is r times what the one before gains after all fees. From a = 1/3 on,
 * the second is (1 + a)/2 instead. */
static void set_unbounded(mpq_ptr size, const struct family *family, size_t position)
{
    if (position == 1 && mpq_cmp_ui(family->fee, 1, 3) >= 0) {
        mpq_set(size, family->fee);
        add_one(size);
        mpq_div_2exp(size, size, 1);
        return;
    }
    RATIONALS(ratio, fee, fees);
    set_ratio(ratio, family);
    mpq_set_ui(size, 1, 2);
    mpq_add(size, size, family->epsilon);
    while (position-- > 0) {
        mpq_mul(fee, family->fee, size);
        mpq_add(fees, fees, fee);
        mpq_sub(size, size, fees);
        mpq_mul(size, size, ratio);
    }
}

static size_t rising_length(const struct family *family)
{
    RATIONALS(size, before);
    for (size_t length = 0;; length++) {
        set_unbounded(size, family, length);
        if (mpq_cmp(size, before) <= 0)
            return length;
        mpq_swap(size, before);
    }
}

void plan_reservation(struct family *family)
{
    mpq_set_ui(family->epsilon, 1, 10000);
    mpq_set_ui(family->epsilon_limit, 1, 50);
    family->n = chain_falls(family)          ? falling_length(family)
                : !family->one_copy          ? rising_length(family)
                : one_item_is_enough(family) ? 1
                                             : 3;
    family->member_count = chain_falls(family) ? 3 * family->n - 1 : 2 * family->n;
}

struct member {
    size_t start; /* the number of sizes from the chain */
    enum ending {
        NOTHING,
        WHOLE,
        ROOM_LEFT,
    } ending;
};

static struct member member_of(const struct family *family, size_t number)
{
    if (number < 2 || !chain_falls(family))
        return (struct member){1 + number / 2, (enum ending)(number % 2)};
    return (struct member){2 + (number - 2) / 3, (enum ending)((number - 2) % 3)};
}

size_t reservation_length(const struct family *family, size_t member)
{
    struct member parts = member_of(family, member);
    return parts.start + (parts.ending != NOTHING);
}

void reservation_item(const struct family *family, size_t member, size_t position, mpq_ptr size,
                      mpq_ptr value)
{
    struct member parts = member_of(family, member);
    if (position < parts.start) {
        (chain_falls(family) ? set_falling
         : family->one_copy  ? set_zero_one
                             : set_unbounded)(size, family, position);
    } else if (parts.ending == WHOLE) {
        mpq_set_ui(size, 1, 1);
    } else {
        set_falling(size, family, position - 1);
        take_from_one(size);
    }
    mpq_set(value, size);
}
