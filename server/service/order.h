/* An order for a run, as POST /v1/runs takes it. */
#pragma once

#include "common/game/tape.h"
#include "common/plugin/registry.h"

enum player_kind {
    PLAYER_CALLER,
    PLAYER_WORKER,
    PLAYER_ORACLE,
};

struct order {
    const char *instance;        /* borrowed from the request */
    struct algorithm *algorithm; /* NULL where the caller brings both tape and decoder */
    struct tape tape;            /* as given or encoded, before any bit is inverted */
    bool given_tape;
    enum variant variant;
    struct rules rules;
    const json_t *flip; /* borrowed too; may be NULL */
    mpq_t noise;
    uint64_t seed;
    bool streamed;
    enum player_kind player;
    bool by_hand; /* the caller is a person, whose moves are not the scheme's */
};

/* Clear the order whatever the result. */
bool order_init(struct order *order, const json_t *request, const struct registry *registry,
                struct error *error);
void order_clear(struct order *order);

/* The first fields of the report of a new run on the instance with this description. */
json_t *order_terms_new(const struct order *order, const json_t *description);
