/* The memory that the process may spend on work. Whatever grows with its input asks here first, as
 * an allocation cannot fail. Until a program sets a limit, all is granted and nothing is counted.
 *
 * A thread works on one request at a time. A request that needs more than the whole budget is
 * refused with ERROR_TOO_LARGE. One that must wait too long for others gets ERROR_UNAVAILABLE. */
#pragma once

#include "common/base/error.h"

#include <stdint.h>

enum {
    /* A thread may borrow this much even if the budget is spent. Whoever starts a thread sets it
     * aside. */
    BUDGET_FREE_LOAN = 96 << 10,
};

struct budget_terms {
    size_t bytes;
    size_t set_aside; /* of those, for memory that nobody asks the budget for */
    double wait_seconds;
    /* Frees something that is only cached; false if nothing is. Any thread may call it. */
    bool (*reclaim)(void *context);
    void *context;
};

/* Sets the limit. Call it before there are threads. */
void budget_limit(const struct budget_terms *terms);
/* Makes the allocator hold little more than is asked of it. Call it before there are threads. */
void allocator_keep_lean(bool addresses_are_limited);
size_t budget_bytes(void);
/* Includes what is set aside. */
size_t budget_used(void);

/* What one object has taken. A zeroed share is empty. */
struct share {
    size_t bytes;
    uint64_t request; /* the number of the request that last made it grow */
};

/* Makes the share at least this large. */
bool share_cover(struct share *share, size_t bytes, struct error *error);
/* Makes it at most this large. */
void share_shrink(struct share *share, size_t bytes);
void share_clear(struct share *share);

/* Takes memory for the thread's request, until that ends or repays it. */
bool budget_borrow(size_t bytes, struct error *error);
/* The same without waiting, for a thread that holds a lock which many others need. */
bool budget_borrow_at_once(size_t bytes, struct error *error);
size_t budget_borrowed(void);
/* Repays all but this much. */
void budget_repay_to(size_t bytes);
/* Counts memory that an earlier request took, and that this one cannot do without. */
void budget_rely_on(size_t bytes);
/* For a player's request, whose refusal must not reveal the size of the instance. That size is the
 * `hidden` bytes, which the request relies on. It may take half of the budget whatever those take
 * of the other half, and a refusal names no figure but the budget. */
void budget_confine(size_t hidden);
/* Repays all. What the thread asks for next is for another request. */
void budget_end_request(void);
