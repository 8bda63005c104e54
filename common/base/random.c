#include "common/base/random.h"

#include "common/base/scoped.h"

uint64_t random_word(struct random *random)
{
    uint64_t word = random->state += 0x9e3779b97f4a7c15;
    word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
    word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
    return word ^ (word >> 31);
}

uint64_t random_between(struct random *random, uint64_t low, uint64_t high)
{
    uint64_t span = high - low + 1;
    if (span == 0)
        return random_word(random);
    /* The lowest 2^64 mod span words would favour the small results. */
    uint64_t word = random_word(random);
    while (word < -span % span)
        word = random_word(random);
    return low + word % span;
}

/* Compares a uniform real with the probability, 64 binary places at a time, until they differ. */
bool random_chance(struct random *random, mpq_srcptr probability)
{
    INTEGERS(places, rest);
    mpz_set(rest, mpq_numref(probability));
    int order = 0;
    while (order == 0) {
        mpz_mul_2exp(rest, rest, 64);
        mpz_fdiv_qr(places, rest, rest, mpq_denref(probability));
        uint64_t word = random_word(random);
        order = mpz_cmp_ui(places, word);
    }
    return order > 0;
}
