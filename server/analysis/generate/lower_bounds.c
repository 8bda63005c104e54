#include "server/analysis/generate/lower_bounds.h"

#include "common/base/memory.h"
#include "common/instance/number.h"
#include "server/analysis/generate/choices.h"
#include "server/analysis/generate/reservation.h"

#include <assert.h>
#include <string.h>

enum {
    FAMILY_MAX_GIGABYTES = 4,
    BYTES_AROUND_AN_ITEM = 32,
    BYTES_AROUND_A_FILE = 4096,
    SMALL_EPSILON_INVERSE = 1000,
};

static void set_power(mpq_ptr power, mpq_srcptr base, size_t exponent)
{
    mpz_pow_ui(mpq_numref(power), mpq_numref(base), exponent);
    mpz_pow_ui(mpq_denref(power), mpq_denref(base), exponent);
}

static size_t prefix_length(const struct family *family, size_t member)
{
    (void)family;
    return member + 1;
}

static size_t n_items(const struct family *family, size_t member)
{
    (void)member;
    return family->n;
}

static size_t prefix_and_one(const struct family *family, size_t member)
{
    return prefix_length(family, member) + 1;
}

/* For a family that takes any ε below 1/`limit_inverse`. */
static void plan_members(struct family *family, size_t member_count, size_t limit_inverse)
{
    family->member_count = member_count;
    mpq_set_ui(family->epsilon_limit, 1, limit_inverse);
    mpq_set_ui(family->epsilon, 1,
               limit_inverse < SMALL_EPSILON_INVERSE ? SMALL_EPSILON_INVERSE : 100 * limit_inverse);
}

/* Theorem 3: the prefixes of 1/2 + ε, 1/2 + 1/2n, 1/2 + 2/2n, ..., 1. */
static void plan_staircase(struct family *family)
{
    size_t inverse = 100 * family->n;
    family->member_count = family->n + 1;
    mpq_set_ui(family->epsilon_limit, 1, 2 * family->n);
    mpq_set_ui(family->epsilon, 1,
               inverse > SMALL_EPSILON_INVERSE ? inverse : SMALL_EPSILON_INVERSE);
}

static void staircase_item(const struct family *family, size_t member, size_t position,
                           mpq_ptr size, mpq_ptr value)
{
    (void)member;
    number_set_fraction(size, family->n + position, 2 * family->n);
    if (position == 0)
        mpq_add(size, size, family->epsilon);
    mpq_set(value, size);
}

/* Theorems 1 and 2: the staircase of one step. */
static void plan_half(struct family *family)
{
    family->n = 1;
    plan_staircase(family);
}

/* Theorem 5: 1/3 + ε, ..., 1/3 + ε^k, then 2/3 - ε^k up to n items, for k = 1, ..., n - 1. */
static void plan_thirds(struct family *family)
{
    plan_members(family, family->n - 1, 6);
}

static void thirds_item(const struct family *family, size_t member, size_t position, mpq_ptr size,
                        mpq_ptr value)
{
    bool large = position > member;
    set_power(value, family->epsilon, (large ? member : position) + 1);
    mpq_set_ui(size, large ? 2 : 1, 3);
    (large ? mpq_sub : mpq_add)(size, size, value);
    mpq_set(value, size);
}

/* Theorem 7: 1/m - 1/m³, then the room that k copies of it leave, for k = 0, ..., m. */
static void plan_multiples(struct family *family)
{
    family->member_count = family->n + 1;
}

static size_t multiples_length(const struct family *family, size_t member)
{
    (void)family, (void)member;
    return 2;
}

static void multiples_item(const struct family *family, size_t member, size_t position,
                           mpq_ptr size, mpq_ptr value)
{
    mpz_ptr above = mpq_numref(size), below = mpq_denref(size);
    mpz_ui_pow_ui(below, family->n, 3);
    mpz_set_ui(above, family->n * family->n - 1);
    if (position > 0) {
        mpz_mul_ui(above, above, member);
        mpz_sub(above, below, above);
    }
    mpq_canonicalize(size);
    mpq_set(value, size);
}

