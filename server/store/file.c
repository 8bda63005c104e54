#include "server/store/file.h"

#include "common/base/clock.h"
#include "common/base/embed.h"
#include "common/base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/statvfs.h>
#include <unistd.h>

EMBED_TEXT(store_schema_1, "server/store/schema_1.sql");
EMBED_TEXT(store_schema_2, "server/store/schema_2.sql");
EMBED_TEXT(store_schema_3, "server/store/schema_3.sql");

/* Each makes the next version out of the one before, in one transaction. */
static const char *const migrations[] = {store_schema_1, store_schema_2, store_schema_3};

enum {
    SCHEMA_VERSION = COUNT_OF(migrations),
    PRIMARY_CODE = 0xff,      /* masks it out of SQLite's extended result code */
    LOCK_MILLISECONDS = 1000, /* the wait for a lock that another program holds */
    RETRY_MILLISECONDS = 10,
    /* Places in the header of a database file. */
    HEADER_BYTES = 100,
    VERSION_OFFSET = 60,
    APPLICATION_OFFSET = 68,
};

bool store_file_failed(sqlite3 *connection, struct error *error)
{
    int code = sqlite3_extended_errcode(connection);
    if ((code & PRIMARY_CODE) == SQLITE_BUSY)
        return error_set(error, ERROR_UNAVAILABLE,
                         "another program has locked the oracle's database; try again");
    /* SQLite has SQLITE_FULL for ENOSPC alone. A quota shows as a write that failed. */
    if (code == SQLITE_FULL || code == SQLITE_IOERR_WRITE || code == SQLITE_IOERR_SHMSIZE)
        return error_set(error, ERROR_NO_SPACE,
                         "the oracle's disk is full, or takes no writes; make room and try again");
    return error_set(error, ERROR_FAILED, "the database failed: %s", sqlite3_errmsg(connection));
}

uint64_t store_file_free_bytes(const struct store_file *file)
{
    struct statvfs disk;
    bool known = file->lock >= 0 && fstatvfs(file->lock, &disk) == 0 && disk.f_blocks > 0;
    return known ? (uint64_t)disk.f_bavail * disk.f_frsize : UINT64_MAX;
}

static bool check_version(int64_t version, struct error *error)
{
    if (version > SCHEMA_VERSION)
        return error_set(error, ERROR_INPUT,
                         "a newer advice-oracle wrote it: its schema has version %lld, and this "
                         "program knows up to %d",
                         (long long)version, SCHEMA_VERSION);
    return true;
}

/* It reads the bytes itself, because SQLite may roll back or checkpoint a file just by opening it.
 */
bool store_file_check_header(int descriptor, struct error *error)
{
    unsigned char header[HEADER_BYTES] = {0};
    ssize_t length = pread(descriptor, header, sizeof header, 0);
    if (length < 0)
        return error_set(error, ERROR_INPUT, "%s", strerror(errno));
    if (length == 0)
        return true;
    if (memcmp(header, "SQLite format 3", sizeof "SQLite format 3") != 0 ||
        memcmp(header + APPLICATION_OFFSET, "AKPD", strlen("AKPD")) != 0)
        return error_set(error, ERROR_INPUT,
                         "it is not an advice-oracle database; name another file");
    int64_t version = 0;
    for (int i = 0; i < 4; i++)
        version = version << 8 | header[VERSION_OFFSET + i];
    return check_version(version, error);
}

static bool claim(struct store_file *file, const char *path, struct error *error)
{
    file->lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file->lock < 0)
        return error_set(error, ERROR_INPUT, "%s", strerror(errno));
    if (flock(file->lock, LOCK_EX | LOCK_NB) != 0)
        return error_set(error, ERROR_FAILED, "%s",
                         errno == EWOULDBLOCK
                             ? "another oracle is using it; name another file with --db"
                             : strerror(errno));
    return store_file_check_header(file->lock, error);
}

static bool execute(struct store_file *file, const char *script, struct error *error)
{
    return sqlite3_exec(file->writer, script, NULL, NULL, NULL) == SQLITE_OK ||
           store_file_failed(file->writer, error);
}

static bool read_version(struct store_file *file, int64_t *version, struct error *error)
{
    sqlite3_stmt *statement = NULL;
    bool ok = (sqlite3_prepare_v2(file->writer, "PRAGMA user_version", -1, &statement, NULL) ==
                   SQLITE_OK &&
               sqlite3_step(statement) == SQLITE_ROW) ||
              store_file_failed(file->writer, error);
    *version = ok ? sqlite3_column_int64(statement, 0) : 0;
    sqlite3_finalize(statement);
    return ok;
}

/* SQLite calls it while another program has locked the file. Our writes queue behind each other, so
 * the wait counts from when the first of them met the lock, and not anew for each. */
static int wait_for_lock(void *argument, int tries)
{
    (void)tries;
    struct store_file *file = argument;
    double now = clock_now(), patience = LOCK_MILLISECONDS * 1e-3;
    if (now - file->last_locked > patience / 4)
        file->locked_since = now;
    file->last_locked = now;
    return now - file->locked_since < patience && sqlite3_sleep(RETRY_MILLISECONDS);
}

/* A new file gets its schema before the write-ahead log is on, so that store_file_check_header
 * finds our id and the version in the file itself. A newer oracle may have left its version in the
 * log alone; NO_CKPT_ON_CLOSE keeps us from touching such a file. Without secure_delete = FAST,
 * Debian's SQLite would need as much free room to delete an instance as to store it. */
static bool prepare(struct store_file *file, bool lasting, struct error *error)
{
    int64_t version;
    sqlite3_busy_handler(file->writer, wait_for_lock, file);
    sqlite3_db_config(file->writer, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    if (!read_version(file, &version, error) || !check_version(version, error))
        return false;
    sqlite3_db_config(file->writer, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
    file->upgraded_from = version < SCHEMA_VERSION ? version : 0;
    for (; version >= 0 && version < SCHEMA_VERSION; version++)
        if (!execute(file, migrations[version], error))
            return false;
    return execute(file,
                   lasting ? "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                             "PRAGMA journal_size_limit = 16777216; PRAGMA secure_delete = FAST"
                           : "PRAGMA journal_mode = MEMORY; PRAGMA secure_delete = FAST",
                   error);
}

static bool open_reader(struct store_file *file, const char *path, struct error *error)
{
    if (sqlite3_open_v2(path, &file->reader, SQLITE_OPEN_READONLY, NULL) != SQLITE_OK)
        return store_file_failed(file->reader, error);
    sqlite3_busy_timeout(file->reader, LOCK_MILLISECONDS);
    return true;
}

bool store_file_open(struct store_file *file, const char *path, struct error *error)
{
    *file = (struct store_file){.lock = -1};
    if (path && !claim(file, path, error))
        return false;
    if (sqlite3_open_v2(path ? path : "", &file->writer, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE,
                        NULL) != SQLITE_OK)
        return store_file_failed(file->writer, error);
    return prepare(file, path != NULL, error) && (!path || open_reader(file, path, error));
}

static void disconnect(sqlite3 *connection)
{
    for (sqlite3_stmt *kept; connection && (kept = sqlite3_next_stmt(connection, NULL));)
        sqlite3_finalize(kept);
    sqlite3_close(connection);
}

/* In this order, since closing any descriptor of a file drops SQLite's POSIX locks on it. */
void store_file_close(struct store_file *file)
{
    disconnect(file->reader);
    disconnect(file->writer);
    if (file->lock >= 0)
        close(file->lock);
}
