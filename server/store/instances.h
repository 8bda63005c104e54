/* Instances and their solutions in the store. A json_t result is a new reference, NULL on error. */
#pragma once

#include "common/base/digest.h"
#include "common/instance/instance.h"
#include "server/store/store.h"

/* A hash of the content as parsed: the same whichever form the file had. Also gives the bytes
 * that the content takes in the store. */
struct digest instance_id(const struct instance *instance, uint64_t *bytes);

/* Outside a transaction, the caller keeps an insert and a delete of one id apart. `name` may be
 * NULL. */
bool instances_insert(struct store *store, const char *id, const char *name,
                      const struct instance *instance, struct error *error);
/* An instance that has a name keeps it. */
bool instances_name(struct store *store, const char *id, const char *name, struct error *error);
bool instances_delete(struct store *store, const char *id, struct error *error);
/* Call it after a delete is committed. If the disk refuses, instances_recover does it later. */
void instances_delete_items(struct store *store, const char *id);
/* Drops what an interrupted insert or delete left behind, if the disk allows. */
void instances_recover(struct store *store);

/* NULL on error, which is ERROR_NOT_FOUND if there is no such instance. */
struct instance *instances_load(struct store *store, const char *id, struct error *error);

/* {id, name, items, capacity, simple, oversized, created} */
json_t *instances_describe(struct store *store, const char *id, struct error *error);
json_t *instances_list(struct store *store, struct page page, struct error *error);

/* An instance has one solution for each offline problem, as variant_problem names them. JSON null
 * stands for one that is not solved yet. */
json_t *instances_solution(struct store *store, const char *id, const char *problem,
                           struct error *error);
bool instances_set_solution(struct store *store, const char *id, const char *problem,
                            const json_t *solution, struct error *error);
