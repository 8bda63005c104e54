#include "server/store/instances.h"

#include "common/base/budget.h"
#include "common/base/memory.h"
#include "common/wire/log.h"
#include "common/wire/wire.h"

#include <string.h>

#define DESCRIPTION "id, name, items, capacity, simple, oversized, created"

enum {
    /* Small enough that other requests get their turn at the store while an instance goes in. */
    CHUNK_BYTES = 1 << 20,
    /* Longer numbers go straight to GMP: what is stored must load whatever the limits on files. */
    SHORT_NUMBER_BYTES = 64,
};

/* ---- The canonical text ---- */

/* Puts the next lines into `chunk`, and is false if none is left. Line 0 has the capacity, and line
 * i has item i. */
static bool next_chunk(const struct instance *instance, size_t *line, struct buffer *chunk)
{
    buffer_set_length(chunk, 0);
    for (; *line <= instance_count(instance) && chunk->length < CHUNK_BYTES; ++*line) {
        if (*line == 0) {
            number_append(chunk, instance_capacity(instance));
        } else {
            column_print(instance_sizes(instance), *line - 1, chunk);
            buffer_putc(chunk, ' ');
            column_print(instance_values(instance), *line - 1, chunk);
        }
        buffer_putc(chunk, '\n');
    }
    return chunk->length > 0;
}

struct digest instance_id(const struct instance *instance, uint64_t *bytes)
{
    struct sha256_ctx hash;
    SCOPED(buffer_clear) struct buffer chunk = {0};
    sha256_init(&hash);
    *bytes = 0;
    for (size_t line = 0; next_chunk(instance, &line, &chunk); *bytes += chunk.length)
        sha256_update(&hash, chunk.length, (const uint8_t *)chunk.data);
    return digest_finish(&hash);
}

struct loader {
    struct instance *instance;
    struct sha256_ctx hash;
    struct quantity size, value;
    mpq_ptr number;
};

static bool take_quantity(struct loader *loader, char **rest, struct quantity *quantity,
                          struct error *error)
{
    const char *text = *rest ? strsep(rest, " \n") : "";
    size_t length = strlen(text);
    if (length <= SHORT_NUMBER_BYTES || !number_parse_plain(loader->number, text))
        return quantity_parse(quantity, text, length, error);
    quantity_set(quantity, loader->number);
    return true;
}

static bool load_chunk(struct loader *loader, const char *chunk, bool first, struct error *error)
{
    sha256_update(&loader->hash, strlen(chunk), (const uint8_t *)chunk);
    SCOPED_MEMORY char *copy = memory_copy_string(chunk);
    char *rest = copy;
    bool ok = !first || take_quantity(loader, &rest, &loader->size, error);
    if (ok && first) {
        quantity_get(&loader->size, loader->number);
        instance_set_capacity(loader->instance, loader->number);
    }
    while (ok && rest && *rest)
        ok = take_quantity(loader, &rest, &loader->size, error) &&
             take_quantity(loader, &rest, &loader->value, error) &&
             instance_add(loader->instance, &loader->size, &loader->value, error);
    return ok;
}

/* The join tells an instance that is not there, which gives no row, from the end of its chunks. */
static bool load_chunks(struct loader *loader, struct store *store, const char *id,
                        struct error *error)
{
    size_t borrowed = budget_borrowed();
    bool more = true, parsed = true;
    for (uint64_t position = 0; more && parsed; position++) {
        json_t *row = store_row(store, error,
                                "SELECT text FROM instances LEFT JOIN chunks "
                                "ON instance = id AND position = ? WHERE id = ?",
                                "is", position, id);
        if (!store_name_missing(row, "instance", id, error))
            return false;
        more = wire_has(row, "text");
        parsed = !more || load_chunk(loader, wire_text_at(row, "text"), position == 0, error);
        json_decref(row);
        budget_repay_to(borrowed);
    }
    if (!parsed && (error->kind == ERROR_TOO_LARGE || error->kind == ERROR_UNAVAILABLE))
        return false;
    if (strcmp(digest_finish(&loader->hash).text, id) != 0)
        return error_set(error, ERROR_FAILED,
                         "the stored instance %s is damaged; delete it and upload it again", id);
    return parsed;
}

