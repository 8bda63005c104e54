/* Runs a scheme's real decoder on what is known of a run, and collects its labels. */
#pragma once

#include "common/plugin/registry.h"
#include "server/game/referee.h"

enum {
    MOST_FIELDS = 2000, /* that the page is told of */
};

/* The decoder is stopped where it asks for more than this, so its labels depend on nothing else. */
struct known {
    const struct instance *instance;
    bool all_items;           /* and where they end */
    const struct span *spans; /* or else just these */
    size_t span_count;
    const struct tape *tape;
    size_t bits; /* from the tape's start */
};

/* {constants, fields, next}, as docs/openapi.yaml has them under Decoding. It has no fields unless
 * the registry has the very scheme of these terms, and that has a guide. NULL on error. */
json_t *decoding_new(const struct registry *registry, const json_t *terms, struct known known,
                     struct error *error);
