/* Runs a scheme's decoder against a transport, and keeps its own count of the advice. */
#pragma once

#include "common/game/algorithm.h"
#include "common/game/transport.h"

enum {
    /* Reads, flips and packs between one item and the next. A decoder past this is in a loop. */
    PLAYER_MAX_CALLS_PER_ITEM = 100000,
};

/* All that a player is given. */
struct player_setup {
    const struct algorithm *algorithm;
    mpq_srcptr capacity;
    struct transport *transport;
    uint64_t seed;
    /* If set, this decides the coins in place of the seed, or ends the run with an error. The
     * probability is never 0 or 1, and `rational` is false where it stands for a real one. */
    bool (*flip)(void *flipper, mpq_srcptr probability, bool rational, bool *heads,
                 struct error *error);
    void *flipper;
};

/* Plays to the end, `finish` included. A decoder that breaks a rule gives ERROR_ILLEGAL, unless its
 * tape is untrusted. */
bool player_run(const struct player_setup *setup, size_t *advice_bits, struct error *error);

/* For the codes, and for the calls of a decoder in another process. */
akp_context *player_context(akp_player *player);
struct transport *player_transport(akp_player *player);
/* akp_skip, akp_next_within and akp_next_gaining in one. The numbers may be NULL. */
struct wanted {
    size_t skip;
    mpq_srcptr max_size, gain_above;
    size_t most_passed;
};
const akp_item *player_next(akp_player *player, struct wanted wanted);
/* The lists of akp_held_item and akp_reserved_item in one, by the action that takes from them. */
size_t player_held_length(akp_player *player, enum action_kind kind);
const akp_item *player_held_item(akp_player *player, enum action_kind kind, size_t entry);
mpz_srcptr player_held_count(akp_player *player, enum action_kind kind, size_t entry);
/* The bits are valid until the next read, and end with NUL. */
const char *player_read(akp_player *player, size_t count);
