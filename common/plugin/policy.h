/* How plug-ins are run. */
#pragma once

#include <stdbool.h>

/* In seconds, 0 stands for no limit. */
struct plugin_policy {
    double load_seconds;
    double step_seconds;
    const char *step_option; /* which sets that */
    bool load_once;          /* without the check that another load comes out the same */
    /* A process that has done a job takes the next of that kind, and so may remember. It is for a
     * search whose findings are confirmed without, in a program of one thread. */
    bool reuse;
};
