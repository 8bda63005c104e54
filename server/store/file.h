/* Opens the SQLite file: locks other oracles out, and brings its schema up to date. */
#pragma once

#include "common/base/error.h"

#include <sqlite3.h>
#include <stdint.h>

struct store_file {
    sqlite3 *writer;
    sqlite3 *reader; /* works while the writer waits; NULL without a path */
    double locked_since,
        last_locked;       /* when the writer first and last met another program's lock */
    int64_t upgraded_from; /* the version of its schema, if opening raised that; else 0 */
    int lock;              /* a descriptor that keeps other oracles out, or -1 */
};

/* A NULL path gives a store that vanishes with the process. Close it whatever the result. */
bool store_file_open(struct store_file *file, const char *path, struct error *error);
void store_file_close(struct store_file *file);

/* Whether the file is empty, or a database of ours that this program can read. */
bool store_file_check_header(int descriptor, struct error *error);

/* UINT64_MAX where the disk does not tell. */
uint64_t store_file_free_bytes(const struct store_file *file);

/* Describes the connection's last failure, and is false. */
bool store_file_failed(sqlite3 *connection, struct error *error);
