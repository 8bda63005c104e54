#include "server/store/store.h"

#include "common/base/budget.h"
#include "common/base/least.h"
#include "common/base/lock.h"
#include "common/base/memory.h"
#include "common/wire/wire.h"
#include "common/wire/wire_bytes.h"
#include "server/store/file.h"

#include <inttypes.h>
#include <string.h>

enum {
    /* SQLite moves the write-ahead log into the file at 4 MB, so it stays well below this. */
    LOG_BYTES = 16 << 20,
    /* Of what is stored, at most one part in this many goes to page headers and indexes. */
    OVERHEAD_SHARE = 16,
};

struct store {
    struct store_file file;
    /* Each guards one connection, from binding a statement to reading its error. */
    pthread_mutex_t writing, reading;
};

/* If so, this thread holds `writing`, and reads through the writer to see its own writes. */
static _Thread_local bool in_transaction;

struct store *store_open(const char *path, struct error *error)
{
    struct store *store = memory_new(1, sizeof *store);
    pthread_mutex_init(&store->writing, NULL);
    pthread_mutex_init(&store->reading, NULL);
    if (store_file_open(&store->file, path, error))
        return store;
    error_prepend(error, "database %s", path ? path : "in memory");
    store_close(store);
    return NULL;
}

void store_close(struct store *store)
{
    if (!store)
        return;
    store_file_close(&store->file);
    pthread_mutex_destroy(&store->writing);
    pthread_mutex_destroy(&store->reading);
    free(store);
}

int64_t store_upgraded_from(const struct store *store)
{
    return store->file.upgraded_from;
}

static int bind_json(sqlite3_stmt *statement, int place, const json_t *document)
{
    if (!document)
        return sqlite3_bind_null(statement, place);
    struct buffer text = {0};
    wire_append(&text, document);
    return sqlite3_bind_text(statement, place, buffer_release(&text), -1, free);
}

static int bind_all(sqlite3_stmt *statement, const char *types, va_list values)
{
    int status = SQLITE_OK;
    for (int place = 1; status == SQLITE_OK && *types; types++, place++) {
        if (*types == 's')
            status = sqlite3_bind_text(statement, place, va_arg(values, const char *), -1, NULL);
        else if (*types == 'j')
            status = bind_json(statement, place, va_arg(values, const json_t *));
        else
            status = sqlite3_bind_int64(statement, place, (int64_t)va_arg(values, uint64_t));
    }
    return status;
}

static json_t *read_cell(sqlite3_stmt *statement, int column)
{
    if (sqlite3_column_type(statement, column) == SQLITE_INTEGER)
        return json_integer(sqlite3_column_int64(statement, column));
    const char *text = (const char *)sqlite3_column_text(statement, column);
    return text ? wire_text(text) : json_null();
}

static json_t *read_row(sqlite3_stmt *statement)
{
    json_t *row = json_object();
    for (int column = 0; column < sqlite3_column_count(statement); column++)
        json_object_set_new(row, sqlite3_column_name(statement, column),
                            read_cell(statement, column));
    return row;
}

/* Borrows memory for the row, and for what is parsed from it. A write borrows none: it is done by
 * the time that it gives a row, and so must not fail. */
static bool afford_row(sqlite3_stmt *statement, struct error *error)
{
    size_t bytes = WIRE_ENTRY_BYTES;
    for (int column = 0; column < sqlite3_column_count(statement); column++)
        if (sqlite3_column_type(statement, column) == SQLITE_TEXT)
            bytes += wire_parsed_bytes((const char *)sqlite3_column_text(statement, column),
                                       (size_t)sqlite3_column_bytes(statement, column));
    return !sqlite3_stmt_readonly(statement) || budget_borrow_at_once(bytes, error);
}

/* The program has a few dozen statements, and each stays with its connection once it is parsed. */
static int prepare(sqlite3 *connection, const char *sql, sqlite3_stmt **statement)
{
    for (*statement = NULL; (*statement = sqlite3_next_stmt(connection, *statement));)
        if (strcmp(sqlite3_sql(*statement), sql) == 0)
            return SQLITE_OK;
    return sqlite3_prepare_v2(connection, sql, -1, statement, NULL);
}