/* Theorems 8 and 9: the prefixes of n items of size 1 with values 1, 1/ε, 1/ε², ... */
static void plan_growing_values(struct family *family)
{
    family->member_count = family->n;
    mpq_set_ui(family->epsilon_limit, 1, 1);
    mpq_set_ui(family->epsilon, 1, 10);
}

static void growing_values_item(const struct family *family, size_t member, size_t position,
                                mpq_ptr size, mpq_ptr value)
{
    (void)member;
    mpq_set_ui(size, 1, 1);
    set_power(value, family->epsilon, position);
    mpq_inv(value, value);
}

/* The two families of choices.h. */
static void plan_doubling(struct family *family)
{
    plan_members(family, choice_count(family), doubling_units(family) - 1);
}

static void plan_choose(struct family *family)
{
    plan_members(family, choice_count(family), 1);
}

/* 0-1: (ε) and (ε, 1). */
static void plan_tiny(struct family *family)
{
    family->n = 2;
    plan_members(family, 2, 1);
}

static void tiny_item(const struct family *family, size_t member, size_t position, mpq_ptr size,
                      mpq_ptr value)
{
    (void)member;
    set_power(size, family->epsilon, position == 0);
    mpq_set(value, size);
}

/* 0-1: 1/2 + ε, ..., 1/2 + ε^j, then 1/2 - ε^j, for j = 1, ..., n - 1. */
static void plan_halves(struct family *family)
{
    plan_members(family, family->n - 1, 2);
}

static void halves_item(const struct family *family, size_t member, size_t position, mpq_ptr size,
                        mpq_ptr value)
{
    bool last = position > member;
    set_power(value, family->epsilon, last ? position : position + 1);
    mpq_set_ui(size, 1, 2);
    (last ? mpq_sub : mpq_add)(size, size, value);
    mpq_set(value, size);
}

/* 0-1: 1/2, 1/4, ..., 1/2^(n-1), then the room that a subset of them leaves. The binary digits of a
 * member's number name its subset. The count stops before it could overflow. */
static void plan_subsets(struct family *family)
{
    family->member_count = family->n <= 32 ? (size_t)1 << (family->n - 1) : UINT32_MAX;
}

static void subsets_item(const struct family *family, size_t member, size_t position, mpq_ptr size,
                         mpq_ptr value)
{
    size_t whole = family->member_count;
    number_set_fraction(size, position + 1 < family->n ? whole >> (position + 1) : whole - member,
                        whole);
    mpq_set(value, size);
}

/* Removal: (1 - t, t + ε) and (1 - t, t + ε, t), where t is the last multiple of ε below 1/φ. */
static void plan_golden(struct family *family)
{
    family->n = 3;
    plan_members(family, 2, 9);
}

/* The last multiple of ε = p/q below (√r - 1)/d, which is ⌊(√(rq²) - q) / dp⌋ times ε. */
static void set_multiple_below(mpq_ptr t, mpq_srcptr epsilon, unsigned r, unsigned d)
{
    mpz_t multiple;
    mpz_init(multiple);
    mpz_mul(multiple, mpq_denref(epsilon), mpq_denref(epsilon));
    mpz_mul_ui(multiple, multiple, r);
    mpz_sqrt(multiple, multiple);
    mpz_sub(multiple, multiple, mpq_denref(epsilon));
    mpz_fdiv_q(multiple, multiple, mpq_numref(epsilon));
    mpz_fdiv_q_ui(multiple, multiple, d);
    number_times(t, multiple, epsilon);
    mpz_clear(multiple);
}

static void golden_item(const struct family *family, size_t member, size_t position, mpq_ptr size,
                        mpq_ptr value)
{
    (void)member;
    set_multiple_below(size, family->epsilon, 5, 2);
    if (position == 0)
        mpz_sub(mpq_numref(size), mpq_denref(size), mpq_numref(size));
    if (position == 1)
        mpq_add(size, size, family->epsilon);
    mpq_set(value, size);
}

