#include "client/report/results.h"

#include "client/report/csv.h"
#include "common/base/memory.h"
#include "common/system/output_file.h"
#include "common/system/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* The kernel releases the lock however the process ends. Where a file system has no locks, we go on
 * without one. */
static bool lock(struct results *results, struct error *error)
{
    SCOPED_MEMORY char *lock_path = file_companion_new(results->path, "lock");
    while (!results->lock_path) {
        results->lock = open(lock_path, O_RDWR | O_CREAT | O_CLOEXEC, DEFFILEMODE);
        if (results->lock < 0)
            return file_cannot_write(lock_path, ERROR_INPUT, error);
        bool taken = flock(results->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
        /* The holder before us may have removed the file between our opening and locking it. */
        if (!taken && path_leads_to(lock_path, results->lock))
            results->lock_path = memory_copy_string(lock_path);
        else
            close(results->lock);
        if (taken)
            return error_set(error, ERROR_CONFLICT,
                             "another sweep is writing %s; wait for it, or choose another --out",
                             results->path);
    }
    return true;
}

bool results_init(struct results *results, const char *path, struct error *error)
{
    *results = (struct results){.path = path};
    if (!file_check_writable(path, error) || !lock(results, error))
        return false;
    if (!file_has_content(path))
        return true;
    if (!csv_is_ours(path))
        return error_set(error, ERROR_INPUT,
                         "%s is not a CSV as a sweep writes it, and is left as it is; choose "
                         "another --out",
                         path);
    return csv_read(path, &results->rows, &results->torn, error);
}

static void stop_appending(struct results *results)
{
    if (results->appending)
        close(results->end);
    results->appending = false;
}

void results_clear(struct results *results)
{
    stop_appending(results);
    rows_clear(&results->rows);
    if (!results->lock_path)
        return;
    unlink(results->lock_path);
    close(results->lock);
    free(results->lock_path);
}

static void move_outdated(struct rows *from, struct rows *to)
{
    size_t kept = 0;
    for (size_t i = 0; i < from->count; i++) {
        struct row *row = from->at[i];
        if (row->outdated)
            rows_add(to, row);
        else
            from->at[kept++] = row;
        row->outdated = false;
    }
    from->sorted = from->count = kept;
}

static bool set_outdated_aside(struct results *results, struct error *error)
{
    size_t first = 0;
    while (first < results->rows.count && !results->rows.at[first]->outdated)
        first++;
    if (first == results->rows.count)
        return true;
    SCOPED_MEMORY char *path = text_new("%s%s", results->path, RESULTS_OUTDATED_SUFFIX);
    SCOPED(results_clear) struct results aside;
    if (!results_init(&aside, path, error))
        return false;
    move_outdated(&results->rows, &aside.rows);
    return results_save(&aside, error);
}

bool results_save(struct results *results, struct error *error)
{
    stop_appending(results);
    rows_merge(&results->rows);
    if (!set_outdated_aside(results, error))
        return false;
    SCOPED(buffer_clear) struct buffer text = {0};
    csv_append_row(&text, NULL);
    for (size_t i = 0; i < results->rows.count; i++)
        csv_append_row(&text, results->rows.at[i]);
    return file_replace(results->path, &text, error);
}

bool results_append(struct results *results, struct row *row, struct error *error)
{
    rows_add(&results->rows, row);
    if (!results->appending) {
        results->end = open(results->path, O_WRONLY | O_APPEND | O_CLOEXEC);
        results->appending = results->end >= 0;
    }
    SCOPED(buffer_clear) struct buffer line = {0};
    csv_append_row(&line, row);
    return (results->appending && file_write(results->end, &line)) ||
           file_cannot_write(results->path, ERROR_FAILED, error);
}
