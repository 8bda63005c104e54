#include "common/base/budget.h"

#include "common/base/clock.h"
#include "common/base/least.h"

#include <malloc.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>

enum {
    MIB = 1 << 20,
    /* A request that holds this fraction of the budget may be what others are waiting for. */
    LARGE_HOLDER_SHARE = 16,
};

static const double poll_seconds = 0.01;

static struct budget_terms terms;
static atomic_size_t used;
static _Atomic uint64_t requests_begun;
/* The oldest request that waits while it holds much; 0 for none. */
static _Atomic uint64_t oldest_waiting;

static _Thread_local struct {
    uint64_t number; /* 0 until it first asks */
    size_t needed;   /* all that it holds or relies on */
    size_t borrowed;
    struct share share;
    bool confined;
    size_t hidden;
} request;

void budget_limit(const struct budget_terms *new_terms)
{
    terms = *new_terms;
    used = terms.set_aside;
}

size_t budget_bytes(void)
{
    return terms.bytes;
}

size_t budget_used(void)
{
    return used;
}

/* ---- Keeping what glibc's allocator holds close to what the budget counts ---- */

enum {
    LEAST_MAPPED = 1 << 20,
    FREED_BETWEEN_TRIMS = 16 << 20,
};

static bool few_addresses;

/* By default glibc keeps blocks of up to 32 MiB in the heap, where they are copied to grow and
 * leave gaps. It also gives threads heaps of their own, at 64 MiB of addresses each. */
void allocator_keep_lean(bool addresses_are_limited)
{
    few_addresses = addresses_are_limited;
    mallopt(M_MMAP_THRESHOLD, LEAST_MAPPED);
    mallopt(M_TRIM_THRESHOLD, 2 * LEAST_MAPPED);
    if (addresses_are_limited)
        mallopt(M_ARENA_MAX, 1);
}

/* Now and then, gives what was freed back to the system. */
static void allocator_note_freed(size_t bytes)
{
    static atomic_size_t freed;
    if (atomic_fetch_add(&freed, bytes) + bytes < FREED_BETWEEN_TRIMS)
        return;
    freed = 0;
    malloc_trim(0);
}

/* Whether blocks of `whole` bytes in all can be had, where all but `more` are there already. Under
 * a limit on addresses, gaps in the heap can make it false although the budget has room. */
static bool allocator_has_addresses(size_t more, size_t whole)
{
    if (!few_addresses || more < LEAST_MAPPED)
        return true;
    void *fresh = mmap(NULL, more, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (fresh != MAP_FAILED)
        return munmap(fresh, more) == 0;
    void *volatile gap = malloc(whole);
    bool found = gap != NULL;
    free(gap);
    return found;
}

/* ---- Taking ---- */

static bool take_if_free(size_t more, size_t whole)
{
    size_t before = used;
    do
        if (more > terms.bytes - before)
            return false;
    while (!atomic_compare_exchange_weak(&used, &before, before + more));
    if (allocator_has_addresses(more, whole))
        return true;
    used -= more;
    return false;
}

/* Two requests that each wait for what the other holds would both fail. The younger gives up. */
static bool may_wait(void)
{
    if (request.needed < terms.bytes / LARGE_HOLDER_SHARE)
        return true;
    uint64_t oldest = oldest_waiting;
    while (oldest == 0 || oldest > request.number)
        if (atomic_compare_exchange_weak(&oldest_waiting, &oldest, request.number))
            return true;
    return oldest == request.number;
}

static bool take_in_time(size_t more, size_t whole, double seconds)
{
    double deadline = clock_now() + seconds;
    bool taken;
    while (!(taken = take_if_free(more, whole))) {
        if (terms.reclaim && terms.reclaim(terms.context))
            continue;
        if (clock_now() >= deadline || !may_wait())
            break;
        clock_sleep(poll_seconds);
    }
    uint64_t own = request.number;
    atomic_compare_exchange_strong(&oldest_waiting, &own, 0);
    return taken;
}

static bool cover(struct share *share, size_t bytes, double seconds, struct error *error)
{
    if (terms.bytes == 0 || bytes <= share->bytes)
        return true;
    if (request.number == 0)
        request.number = ++requests_begun;
    size_t more = bytes - share->bytes, room = terms.bytes - terms.set_aside;
    size_t needed = greatest(request.needed + more, bytes);
    if (request.confined && (needed > room / 2 || needed + request.hidden > room))
        return error_set(error, ERROR_TOO_LARGE,
                         "this run needs more memory than one run may take of the oracle's budget "
                         "of %zu MiB (--max-memory-mib)",
                         terms.bytes / MIB);
    if (needed > room)
        return error_set(error, ERROR_TOO_LARGE,
                         "this needs over %zu MiB of memory, and the oracle's budget of %zu MiB "
                         "(--max-memory-mib) has %zu MiB for requests",
                         needed / MIB, terms.bytes / MIB, room / MIB);
    if (!take_if_free(more, bytes) && !take_in_time(more, bytes, seconds))
        return error_set(error, ERROR_UNAVAILABLE,
                         "other work fills the oracle's memory budget of %zu MiB "
                         "(--max-memory-mib); try again",
                         terms.bytes / MIB);
    request.needed += more;
    *share = (struct share){bytes, request.number};
    return true;
}

void share_shrink(struct share *share, size_t bytes)
{
    if (bytes >= share->bytes)
        return;
    size_t less = share->bytes - bytes;
    if (share->request == request.number)
        request.needed -= least(less, request.needed);
    share->bytes = bytes;
    allocator_note_freed(less);
    used -= less;
}

bool share_cover(struct share *share, size_t bytes, struct error *error)
{
    return cover(share, bytes, terms.wait_seconds, error);
}

void share_clear(struct share *share)
{
    share_shrink(share, 0);
}

/* ---- The request's share ---- */

static size_t charged(size_t borrowed)
{
    return borrowed > BUDGET_FREE_LOAN ? borrowed - BUDGET_FREE_LOAN : 0;
}

static bool borrow(size_t bytes, double seconds, struct error *error)
{
    if (!cover(&request.share, charged(request.borrowed + bytes), seconds, error))
        return false;
    request.borrowed += bytes;
    return true;
}

bool budget_borrow(size_t bytes, struct error *error)
{
    return borrow(bytes, terms.wait_seconds, error);
}

bool budget_borrow_at_once(size_t bytes, struct error *error)
{
    return borrow(bytes, 0, error);
}

size_t budget_borrowed(void)
{
    return request.borrowed;
}

void budget_repay_to(size_t bytes)
{
    request.borrowed = bytes;
    share_shrink(&request.share, charged(bytes));
}

void budget_rely_on(size_t bytes)
{
    request.needed += bytes;
}

void budget_confine(size_t hidden)
{
    request.confined = true;
    request.hidden = hidden;
}

void budget_end_request(void)
{
    budget_repay_to(0);
    request.number = request.needed = 0;
    request.confined = false;
}
