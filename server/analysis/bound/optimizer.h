/* Finds the best answer by asking a search for ever better ones, until it refutes one.
 *
 * No best ratio is infinite: the one strategy that packs the first item of any worth gains
 * something wherever the optimum does. */
#pragma once

#include "server/analysis/bound/answer.h"

/* Gives an answer that reaches the share, or with `strictly` passes it, or NULL where it is proven
 * that there is none. The share is at most 1, and with `strictly` below 1. False when the time is
 * up. */
typedef bool share_search(void *context, mpq_srcptr share, bool strictly, struct answer **answer,
                          struct error *error);

/* It starts zeroed but for the first three members. */
struct optimizer {
    share_search *search;
    void *context;
    struct error *error;
    struct answer *best;
    bool stopped;
};

/* Whether a new answer was found, which then replaces the best. */
bool optimizer_improve(struct optimizer *optimizer, mpq_srcptr share, bool strictly);

/* Finds the best share. Unless that is 1, the last search is the one that refutes any higher. */
void optimizer_raise_share(struct optimizer *optimizer);

/* Hands over the best answer, or gives NULL if the time ran out. */
struct answer *optimizer_conclude(struct optimizer *optimizer);
