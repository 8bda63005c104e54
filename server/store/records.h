/* Runs in the store. A json_t result is a new reference, NULL on error.
 *
 *   queued <-> open -> finished, failed or abandoned
 */
#pragma once

#include "server/store/store.h"

/* The members are the columns of `runs`, which schema_1.sql explains. All after `plan` may be NULL.
 */
struct record {
    const char *state;
    uint64_t attempts;
    const json_t *terms; /* with the id, the instance and the player */
    const json_t *plan;
    const char *ticket;
    const char *idempotency_key, *request;
    const char *reason;
    const json_t *outcome, *seen;
    const char *last_step;
};

/* ERROR_CONFLICT if a run has this idempotency key already, and ERROR_NOT_FOUND if its instance is
 * gone. */
bool records_insert(struct store *store, const struct record *record, struct error *error);
/* Writes the state, and what goes with it: attempts, ticket, reason, outcome, seen, last_step. */
bool records_update(struct store *store, const struct record *record, struct error *error);

/* ERROR_CONFLICT for an open run. */
bool records_delete(struct store *store, const char *id, struct error *error);
/* A list of at most so many ids: the runs that ended first, beyond those to keep. */
json_t *records_surplus(struct store *store, uint64_t kept, uint64_t most, struct error *error);
bool records_delete_all(struct store *store, const json_t *ids, struct error *error);

/* Of the runs that were open when the oracle last stopped, it queues the workers' again and
 * abandons the others. */
bool records_recover(struct store *store, struct error *error);

/* What the API shows of a run: its terms and state, and the report once it is finished. */
json_t *records_report(struct store *store, const char *id, struct error *error);
/* The same for a record that has just been written. Reading it back could fail, and an error must
 * change nothing. */
json_t *record_report(const struct record *record);
/* Newest first, without the report's long fields. The filters may be NULL. */
json_t *records_list(struct store *store, const char *state, const char *instance, struct page page,
                     struct error *error);
/* `instance` may be NULL for all. */
bool records_count(struct store *store, const char *state, const char *instance, uint64_t *count,
                   struct error *error);

/* {state, attempts, terms, plan, seen}, parsed. For the oracle alone: the plan has the solution. */
json_t *records_load(struct store *store, const char *id, struct error *error);

/* What a worker can play. Each is an object with the versions of schemes under their names. */
struct worker_schemes {
    const json_t *known;   /* those that it lists; NULL for all that the first release could play */
    const json_t *lacking; /* those whose runs it has handed back; may be NULL */
    const json_t *variants; /* an array of names; NULL for those without reservation */
};

/* {id} of the oldest queued run that the worker can play, among those not in `passed_over`;
 * ERROR_NOT_FOUND if there is none. */
json_t *records_oldest_queued(struct store *store, struct worker_schemes worker,
                              const json_t *passed_over, struct error *error);
/* {scheme, version} of the oldest queued run whose scheme is known in another version. */
json_t *records_other_version(struct store *store, const json_t *known, struct error *error);
/* {id, state, reason, last_step} */
json_t *records_by_ticket(struct store *store, const char *ticket, struct error *error);
/* {id, ticket, request} */
json_t *records_by_key(struct store *store, const char *key, struct error *error);
