/* The stored instances that are in memory: those in use, and those used lately. */
#pragma once

#include "common/instance/instance.h"
#include "server/service/service.h"

struct cache;
/* An instance that stays in memory until it is released, even if it is deleted. */
struct cache_entry;

struct cache *cache_new(struct store *store, const struct limits *limits);
void cache_free(struct cache *cache);
/* Drops the instance that has been unused longest. False if all are in use. */
bool cache_shrink(struct cache *cache);
size_t cache_count(struct cache *cache);

/* Loads the instance if need be. NULL on error. */
struct cache_entry *cache_hold(struct cache *cache, const char *id, struct error *error);
void cache_entry_release(struct cache_entry *cached);
const char *cache_entry_id(const struct cache_entry *cached);
const struct instance *cache_entry_instance(const struct cache_entry *cached);
/* False, with the error that says so, once it is deleted. */
bool cache_entry_is_stored(const struct cache_entry *cached, struct error *error);

/* Holds the entry, whose instance may still be NULL, and keeps others from loading, storing or
 * deleting it. Unlock it, and then release it. With `needs_room`, a full cache is an error, and an
 * error gives NULL. */
struct cache_entry *cache_lock(struct cache *cache, const char *id, bool needs_room,
                               struct error *error);
void cache_entry_unlock(struct cache_entry *cached);
/* Both take a locked entry. The first takes over the instance. */
void cache_entry_fill(struct cache_entry *cached, struct instance *instance);
void cache_entry_mark_deleted(struct cache_entry *cached);