/* Removal: t, t², 1 - t² + ε, then nothing, or 1 - t², or t² - ε, where t is the last multiple of ε
 * below (√17 - 1)/4. No two of the first three fit together, and each member needs another. */
static void plan_removal_one_bit(struct family *family)
{
    family->n = 4;
    plan_members(family, 3, 20);
}

static size_t removal_one_bit_length(const struct family *family, size_t member)
{
    return family->n - (member == 0);
}

static void removal_one_bit_item(const struct family *family, size_t member, size_t position,
                                 mpq_ptr size, mpq_ptr value)
{
    set_multiple_below(size, family->epsilon, 17, 4);
    if (position > 0)
        mpq_mul(size, size, size);
    if (position == 2 || (position == 3 && member == 2))
        mpq_sub(size, size, family->epsilon);
    if (position == 2 || (position == 3 && member == 1))
        mpz_sub(mpq_numref(size), mpq_denref(size), mpq_numref(size));
    mpq_set(value, size);
}

/* Removal: 1/3 + 2ε, 2/3 - ε, then the room that the second leaves, or that the first does. */
static void plan_removal_thirds(struct family *family)
{
    family->n = 3;
    plan_members(family, 2, 12);
}

static void removal_thirds_item(const struct family *family, size_t member, size_t position,
                                mpq_ptr size, mpq_ptr value)
{
    static const struct {
        unsigned thirds;
        int epsilons;
    } sizes[] = {{1, 2}, {2, -1}, {1, 1}, {2, -2}};
    size_t which = position < 2 ? position : position + member;
    mpq_set_si(value, sizes[which].epsilons, 1);
    mpq_mul(value, value, family->epsilon);
    mpq_set_ui(size, sizes[which].thirds, 3);
    mpq_add(size, size, value);
    mpq_set(value, size);
}

/* A grid's letters are the k items of its alphabet. Member m >= k is member m / k - 1 followed by
 * letter m % k. The count stops before it could overflow, far past what check_extent allows. */
static void plan_grid(struct family *family)
{
    for (size_t length = 0; length < family->n && family->member_count < UINT32_MAX; length++)
        family->member_count = (family->member_count + 1) * instance_count(family->alphabet);
}

static size_t grid_length(const struct family *family, size_t member)
{
    size_t letters = instance_count(family->alphabet), length = 1;
    if (letters == 1)
        return member + 1;
    for (; member >= letters; member = member / letters - 1)
        length++;
    return length;
}

static void grid_item(const struct family *family, size_t member, size_t position, mpq_ptr size,
                      mpq_ptr value)
{
    size_t letters = instance_count(family->alphabet);
    for (size_t last = grid_length(family, member) - 1; letters > 1 && last > position; last--)
        member = member / letters - 1;
    instance_size(family->alphabet, member % letters + 1, size);
    instance_value(family->alphabet, member % letters + 1, value);
}

const struct construction grid_construction = {.name = "grid",
                                               .least_n = 1,
                                               .default_n = 3,
                                               .plan = plan_grid,
                                               .length = grid_length,
                                               .item = grid_item};

