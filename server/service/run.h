/* One attempt at a run, while it is open. Its terms say what was ordered, and its plan has what was
 * worked out before play. Other files may read the members, under the lock. */
#pragma once

#include "common/base/budget.h"
#include "common/base/digest.h"
#include "server/game/report.h"
#include "server/service/cache.h"

#include <pthread.h>
#include <stdatomic.h>

enum {
    /* Of the solution's packing, a plan keeps the first entries: more than a replay shows. */
    PLAN_ENTRIES = 512,
};

struct run {
    /* Fixed. */
    struct secret ticket;
    json_t *terms, *plan;
    bool streamed, for_worker;
    struct cache_entry *cached;
    struct solution *solution;
    struct tape tape;
    struct share share; /* of the memory budget, for all these but the instance */

    atomic_size_t references;
    atomic_size_t played_bytes; /* the referee's share, after the last request */
    _Atomic double deadline;    /* by when its player must be heard from */

    pthread_mutex_t lock; /* over the rest */
    struct rules rules;
    struct referee referee;
    uint64_t attempts;
    uint64_t round_trips;
    uint64_t steps;
    struct digest last_step; /* of that request, to tell a retry from a new one */
    bool decided;            /* the finish is played, though perhaps not stored yet */
    bool closed;
};

/* The solution as a plan keeps it. */
json_t *run_shorten_solution(json_t *solution);
/* What is settled before play: {tape, fields, solution}, and the claim. No player is told any of
 * it but the bits that it reads. */
json_t *run_plan_new(const struct tape *tape, json_t *solution, struct claim claim);

/* Whether the terms ask for another tape than the encoder's. */
bool run_is_untrusted(const json_t *terms);
/* Writes the plan's tape on a blank one, with the wrong bits that the terms ask for. */
bool run_write_tape(struct tape *tape, const json_t *terms, const json_t *plan,
                    struct error *error);

/* Takes over the cache entry, and shares the terms and the plan. Gives NULL on error. */
struct run *run_new(struct cache_entry *cached, json_t *terms, json_t *plan, struct secret ticket,
                    struct error *error);
struct run *run_retain(struct run *run);
void run_release(struct run *run);

/* All that a player is told at the start. */
json_t *run_briefing(const struct run *run);
/* Of a decided run: the report's fields, and the spans of the items shown. */
json_t *run_outcome(const struct run *run);
json_t *run_seen(const struct run *run);
