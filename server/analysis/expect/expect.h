/* The expected gain of a decoder, as a sum over every way in which its coins can fall. */
#pragma once

#include "common/game/player.h"
#include "common/game/tape.h"
#include "common/instance/packing.h"

struct expect_setup {
    const struct algorithm *algorithm;
    const struct instance *instance;
    const struct tape *tape; /* written once, before any coin falls */
    uint64_t max_work;       /* in steps, of which some five million take a second */
    /* Plays outcomes again, to catch a decoder that plays differently after its last coin too. */
    bool repeat;
};

struct expectation {
    mpq_t gain;
    mpq_t worst_gain;             /* of any outcome */
    struct packing worst_packing; /* which gains that */
    bool exact;                   /* false if a coin's probability was irrational, and so rounded */
    uint64_t outcomes;
    char *broken_rule; /* on an untrusted tape, the first rule that an outcome broke, or NULL */
    size_t most_coin_flips, most_advice_bits;
    uint64_t work; /* done, which is set on error too */
};

void expectation_init(struct expectation *expectation);
void expectation_clear(struct expectation *expectation);

/* Fills in a new expectation. It gives ERROR_TOO_LARGE as soon as the tree is known to need more
 * than max_work, and ERROR_ILLEGAL for a decoder that breaks a rule in any outcome, or that does
 * not play the same on the same coins. */
bool expect(const struct expect_setup *setup, struct expectation *expectation, struct error *error);