const struct construction constructions[] = {
    {.name = "half",
     .too_wide = "the first item is no smaller than the second",
     .plan = plan_half,
     .length = prefix_length,
     .item = staircase_item},
    {.name = "staircase",
     .least_n = 1,
     .too_wide = "the first item is no smaller than the second",
     .plan = plan_staircase,
     .length = prefix_length,
     .item = staircase_item},
    {.name = "thirds",
     .least_n = 2,
     .takes_powers = true,
     .too_wide = "the first item fills the knapsack alone or no longer fits twice",
     .plan = plan_thirds,
     .length = n_items,
     .item = thirds_item},
    {.name = "multiples",
     .least_n = 2,
     .plan = plan_multiples,
     .length = multiples_length,
     .item = multiples_item},
    {.name = "growing-values",
     .least_n = 1,
     .takes_powers = true,
     .too_wide = "the values do not grow",
     .plan = plan_growing_values,
     .length = prefix_length,
     .item = growing_values_item},
    {.name = "doubling",
     .least_n = 2,
     .takes_k = true,
     .too_wide = "a packing without the last item may be as good as one with it",
     .plan = plan_doubling,
     .length = choice_length,
     .item = doubling_item},
    {.name = "01-tiny",
     .variant = VARIANT_ZERO_ONE,
     .too_wide = "the first item is no smaller than the second",
     .plan = plan_tiny,
     .length = prefix_length,
     .item = tiny_item},
    {.name = "01-halves",
     .variant = VARIANT_ZERO_ONE,
     .least_n = 2,
     .takes_powers = true,
     .too_wide = "the first item leaves no room for another",
     .plan = plan_halves,
     .length = prefix_and_one,
     .item = halves_item},
    {.name = "01-subsets",
     .variant = VARIANT_ZERO_ONE,
     .least_n = 1,
     .default_n = 8, /* its game has 4^(n-1) states, and bound has a limit on them */
     .plan = plan_subsets,
     .length = n_items,
     .item = subsets_item},
    {.name = "01-choose",
     .variant = VARIANT_ZERO_ONE,
     .least_n = 2,
     .takes_k = true,
     .takes_powers = true,
     .too_wide = "the sizes lie too far from 1/(k + 2)",
     .plan = plan_choose,
     .length = choice_length,
     .item = choose_item},
    {.name = "golden",
     .variant = VARIANT_ZERO_ONE_REMOVAL,
     .too_wide = "its multiples may lie too far from 0.618",
     .plan = plan_golden,
     .length = prefix_and_one,
     .item = golden_item},
    {.name = "removal-thirds",
     .variant = VARIANT_UNBOUNDED_REMOVAL,
     .too_wide = "the first item fills the knapsack alone or no longer fits twice",
     .plan = plan_removal_thirds,
     .length = n_items,
     .item = removal_thirds_item},
    {.name = "removal-one-bit",
     .variant = VARIANT_ZERO_ONE_REMOVAL,
     .too_wide = "its multiples may lie too far from 0.781",
     .plan = plan_removal_one_bit,
     .length = removal_one_bit_length,
     .item = removal_one_bit_item},
    {.name = "reservation",
     .variant = VARIANT_UNBOUNDED_RESERVATION,
     .takes_fee = true,
     .too_wide = "the sizes lie too far from those of the proof",
     .plan = plan_reservation,
     .length = reservation_length,
     .item = reservation_item},
    {0},
};

const struct construction *construction_find(const char *name)
{
    for (const struct construction *entry = constructions; entry->name; entry++)
        if (strcmp(entry->name, name) == 0)
            return entry;
    return NULL;
}

static bool take_rules(struct family *family, const struct rules *rules, struct error *error)
{
    if (!family->construction->takes_fee)
        return true;
    if (!rules || !rules_allow(rules, ACTION_RESERVE))
        return error_set(error, ERROR_INPUT, "it needs a variant with reservation");
    mpq_set(family->fee, rules->fee);
    family->one_copy = rules->copies == ONE_COPY;
    return true;
}

static bool take_epsilon(struct family *family, mpq_srcptr epsilon, struct error *error)
{
    const struct construction *construction = family->construction;
    if (!epsilon || !construction->too_wide)
        return true;
    if (mpq_sgn(epsilon) <= 0)
        return error_set(error, ERROR_INPUT, "epsilon must be above 0");
    if (mpq_cmp(epsilon, family->epsilon_limit) >= 0)
        return error_set(error, ERROR_INPUT, "epsilon must be below %s: from there on, %s",
                         number_excerpt(family->epsilon_limit).text, construction->too_wide);
    mpq_set(family->epsilon, epsilon);
    return true;
}

