/* What is known of the gain that the knapsacks need before a node, given their positions. The table
 * grows up to `most` slots, and forgets an old state to make way for a new one. */
#pragma once

#include "server/analysis/bound/random_bits/tally.h"

#include <gmp.h>

struct known {
    mpz_t lower; /* 0 at first */
    mpz_t upper; /* -1 until some gain has proved enough */
};

struct memo;

struct memo *memo_new(size_t most);
void memo_free(struct memo *memo);

/* NULL for a state that it does not hold. */
const struct known *memo_find(const struct memo *memo, size_t node, const struct tally *tally);
/* Adds the state if need be. */
struct known *memo_enter(struct memo *memo, size_t node, const struct tally *tally);
