/* Adds and deletes instances, in the store and the cache alike. */
#pragma once

#include "server/service/service.h"

/* The instances of one file. */
struct upload {
    struct instance **instances; /* one that is kept in memory is taken out, and leaves NULL */
    size_t count;
    const char *name;    /* may be NULL */
    size_t first_number; /* for the names NAME#K; 0 to use the name as it is */
};

/* Stores those that are not there yet, and gives the descriptions of all; NULL on error. The
 * caller has borrowed their memory from the budget. */
json_t *catalog_add(struct service *service, const struct upload *upload, bool *created,
                    struct error *error);
/* A private oracle deletes an instance only when this has been called once for each upload of it.
 * Its client can thus delete each file when it is done with it, even if two hold the same instance.
 */
bool catalog_delete(struct service *service, const char *id, struct error *error);