/* The mean length of the alphabet's sizes and values, written as fractions. */
static double alphabet_digits(const struct instance *alphabet)
{
    size_t digits = 0, count = instance_count(alphabet);
    mpq_t size, value;
    mpq_inits(size, value, NULL);
    for (size_t index = 1; index <= count; index++) {
        instance_size(alphabet, index, size);
        instance_value(alphabet, index, value);
        digits += (size_t)gmp_snprintf(NULL, 0, "%Qd%Qd", size, value);
    }
    mpq_clears(size, value, NULL);
    return (double)digits / (double)(2 * count);
}

/* What is written must fit a disk, and be readable again. */
static bool check_extent(const struct family *family, struct error *error)
{
    const struct construction *construction = family->construction;
    double exponent = construction->takes_powers ? (double)family->n : 1;
    double digits = exponent * (double)mpz_sizeinbase(mpq_denref(family->epsilon), 10) + 1;
    if (digits > QUANTITY_MAX_DIGITS)
        return error_set(error, ERROR_TOO_LARGE,
                         "its numbers would pass the limit of %d digits; choose a smaller n or a "
                         "shorter epsilon",
                         QUANTITY_MAX_DIGITS);
    if (family->alphabet)
        digits = alphabet_digits(family->alphabet);
    double items = (double)construction->length(family, family->member_count - 1);
    double file_bytes = items * (2 * digits + BYTES_AROUND_AN_ITEM) + BYTES_AROUND_A_FILE;
    if ((double)family->member_count * file_bytes > FAMILY_MAX_GIGABYTES * 1e9)
        return error_set(
            error, ERROR_TOO_LARGE, "it would pass the limit of about %d GB; choose a %s",
            FAMILY_MAX_GIGABYTES, construction->takes_fee ? "larger fee" : "smaller n");
    return true;
}

static bool plan_and_check(struct family *family, mpq_srcptr epsilon, struct error *error)
{
    if (family->construction->takes_k && family->n < family->k + 2)
        return error_set(error, ERROR_INPUT, "n must be at least k + 2 = %zu", family->k + 2);
    if (family->n < family->construction->least_n)
        return error_set(error, ERROR_INPUT, "n must be at least %zu",
                         family->construction->least_n);
    family->construction->plan(family);
    return take_epsilon(family, epsilon, error) && check_extent(family, error);
}

struct family *family_new(const struct construction *construction,
                          struct family_parameters parameters, struct error *error)
{
    struct family *family = memory_new(1, sizeof *family);
    *family = (struct family){
        .construction = construction,
        .n = parameters.n,
        .k = parameters.k,
        .alphabet = construction == &grid_construction ? parameters.alphabet : NULL,
    };
    mpq_inits(family->epsilon, family->epsilon_limit, family->fee, NULL);
    if (take_rules(family, parameters.rules, error) &&
        plan_and_check(family, parameters.epsilon, error))
        return family;
    error_prepend(error, "%s", construction->name);
    family_free(family);
    return NULL;
}

void family_free(struct family *family)
{
    if (!family)
        return;
    mpq_clears(family->epsilon, family->epsilon_limit, family->fee, NULL);
    free(family);
}

struct instance *family_member_new(const struct family *family, size_t member)
{
    struct instance *instance = instance_new();
    if (family->alphabet)
        instance_set_capacity(instance, instance_capacity(family->alphabet));
    struct error error;
    mpq_t size, value;
    mpq_inits(size, value, NULL);
    size_t length = family->construction->length(family, member);
    for (size_t position = 0; position < length; position++) {
        family->construction->item(family, member, position, size, value);
        bool added = instance_add_numbers(instance, size, value, &error);
        assert(added && "sizes are positive, and check_extent bounds their number");
        (void)added;
    }
    mpq_clears(size, value, NULL);
    return instance;
}
