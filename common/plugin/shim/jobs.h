/* The jobs of a plug-in in C, on its side of the socket. Its functions run in a context as
 * a built-in scheme's do, and what comes of them goes out as calls. */
#pragma once

#include "common/base/error.h"

#include <advicekp.h>

/* It is loaded into this process for good. */
struct shared_object {
    akp_scheme *schemes; /* NULL if it could not be loaded, and the error says why */
    size_t count;
    const void *address; /* of anything in it */
    struct error error;
};

void shared_object_load(struct shared_object *object, const char *path);

/* Serves jobs until one fails, or the socket closes. */
void jobs_serve(const struct shared_object *object, int socket);