struct instance *instances_load(struct store *store, const char *id, struct error *error)
{
    RATIONALS(number);
    struct loader loader = {.instance = instance_new(), .number = number};
    sha256_init(&loader.hash);
    quantity_init(&loader.size);
    quantity_init(&loader.value);
    if (!load_chunks(&loader, store, id, error)) {
        instance_free(loader.instance);
        loader.instance = NULL;
    }
    quantity_clear(&loader.size);
    quantity_clear(&loader.value);
    return loader.instance;
}

/* ---- Rows ---- */

void instances_delete_items(struct store *store, const char *id)
{
    store_run(store, &(struct error){0},
              "DELETE FROM chunks WHERE instance = ?1 "
              "AND NOT EXISTS (SELECT 1 FROM instances WHERE id = ?1)",
              "s", id);
}

bool instances_insert(struct store *store, const char *id, const char *name,
                      const struct instance *instance, struct error *error)
{
    SCOPED(buffer_clear) struct buffer chunk = {0};
    bool ok = true;
    for (size_t line = 0, position = 0; ok && next_chunk(instance, &line, &chunk); position++)
        ok = store_run(store, error, "INSERT OR REPLACE INTO chunks VALUES (?, ?, ?)", "sis", id,
                       position, chunk.data);

    SCOPED_MEMORY char *capacity = number_text_new(instance_capacity(instance));
    ok = ok && store_run(store, error,
                         "INSERT INTO instances (" DESCRIPTION ") VALUES (?, ?, ?, ?, ?, ?, ?) "
                         "ON CONFLICT (id) DO NOTHING",
                         "ssisiis", id, name, instance_count(instance), capacity,
                         (uint64_t)instance_is_simple(instance), instance_count_oversized(instance),
                         timestamp_now().text);
    if (!ok)
        instances_delete_items(store, id);
    return ok;
}

bool instances_name(struct store *store, const char *id, const char *name, struct error *error)
{
    return store_run(store, error, "UPDATE instances SET name = ? WHERE id = ? AND name IS NULL",
                     "ss", name, id);
}

bool instances_delete(struct store *store, const char *id, struct error *error)
{
    json_auto_t *row =
        store_row(store, error, "DELETE FROM instances WHERE id = ? RETURNING id", "s", id);
    return store_name_missing(row, "instance", id, error) != NULL;
}

void instances_recover(struct store *store)
{
    store_run(store, &(struct error){0},
              "DELETE FROM chunks WHERE instance NOT IN (SELECT id FROM instances)", "");
}

static json_t *with_boolean(json_t *row)
{
    if (row)
        json_object_set_new(row, "simple", json_boolean(wire_count_at(row, "simple")));
    return row;
}

json_t *instances_describe(struct store *store, const char *id, struct error *error)
{
    json_t *row =
        store_row(store, error, "SELECT " DESCRIPTION " FROM instances WHERE id = ?", "s", id);
    return with_boolean(store_name_missing(row, "instance", id, error));
}

json_t *instances_list(struct store *store, struct page page, struct error *error)
{
    json_auto_t *count = store_row(store, error, "SELECT count(*) AS total FROM instances", "");
    if (!count)
        return NULL;
    json_t *rows = store_rows(store, error,
                              "SELECT " DESCRIPTION " FROM instances "
                              "ORDER BY number DESC LIMIT ? OFFSET ?",
                              "ii", page.limit, page.offset);
    for (size_t i = 0; i < json_array_size(rows); i++)
        with_boolean(json_array_get(rows, i));
    return store_page("instances", rows, wire_count_at(count, "total"), page);
}

json_t *instances_solution(struct store *store, const char *id, const char *problem,
                           struct error *error)
{
    json_auto_t *row =
        store_row(store, error,
                  "SELECT solution FROM instances "
                  "LEFT JOIN solutions ON instance = id AND problem = ? WHERE id = ?",
                  "ss", problem, id);
    if (!store_name_missing(row, "instance", id, error))
        return NULL;
    json_t *solution = store_parse(row, "solution");
    return solution ? solution : json_null();
}

bool instances_set_solution(struct store *store, const char *id, const char *problem,
                            const json_t *solution, struct error *error)
{
    return store_run(store, error,
                     "INSERT OR REPLACE INTO solutions SELECT id, ?, ? FROM instances WHERE id = ?",
                     "sjs", problem, solution, id);
}
