#include "server/service/catalog.h"

#include "common/base/budget.h"
#include "common/base/lock.h"
#include "common/wire/wire.h"
#include "server/store/instances.h"
#include "server/store/records.h"

enum {
    SMALL_BYTES = 64 << 10,
    /* Others wait for the store while a batch goes in. A row counts as ROW_BYTES more. */
    BATCH_BYTES = 1 << 20,
    ROW_BYTES = 1 << 10,
};

/* Changes the count of an instance's uploads, and gives it. It is always 0 unless the oracle is
 * private. */
static json_int_t count_uploads(struct service *service, const char *id, int change)
{
    if (!service->limits.is_private)
        return 0;
    json_t *counts = service->uploads.counts;
    LOCKED(&service->uploads.lock);
    json_int_t count = json_integer_value(json_object_get(counts, id)) + change;
    if (count > 0)
        json_object_set_new(counts, id, json_integer(count));
    else
        json_object_del(counts, id);
    return count;
}

/* ---- Adding ---- */

struct storing {
    struct service *service;
    const struct upload *upload;
    json_t *descriptions; /* of those stored so far, so their count tells which is next */
    bool created;
};

static struct instance **next_instance(const struct storing *storing)
{
    size_t place = json_array_size(storing->descriptions);
    return place < storing->upload->count ? &storing->upload->instances[place] : NULL;
}

/* Stores the next instance, or only its name if it is there without one. */
static bool write_next(struct storing *storing, const char *id, bool is_new, struct error *error)
{
    const struct upload *upload = storing->upload;
    struct store *store = storing->service->store;
    SCOPED(buffer_clear) struct buffer name = {0};
    if (upload->name)
        buffer_puts(&name, upload->name);
    if (upload->name && upload->first_number)
        buffer_printf(&name, "#%zu", upload->first_number + json_array_size(storing->descriptions));
    bool ok = is_new ? instances_insert(store, id, name.data, *next_instance(storing), error)
                     : instances_name(store, id, name.data, error);
    storing->created |= ok && is_new;
    return ok;
}

/* Gives its description, as a borrowed reference; NULL on error. */
static json_t *store_next(struct storing *storing, const char *id, uint64_t bytes,
                          struct error *error)
{
    struct store *store = storing->service->store;
    size_t borrowed = budget_borrowed();
    json_t *description = instances_describe(store, id, error);
    bool is_new = !description;
    if (is_new ? error->kind == ERROR_NOT_FOUND && store_check_room(store, bytes, error)
               : storing->upload->name && !wire_has(description, "name")) {
        json_decref(description);
        description =
            write_next(storing, id, is_new, error) ? instances_describe(store, id, error) : NULL;
    }
    budget_repay_to(borrowed);
    if (description)
        count_uploads(storing->service, id, 1);
    json_array_append_new(storing->descriptions, description);
    return description;
}

static bool add_and_keep(struct storing *storing, struct error *error)
{
    uint64_t bytes;
    struct instance **instance = next_instance(storing);
    struct digest id = instance_id(*instance, &bytes);
    struct cache_entry *cached = cache_lock(&storing->service->cache, id.text, true, error);
    if (!cached)
        return false;
    const json_t *description = store_next(storing, id.text, bytes, error);
    if (description && !cache_entry_instance(cached)) {
        cache_entry_fill(cached, *instance);
        *instance = NULL;
    }
    cache_unlock(cached);
    return description != NULL;
}

static bool next_is_small(const struct storing *storing)
{
    return next_instance(storing) && instance_bytes(*next_instance(storing)) <= SMALL_BYTES;
}

/* Small instances share a transaction, and so one wait for the disk. */
static bool add_batch(struct storing *storing, struct error *error)
{
    struct store *store = storing->service->store;
    if (!store_begin(store, error))
        return false;
    bool ok = true;
    for (uint64_t total = 0, bytes; ok && total < BATCH_BYTES && next_is_small(storing);
         total += bytes + ROW_BYTES) {
        struct digest id = instance_id(*next_instance(storing), &bytes);
        ok = store_next(storing, id.text, bytes, error) != NULL;
    }
    return store_end(store, ok, error);
}

json_t *catalog_add(struct service *service, const struct upload *upload, bool *created,
                    struct error *error)
{
    struct storing storing = {service, upload, json_array(), false};
    bool ok = true;
    while (ok && next_instance(&storing))
        ok = upload->count > 1 && next_is_small(&storing) ? add_batch(&storing, error)
                                                          : add_and_keep(&storing, error);
    *created = storing.created;
    if (ok)
        return storing.descriptions;
    for (size_t i = 0; i < json_array_size(storing.descriptions); i++)
        count_uploads(service, wire_text_at(json_array_get(storing.descriptions, i), "id"), -1);
    json_decref(storing.descriptions);
    return NULL;
}

/* ---- Deleting ---- */

static bool check_unused(struct store *store, const char *id, struct error *error)
{
    uint64_t queued, open;
    return records_count(store, "queued", id, &queued, error) &&
           records_count(store, "open", id, &open, error) &&
           (queued + open == 0 ||
            error_set(error, ERROR_CONFLICT, "the instance is in use by a run that has not ended"));
}

/* add_batch takes no cache entry's lock, so only the transaction keeps it from storing this
 * instance in the meantime. */
static bool delete_stored(struct service *service, struct cache_entry *cached, struct error *error)
{
    struct store *store = service->store;
    const char *id = cache_entry_id(cached);
    if (!store_begin(store, error))
        return false;
    bool is_last = count_uploads(service, id, 0) <= 1;
    bool ok = !is_last || (check_unused(store, id, error) && instances_delete(store, id, error));
    if (!store_end(store, ok, error))
        return false;
    count_uploads(service, id, -1);
    if (is_last) {
        instances_delete_items(store, id);
        cache_entry_mark_deleted(cached);
    }
    return true;
}

bool catalog_delete(struct service *service, const char *id, struct error *error)
{
    struct cache_entry *cached = cache_lock(&service->cache, id, false, error);
    if (!cached)
        return false;
    bool ok = delete_stored(service, cached, error);
    cache_unlock(cached);
    return ok;
}
