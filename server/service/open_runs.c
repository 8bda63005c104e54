#include "server/service/open_runs.h"

#include "common/base/lock.h"
#include "common/base/memory.h"

#include <string.h>

struct open_runs {
    pthread_mutex_t lock;
    struct run **runs; /* in order of their tickets */
    size_t count, allocated, most_runs;
};

struct open_runs *open_runs_new(size_t most_runs)
{
    struct open_runs *open_runs = memory_new(1, sizeof *open_runs);
    pthread_mutex_init(&open_runs->lock, NULL);
    open_runs->most_runs = most_runs;
    return open_runs;
}

void open_runs_free(struct open_runs *open_runs)
{
    for (size_t i = 0; i < open_runs->count; i++)
        run_release(open_runs->runs[i]);
    free(open_runs->runs);
    pthread_mutex_destroy(&open_runs->lock);
    free(open_runs);
}

/* Where the ticket is, or would go. */
static size_t place_of(const struct open_runs *open_runs, const char *ticket)
{
    size_t low = 0, high = open_runs->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (strcmp(open_runs->runs[middle]->ticket.text, ticket) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool open_runs_add(struct open_runs *open_runs, struct run *run, struct error *error)
{
    LOCKED(&open_runs->lock);
    if (open_runs->count >= open_runs->most_runs)
        return error_set(
            error, ERROR_TOO_MANY,
            "%zu runs are open, which is the limit (--max-open-runs); finish or abort some",
            open_runs->most_runs);
    size_t place = place_of(open_runs, run->ticket.text);
    open_runs->runs = memory_grow(open_runs->runs, &open_runs->allocated, open_runs->count + 1,
                                  sizeof(struct run *));
    memmove(open_runs->runs + place + 1, open_runs->runs + place,
            (open_runs->count++ - place) * sizeof(struct run *));
    open_runs->runs[place] = run_retain(run);
    return true;
}

void open_runs_remove(struct open_runs *open_runs, struct run *run)
{
    LOCKED(&open_runs->lock);
    size_t place = place_of(open_runs, run->ticket.text);
    memmove(open_runs->runs + place, open_runs->runs + place + 1,
            (--open_runs->count - place) * sizeof(struct run *));
    run_release(run);
}

size_t open_runs_count(struct open_runs *open_runs)
{
    LOCKED(&open_runs->lock);
    return open_runs->count;
}

struct run *open_runs_find(struct open_runs *open_runs, const char *ticket)
{
    LOCKED(&open_runs->lock);
    size_t place = place_of(open_runs, ticket);
    bool found =
        place < open_runs->count && strcmp(open_runs->runs[place]->ticket.text, ticket) == 0;
    return found ? run_retain(open_runs->runs[place]) : NULL;
}

struct run **open_runs_overdue(struct open_runs *open_runs, double now)
{
    LOCKED(&open_runs->lock);
    struct run **overdue = memory_new(open_runs->count + 1, sizeof(struct run *)), **end = overdue;
    for (size_t i = 0; i < open_runs->count; i++)
        if (open_runs->runs[i]->deadline < now)
            *end++ = run_retain(open_runs->runs[i]);
    return overdue;
}