static json_t *execute(sqlite3 *connection, struct error *error, const char *sql, const char *types,
                       va_list values)
{
    json_t *rows = json_array();
    sqlite3_stmt *statement;
    int status = prepare(connection, sql, &statement);
    if (status == SQLITE_OK)
        status = bind_all(statement, types, values);
    if (status == SQLITE_OK)
        while ((status = sqlite3_step(statement)) == SQLITE_ROW && afford_row(statement, error))
            json_array_append_new(rows, read_row(statement));
    if (status != SQLITE_DONE) {
        if (status != SQLITE_ROW)
            store_file_failed(connection, error);
        json_decref(rows);
        rows = NULL;
    }
    if (statement) {
        sqlite3_reset(statement);
        sqlite3_clear_bindings(statement);
    }
    return rows;
}

static json_t *query(struct store *store, struct error *error, const char *sql, const char *types,
                     va_list values)
{
    if (in_transaction)
        return execute(store->file.writer, error, sql, types, values);
    bool reads = store->file.reader && strncmp(sql, "SELECT", strlen("SELECT")) == 0;
    LOCKED(reads ? &store->reading : &store->writing);
    return execute(reads ? store->file.reader : store->file.writer, error, sql, types, values);
}

json_t *store_rows(struct store *store, struct error *error, const char *sql, const char *types,
                   ...)
{
    va_list values;
    va_start(values, types);
    json_t *rows = query(store, error, sql, types, values);
    va_end(values);
    return rows;
}

json_t *store_row(struct store *store, struct error *error, const char *sql, const char *types, ...)
{
    va_list values;
    va_start(values, types);
    json_auto_t *rows = query(store, error, sql, types, values);
    va_end(values);
    json_t *row = json_incref(json_array_get(rows, 0));
    if (rows && !row)
        error_format(error, ERROR_NOT_FOUND, "the database has no such row");
    return row;
}

bool store_run(struct store *store, struct error *error, const char *sql, const char *types, ...)
{
    va_list values;
    va_start(values, types);
    json_auto_t *rows = query(store, error, sql, types, values);
    va_end(values);
    return rows != NULL;
}

bool store_begin(struct store *store, struct error *error)
{
    pthread_mutex_lock(&store->writing);
    in_transaction = true;
    return store_run(store, error, "BEGIN IMMEDIATE", "") || store_end(store, false, error);
}

bool store_end(struct store *store, bool ok, struct error *error)
{
    ok = ok && store_run(store, error, "COMMIT", "");
    if (!sqlite3_get_autocommit(store->file.writer))
        store_run(store, &(struct error){0}, "ROLLBACK", "");
    in_transaction = false;
    pthread_mutex_unlock(&store->writing);
    return ok;
}

bool store_check_room(struct store *store, uint64_t bytes, struct error *error)
{
    uint64_t room = store_file_free_bytes(&store->file);
    uint64_t needed = bytes + bytes / OVERHEAD_SHARE + least(bytes, LOG_BYTES);
    if (needed <= room)
        return true;
    json_auto_t *unused = store_row(store, error,
                                    "SELECT freelist_count * page_size AS bytes "
                                    "FROM pragma_freelist_count, pragma_page_size",
                                    "");
    if (!unused)
        return false;
    room += wire_count_at(unused, "bytes");
    return needed <= room || error_set(error, ERROR_NO_SPACE,
                                       "the oracle's disk is full: this needs %" PRIu64
                                       " bytes, and %" PRIu64 " are free; make room and try again",
                                       needed, room);
}

json_t *store_name_missing(json_t *row, const char *kind, const char *id, struct error *error)
{
    if (!row && error->kind == ERROR_NOT_FOUND)
        error_format(error, ERROR_NOT_FOUND, "there is no %s '%s'", kind,
                     excerpt(id, strlen(id)).text);
    return row;
}

json_t *store_parse(const json_t *row, const char *column)
{
    return wire_has(row, column) ? json_loads(wire_text_at(row, column), 0, NULL) : NULL;
}

json_t *store_page(const char *key, json_t *rows, uint64_t total, struct page page)
{
    if (!rows)
        return NULL;
    uint64_t next = page.offset + json_array_size(rows);
    return json_pack("{s:o, s:o, s:o}", key, rows, "total", wire_count(total), "next_offset",
                     next < total ? wire_count(next) : json_null());
}
