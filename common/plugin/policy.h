/* How plug-ins are run. */
#ifndef COMMON_PLUGIN_POLICY_H
#define COMMON_PLUGIN_POLICY_H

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

#endif
