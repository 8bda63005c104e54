/* Mutexes that are held to the end of a block. */
#pragma once

#include "common/base/clock.h"
#include "common/base/scoped.h"

#include <pthread.h>
#include <stdbool.h>

/* LOCKED(&cache->lock); holds the mutex until the block is left, by whichever return. */
#define LOCKED(mutex)                                         \
    SCOPED(scoped_unlock) pthread_mutex_t *held_lock = mutex; \
    pthread_mutex_lock(held_lock)

static inline void scoped_unlock(pthread_mutex_t **mutex)
{
    pthread_mutex_unlock(*mutex);
}

/* Waits for a signal, and is false if the time passes first. That is a time of clock_now. */
static inline bool wait_until(pthread_cond_t *condition, pthread_mutex_t *mutex, double time)
{
    struct timespec deadline = clock_timespec(time);
    return pthread_cond_clockwait(condition, mutex, CLOCK_MONOTONIC, &deadline) == 0;
}
