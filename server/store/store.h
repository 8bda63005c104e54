/* The oracle's database. A statement is a transaction of its own, on disk when it returns, unless
 * it stands between store_begin and store_end. All functions may be called from any thread. */
#pragma once

#include "common/base/error.h"

#include <jansson.h>
#include <stdint.h>

struct store;

/* With a NULL path, nothing outlasts the process. Gives NULL on error. */
struct store *store_open(const char *path, struct error *error);
void store_close(struct store *store);
/* The version that its schema had, if opening raised that; else 0. */
int64_t store_upgraded_from(const struct store *store);

/* These run one statement. `types` has a letter for each parameter: s for a string, j for a json_t
 * to keep as text, i for a uint64_t; the pointers may be NULL. A row is an object by column name.
 */

/* All rows, or NULL on error. */
json_t *store_rows(struct store *store, struct error *error, const char *sql, const char *types,
                   ...);
/* The first row. NULL on error, and with ERROR_NOT_FOUND where there is none. */
json_t *store_row(struct store *store, struct error *error, const char *sql, const char *types,
                  ...);
bool store_run(struct store *store, struct error *error, const char *sql, const char *types, ...);

/* A transaction. Other threads' writes wait between these two, so take no lock there. store_end
 * commits if `ok`, and is true if it has committed. */
bool store_begin(struct store *store, struct error *error);
bool store_end(struct store *store, bool ok, struct error *error);

/* Call it before a write of many statements. One that ran out of room half-way would leave the disk
 * full, and its own remains impossible to delete. */
bool store_check_room(struct store *store, uint64_t bytes, struct error *error);

/* Passes on what store_row gave. If it found no row, the error then names the run or instance. */
json_t *store_name_missing(json_t *row, const char *kind, const char *id, struct error *error);
/* A column that holds JSON, as a new reference; NULL where it is NULL. */
json_t *store_parse(const json_t *row, const char *column);

struct page {
    uint64_t offset, limit;
};

/* {key: rows, total, next_offset}. Takes over the reference to the rows; NULL if they are. */
json_t *store_page(const char *key, json_t *rows, uint64_t total, struct page page);
