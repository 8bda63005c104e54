/* The stored instances that are in memory: those in use, and those used lately. */
#pragma once

#include "common/instance/instance.h"
#include "server/store/store.h"

#include <pthread.h>
#include <stdatomic.h>
#include <sys/queue.h>

/* An instance that stays in memory until it is released, even if it is deleted. */
struct cache_entry;

struct cache {
    struct store *store;
    size_t most_instances, most_bytes;
    pthread_mutex_t lock; /* nothing waits for the store or the budget under it */
    TAILQ_HEAD(cache_entries, cache_entry) entries; /* the latest used first */
    size_t bytes;
    atomic_size_t count; /* may be read without the lock */
};

/* Drops the instance that has been unused longest. False if all are in use. */
bool cache_shrink(struct cache *cache);

/* Loads the instance if need be. NULL on error. */
struct cache_entry *cache_hold(struct cache *cache, const char *id, struct error *error);
void cache_entry_release(struct cache_entry *cached);
const char *cache_entry_id(const struct cache_entry *cached);
const struct instance *cache_entry_instance(const struct cache_entry *cached);
/* False, with the error that says so, once it is deleted. */
bool cache_entry_is_stored(const struct cache_entry *cached, struct error *error);

/* Holds the entry, whose instance may still be NULL, and keeps others from loading, storing or
 * deleting it. cache_unlock ends both. With `needs_room`, a full cache is an error, and an error
 * gives NULL. */
struct cache_entry *cache_lock(struct cache *cache, const char *id, bool needs_room,
                               struct error *error);
void cache_unlock(struct cache_entry *cached);
/* Both take a locked entry. The first takes over the instance. */
void cache_entry_fill(struct cache_entry *cached, struct instance *instance);
void cache_entry_mark_deleted(struct cache_entry *cached);
