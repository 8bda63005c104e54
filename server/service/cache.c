#include "server/service/cache.h"

#include "common/base/budget.h"
#include "common/base/lock.h"
#include "common/base/memory.h"
#include "server/store/instances.h"

#include <stdio.h>
#include <string.h>

struct cache_entry {
    struct cache *cache;
    struct digest id;

    /* Under the cache's lock. */
    TAILQ_ENTRY(cache_entry) link;
    size_t holders;
    size_t bytes; /* 0 until the instance is in */

    /* These are set once. The lock is also held while the instance is stored or deleted. */
    pthread_mutex_t lock;
    struct instance *instance;
    atomic_bool deleted;
};

static void drop(struct cache *cache, struct cache_entry *cached)
{
    TAILQ_REMOVE(&cache->entries, cached, link);
    cache->count--;
    cache->bytes -= cached->bytes;
    instance_free(cached->instance);
    pthread_mutex_destroy(&cached->lock);
    free(cached);
}

static bool drop_longest_unused(struct cache *cache)
{
    struct cache_entry *cached = TAILQ_LAST(&cache->entries, cache_entries);
    while (cached && cached->holders > 0)
        cached = TAILQ_PREV(cached, cache_entries, link);
    if (!cached)
        return false;
    drop(cache, cached);
    return true;
}

static bool make_room(struct cache *cache)
{
    while (cache->count >= cache->most_instances || cache->bytes >= cache->most_bytes)
        if (!drop_longest_unused(cache))
            return false;
    return true;
}

bool cache_shrink(struct cache *cache)
{
    LOCKED(&cache->lock);
    return drop_longest_unused(cache);
}

static struct cache_entry *find(struct cache *cache, const char *id)
{
    struct cache_entry *cached;
    TAILQ_FOREACH (cached, &cache->entries, link)
        if (!cached->deleted && strcmp(cached->id.text, id) == 0)
            break;
    return cached;
}

static struct cache_entry *cache_entry_new(struct cache *cache, const char *id)
{
    struct cache_entry *cached = memory_new(1, sizeof *cached);
    cached->cache = cache;
    snprintf(cached->id.text, sizeof cached->id.text, "%s", id);
    pthread_mutex_init(&cached->lock, NULL);
    cache->count++;
    return cached;
}

static struct cache_entry *reserve(struct cache *cache, const char *id, bool needs_room,
                                   struct error *error)
{
    LOCKED(&cache->lock);
    struct cache_entry *cached = find(cache, id);
    if (!cached && needs_room && !make_room(cache)) {
        error_format(error, ERROR_UNAVAILABLE,
                     "the instances in use fill the oracle's cache (--max-instances, --cache-mib); "
                     "try again when some runs have ended");
        return NULL;
    }
    if (cached)
        TAILQ_REMOVE(&cache->entries, cached, link);
    else
        cached = cache_entry_new(cache, id);
    TAILQ_INSERT_HEAD(&cache->entries, cached, link);
    cached->holders++;
    return cached;
}

void cache_entry_release(struct cache_entry *cached)
{
    if (!cached)
        return;
    LOCKED(&cached->cache->lock);
    if (--cached->holders == 0 && (cached->bytes == 0 || cached->deleted))
        drop(cached->cache, cached);
}

struct cache_entry *cache_lock(struct cache *cache, const char *id, bool needs_room,
                               struct error *error)
{
    if (strlen(id) >= sizeof(struct digest)) {
        error_format(error, ERROR_NOT_FOUND, "there is no instance '%s'",
                     excerpt(id, strlen(id)).text);
        return NULL;
    }
    struct cache_entry *cached;
    while ((cached = reserve(cache, id, needs_room, error))) {
        pthread_mutex_lock(&cached->lock);
        if (!cached->deleted)
            break;
        cache_unlock(cached);
    }
    return cached;
}

void cache_unlock(struct cache_entry *cached)
{
    pthread_mutex_unlock(&cached->lock);
    cache_entry_release(cached);
}

void cache_entry_mark_deleted(struct cache_entry *cached)
{
    cached->deleted = true;
}

void cache_entry_fill(struct cache_entry *cached, struct instance *instance)
{
    cached->instance = instance;
    LOCKED(&cached->cache->lock);
    cached->bytes = instance_bytes(instance);
    cached->cache->bytes += cached->bytes;
}

struct cache_entry *cache_hold(struct cache *cache, const char *id, struct error *error)
{
    struct cache_entry *cached = cache_lock(cache, id, true, error);
    if (!cached)
        return NULL;
    if (cached->instance) {
        budget_rely_on(instance_bytes(cached->instance));
    } else {
        struct instance *loaded = instances_load(cache->store, id, error);
        if (!loaded) {
            cache_unlock(cached);
            return NULL;
        }
        cache_entry_fill(cached, loaded);
    }
    pthread_mutex_unlock(&cached->lock);
    return cached;
}

const char *cache_entry_id(const struct cache_entry *cached)
{
    return cached->id.text;
}

const struct instance *cache_entry_instance(const struct cache_entry *cached)
{
    return cached->instance;
}

bool cache_entry_is_stored(const struct cache_entry *cached, struct error *error)
{
    return !cached->deleted || error_set(error, ERROR_NOT_FOUND, "the instance was deleted");
}
