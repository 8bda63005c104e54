#include "common/base/memory.h"
#include "common/cli/arguments.h"
#include "common/system/output_file.h"
#include "server/commands/commands.h"
#include "server/store/file.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum {
    LOCK_MILLISECONDS = 10000,
    STEPS_BETWEEN_CHECKS = 100,
};

static volatile sig_atomic_t caught;

static void on_signal(int signal_number)
{
    caught = signal_number;
}

static int is_stopped(void *unused)
{
    (void)unused;
    return caught;
}

static bool check_source(const char *database, struct error *error)
{
    int file = open(database, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return error_set(error, ERROR_INPUT, "%s", strerror(errno));
    bool ok = store_file_check_header(file, error) &&
              (lseek(file, 0, SEEK_END) > 0 || error_set(error, ERROR_INPUT, "it is empty"));
    close(file);
    return ok;
}

/* VACUUM INTO reads one snapshot, while SQLite's backup API starts over at every write. The source
 * is opened for writing so that SQLite can remove the files of its log, if no oracle needs them. */
static bool vacuum_into(void *database, const char *draft, int descriptor, struct error *error)
{
    (void)descriptor;
    sqlite3 *connection = NULL;
    sqlite3_stmt *statement = NULL;
    bool ok = sqlite3_open_v2(database, &connection, SQLITE_OPEN_READWRITE, NULL) == SQLITE_OK;
    if (ok)
        sqlite3_progress_handler(connection, STEPS_BETWEEN_CHECKS, is_stopped, NULL);
    ok = ok && sqlite3_busy_timeout(connection, LOCK_MILLISECONDS) == SQLITE_OK &&
         sqlite3_prepare_v2(connection, "VACUUM INTO ?", -1, &statement, NULL) == SQLITE_OK &&
         sqlite3_bind_text(statement, 1, draft, -1, NULL) == SQLITE_OK &&
         sqlite3_step(statement) == SQLITE_DONE;
    if (!ok)
        error_format(error, ERROR_FAILED, "cannot copy %s: %s", (const char *)database,
                     sqlite3_errmsg(connection));
    sqlite3_finalize(statement);
    sqlite3_close(connection);
    return ok && (!caught || error_set(error, ERROR_FAILED, "interrupted"));
}

/* The copy holds all that was acknowledged when it began. It appears whole or not at all, and never
 * in place of another file. */
static bool back_up(const char *database, const char *copy, struct error *error)
{
    if (!check_source(database, error))
        return error_at(error, "database %s", database);
    if (access(copy, F_OK) == 0)
        return error_set(error, ERROR_INPUT, "%s exists already; name a new file", copy);
    return file_check_writable(copy, error) &&
           file_create_private(copy, vacuum_into, (void *)database, error);
}

/* A signal ends the process only after the unfinished copy is removed. */
static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (signal(endings[i], on_signal) == SIG_IGN)
            signal(endings[i], SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* a full quota is then an error of one write */
    if (back_up(operand(arguments, 0), operand(arguments, 1), error))
        return EXIT_DONE;
    if (caught) {
        signal(caught, SIG_DFL);
        raise(caught);
    }
    return exit_status_for(error);
}

const struct command backup_command = {
    .name = "backup",
    .operands = "DB COPY",
    .least_operands = 2,
    .most_operands = 2,
    .summary = "Copy an oracle's database, even while it serves",
    .description = "COPY is a new file that only its owner can read. To restore it, stop the\n"
                   "oracle, remove DB, DB-wal and DB-shm, and put COPY in the place of DB.",
    .example = "advice-oracle backup oracle.db copy.db",
    .run = run,
};
