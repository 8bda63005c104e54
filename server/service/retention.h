/* --keep-runs: deletes the runs that ended first, when more than that many have ended. */
#pragma once

#include "server/service/service.h"

/* What one call leaves for the next. Start with zeros, and end with json_decref of `chosen`. */
struct retention {
    json_t *chosen; /* the ids of the runs to delete next, or NULL */
    double due;     /* when to delete them */
};

/* Call it from one thread, a few times a second. What the store refuses is tried again. */
void retention_enforce(struct retention *retention, struct service *service);
