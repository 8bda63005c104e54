#include "server/analysis/audit/landmarks.h"

#include "common/base/memory.h"
#include "common/game/parameter.h"

enum {
    LAST_UNIT_FRACTION = 12,
    LEAST_FINEST = 32,
    MOST_FINEST = 1 << 30,
};

static void add(struct landmarks *landmarks, mpq_srcptr share)
{
    if (mpq_sgn(share) <= 0 || mpq_cmp_ui(share, 1, 1) > 0)
        return;
    for (size_t i = 0; i < landmarks->count; i++)
        if (mpq_equal(landmarks->shares[i], share))
            return;
    mpq_ptr added = *APPEND(landmarks->shares, landmarks->count, landmarks->allocated);
    mpq_init(added);
    mpq_set(added, share);
    while (landmarks->finest < MOST_FINEST && mpq_cmp_ui(share, 2, landmarks->finest) < 0)
        landmarks->finest *= 2;
}

static void add_fraction(struct landmarks *landmarks, unsigned long above, unsigned long below)
{
    RATIONALS(share);
    mpq_set_ui(share, above, below);
    add(landmarks, share);
}

/* With x the parameter or its inverse, whichever is at most 1, these are (a + bx)/(c + dx). */
static void add_parameter(struct landmarks *landmarks, mpq_srcptr parameter)
{
    static const struct {
        long a, b, c, d;
    } forms[] = {
        {0, 1, 1, 0}, {0, 1, 2, 0}, {0, 1, 3, 0}, {1, -1, 1, 0},
        {1, 1, 2, 0}, {1, 0, 1, 1}, {0, 1, 1, 1},
    };
    RATIONALS(share);
    bool inverse = mpq_cmp_ui(parameter, 1, 1) > 0;
    mpz_srcptr above = inverse ? mpq_denref(parameter) : mpq_numref(parameter);
    mpz_srcptr below = inverse ? mpq_numref(parameter) : mpq_denref(parameter);
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        mpz_mul_si(mpq_numref(share), above, forms[i].b);
        mpz_addmul_ui(mpq_numref(share), below, (unsigned long)forms[i].a);
        mpz_mul_si(mpq_denref(share), above, forms[i].d);
        mpz_addmul_ui(mpq_denref(share), below, (unsigned long)forms[i].c);
        mpq_canonicalize(share);
        add(landmarks, share);
    }
}

void landmarks_init(struct landmarks *landmarks, const struct algorithm *algorithm)
{
    *landmarks = (struct landmarks){.finest = LEAST_FINEST};
    for (unsigned long k = 1; k <= 4; k++) {
        add_fraction(landmarks, 1, k);
        add_fraction(landmarks, k - 1, k);
    }
    const akp_scheme *scheme = algorithm_scheme(algorithm);
    for (size_t i = 0; i < parameter_count(scheme); i++)
        add_parameter(landmarks, algorithm_param(algorithm, scheme->parameters[i].name));
    if (algorithm->guaranteed)
        add_parameter(landmarks, algorithm->guarantee);
    for (unsigned long k = 1; k <= LAST_UNIT_FRACTION; k++)
        add_fraction(landmarks, 1, k);
}

void landmarks_clear(struct landmarks *landmarks)
{
    for (size_t i = 0; i < landmarks->count; i++)
        mpq_clear(landmarks->shares[i]);
    free(landmarks->shares);
}

mpq_srcptr nearest_landmark(const struct landmarks *landmarks, mpq_srcptr share)
{
    RATIONALS(distance, least);
    size_t nearest = 0;
    for (size_t i = 0; i < landmarks->count; i++) {
        mpq_sub(distance, landmarks->shares[i], share);
        mpq_abs(distance, distance);
        if (i == 0 || mpq_cmp(distance, least) < 0) {
            nearest = i;
            mpq_swap(least, distance);
        }
    }
    return landmarks->shares[nearest];
}

void step_aside(mpq_ptr share, int steps, unsigned long places)
{
    RATIONALS(factor);
    mpz_ui_pow_ui(mpq_denref(factor), 10, places);
    mpz_set_si(mpq_numref(factor), steps);
    mpz_add(mpq_numref(factor), mpq_numref(factor), mpq_denref(factor));
    mpq_canonicalize(factor);
    mpq_mul(share, share, factor);
}
