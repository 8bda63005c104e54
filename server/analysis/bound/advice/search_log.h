/* The steps of a search that failed to split the members into groups, from which a certificate can
 * be made. */
#pragma once

#include <gmp.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

enum {
    SEARCH_LOG_MOST = 1000000,
};

/* The search chose the member that ends at this node of the tree, and tried it in each group that
 * it could join. Each try is followed by one placement of the next depth. */
struct placement {
    size_t end;
    uint16_t depth;      /* from 1 */
    uint16_t last_group; /* in which the end of the depth before was being tried */
};

struct search_log {
    /* What it looked for: at most so many groups that reach this share, or with `strictly` pass it.
     */
    size_t most;
    mpq_t share;
    bool strictly;

    /* In the order of the search. There are none for one group, which takes no search. A length of
     * SEARCH_LOG_MOST means that the rest were dropped. */
    struct placement *placements;
    size_t length, allocated;
};

/* Where there was nothing better to look for, the log says only that no share passes 1. */
static inline bool search_log_is_trivial(const struct search_log *log)
{
    return log->strictly && mpq_cmp_ui(log->share, 1, 1) == 0;
}

static inline void search_log_free(struct search_log *log)
{
    if (!log)
        return;
    mpq_clear(log->share);
    free(log->placements);
    free(log);
}
