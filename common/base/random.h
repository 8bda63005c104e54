/* Seeded random numbers that are the same on every machine (SplitMix64). Not for secrets. */
#pragma once

#include <gmp.h>
#include <stdbool.h>
#include <stdint.h>

/* Any value is a good seed: struct random random = {seed}. */
struct random {
    uint64_t state;
};

uint64_t random_word(struct random *random);
/* Uniform over low, ..., high. */
uint64_t random_between(struct random *random, uint64_t low, uint64_t high);
/* True with exactly this probability. */
bool random_chance(struct random *random, mpq_srcptr probability);
