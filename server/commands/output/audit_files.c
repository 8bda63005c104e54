#include "server/commands/output/audit_files.h"

#include "common/wire/wire.h"
#include "server/formats/write.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

/* On failure errno tells why. */
static bool create(const char *path)
{
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    return file >= 0 && close(file) == 0;
}

static bool cannot_create(const char *path, struct error *error)
{
    return error_set(error, ERROR_INPUT, "cannot create %s: %s", path, strerror(errno));
}

/* The second file lies beside the first: counterexample-highest.json. */
static struct buffer highest_name(const char *first)
{
    struct buffer path = {0};
    const char *dot = strrchr(basename(first), '.');
    int stem = (int)(dot ? (size_t)(dot - first) : strlen(first));
    buffer_printf(&path, "%.*s-highest%s", stem, first, first + stem);
    return path;
}

/* As `create`, if the second file's name is free too. */
static bool create_first(const char *path)
{
    struct buffer second = highest_name(path);
    bool taken = access(second.data, F_OK) == 0;
    buffer_clear(&second);
    errno = EEXIST;
    return !taken && create(path);
}

static bool check_free(const char *path, struct error *error)
{
    return (create(path) && unlink(path) == 0) || cannot_create(path, error);
}

bool audit_check_out(const char *out, struct error *error)
{
    if (!out)
        return true;
    if (strcmp(out, "-") == 0)
        return error_set(error, ERROR_INPUT, "--out takes a file; --json prints the instance");
    SCOPED(buffer_clear) struct buffer second = highest_name(out);
    return check_free(out, error) && check_free(second.data, error);
}

static bool create_default(struct buffer *path)
{
    buffer_puts(path, "counterexample.json");
    for (unsigned number = 2; !create_first(path->data); number++) {
        if (errno != EEXIST)
            return false;
        buffer_set_length(path, 0);
        buffer_printf(path, "counterexample-%u.json", number);
    }
    return true;
}

static bool save(const struct trial *trial, struct buffer *path, struct error *error)
{
    if (!(path->length ? create(path->data) : create_default(path)))
        return cannot_create(path->data, error);
    struct instance *instance = candidate_instance_new(&trial->candidate);
    bool ok = instance_save(instance, writer_find(NULL, path->data, error), path->data, error);
    if (!ok)
        unlink(path->data);
    instance_free(instance);
    return ok;
}

static bool save_beside(const struct trial *trial, struct buffer *path, struct error *error)
{
    SCOPED_MEMORY char *first = buffer_release(path);
    *path = highest_name(first);
    return save(trial, path, error);
}

bool audit_save_files(json_t *document, const struct audit *audit, const char *out,
                      struct error *error)
{
    const struct trial *trial = trial_faulted(&audit->fault) ? &audit->fault : &audit->worst;
    json_object_set_new(document, "file", json_null());
    json_object_set_new(document, "highest_file", json_null());
    if (!out && trial->finding == FINDING_MEASURED)
        return true;
    SCOPED(buffer_clear) struct buffer path = {0};
    buffer_puts(&path, out ? out : "");
    bool ok = save(trial, &path, error);
    if (ok)
        json_object_set_new(document, "file", wire_text(path.data));
    if (ok && trial->finding == FINDING_VIOLATION &&
        !mpq_equal(trial->attained, audit->highest.attained) &&
        (ok = save_beside(&audit->highest, &path, error)))
        json_object_set_new(document, "highest_file", wire_text(path.data));
    return ok;
}
